"""The real `stratmatrix serve`, in a process of its own."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from tests.support.databases import installation

COMMAND = [sys.executable, "-m", "matrixapp"]


def eventually(check):
    deadline = time.monotonic() + 120
    while not (found := check()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def attempt(env, *words):
    """A command that may fail."""
    return subprocess.run([*COMMAND, *words], env=env, capture_output=True, text=True, check=False)


def refusal(env, *words):
    """What a command says of bad input."""
    done = attempt(env, *words)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stdout + done.stderr
    return done.stderr


class Server:
    """Of a new installation, or else of the one that `env` describes."""

    def __init__(self, folder, *options, env=None, program=COMMAND, **variables):
        self.folder, self.log, self.cleanup = folder, folder / "server.log", ExitStack()
        self.env = (env or self.cleanup.enter_context(installation(folder / "data"))) | variables
        self.headers = {}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [*program, "serve", "--no-browser", "--port", "0", *options],
                env=self.env,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        first = self.process.stdout.readline()
        assert first, self.log.read_text()
        self.url = first.split()[3].rstrip("/")

    def setup_link(self):
        return next(line.strip() for line in self.process.stdout if line.startswith("http"))

    def command(self, *words):
        """Another command on the same data. Returns what it printed."""
        return subprocess.run(
            [*COMMAND, *words], env=self.env, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    def token(self, username):
        """A new user's."""
        script = (
            "from matrixapp.services.accounts.people import *\n"
            f"print(issue_token(user=invite(username={username!r}, administrator=False), name='test'))"
        )
        return self.command("shell", "-v0", "-c", script).strip()

    def use_token(self, token):
        self.headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def fetch(self, path, body=None, **headers):
        """The response, whatever its status."""
        try:
            return urlopen(Request(self.url + path, body, self.headers | headers), timeout=50)
        except HTTPError as response:
            return response

    def ask(self, path, body=None, **headers):
        """The status and the JSON."""
        with self.fetch(path, body, **headers) as response:
            return response.status, json.load(response)

    def solve(self, study):
        """The value of its best plan."""
        status, run = self.ask(f"/api/v1/studies/{study}/runs", b"")
        assert status == 201, run
        eventually(lambda: self.ask(f"/api/v1/runs/{run['id']}?wait=5")[1]["state"] == "done")
        return self.ask(f"/api/v1/runs/{run['id']}/result")[1]["value"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        self.process.terminate()
        self.process.wait(20)
        self.process.stdout.close()
        self.cleanup.close()
