"""The real `stratmatrix serve`, in a process of its own."""

import subprocess
import sys
from contextlib import ExitStack

from tests.databases import installation

COMMAND = [sys.executable, "-m", "matrixapp"]


class Server:
    def __init__(self, folder, *options, **variables):
        self.folder, self.log, self.cleanup = folder, folder / "server.log", ExitStack()
        self.env = self.cleanup.enter_context(installation(folder / "data")) | variables
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [*COMMAND, "serve", "--no-browser", "--port", "0", *options],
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
            "from matrixapp.services.people import *\n"
            f"print(issue_token(user=invite(username={username!r}, administrator=False), name='test'))"
        )
        return self.command("shell", "-v0", "-c", script).strip()

    def stop(self):
        self.process.terminate()
        self.process.wait(20)
        self.process.stdout.close()
        self.cleanup.close()
