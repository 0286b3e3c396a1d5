"""Real processes, killed in the middle of a search."""

import contextlib
import json
import os
import signal
import sqlite3
import subprocess
import sys
import time

import psutil
import pytest

from matrixapp.study.files import write_study
from matrixapp.study.packing import unpacked_answer
from tests.studies import hard_study

QUEUE_A_RUN = """
import sys
from django.contrib.auth.models import User
from matrixapp.jobs.queue import submit
from matrixapp.services.runs import start_run
from matrixapp.services.studies import create_study
from matrixapp.study.files import read_study
user = User.objects.create_user("owner")
submit(start_run(scenario=create_study(owner=user, content=read_study(sys.stdin.buffer.read())), author=user))
"""
COMMAND = [sys.executable, "-m", "matrixapp"]


def eventually(check):
    deadline = time.monotonic() + 120
    while not (found := check()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def is_gone(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


class Installation:
    def __init__(self, folder):
        self.folder, self.started = folder, []
        self.env = os.environ | {
            "DJANGO_SETTINGS_MODULE": "matrixapp.settings",
            "STRATMATRIX_DATA_DIR": str(folder),
        }
        self.env |= {"STRATMATRIX_SEARCHES": "1", "STRATMATRIX_TIME_LIMIT_SECONDS": "600"}
        subprocess.run([*COMMAND, "migrate", "-v0"], env=self.env, check=True)
        script = [*COMMAND, "shell", "-v0", "-c", QUEUE_A_RUN]
        subprocess.run(script, env=self.env, input=write_study(hard_study()), check=True)

    def start(self, *words):
        self.started.append(psutil.Popen([*COMMAND, *words], env=self.env, stdout=subprocess.DEVNULL))
        return self.started[-1]

    def sql(self, statement):
        with contextlib.closing(sqlite3.connect(self.folder / "stratmatrix.sqlite3", timeout=60)) as db, db:
            return db.execute(statement).fetchone()

    def plan_when(self, condition):
        query = f"SELECT result FROM matrixapp_run WHERE result IS NOT NULL AND {condition}"
        return unpacked_answer(eventually(lambda: self.sql(query))[0])


@pytest.fixture
def site(tmp_path):
    installation = Installation(tmp_path)
    yield installation
    for process in installation.started:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()
        process.wait()


def test_killing_the_server_leaves_no_orphan_and_the_run_goes_on(site):
    server = site.start("serve", "--no-browser", "--port", "0")
    before = site.plan_when("state = 'running'")
    children = server.children(recursive=True)
    server.kill()
    assert children
    eventually(lambda: all(map(is_gone, children)))
    site.start("worker")
    site.plan_when("state = 'running' AND attempts = 2")
    site.sql("UPDATE matrixapp_run SET stop_requested = 1")
    assert site.plan_when("state = 'done'").value >= before.value


def test_killing_the_search_twice_ends_the_run_with_its_plan(site):
    worker = site.start("worker")
    for attempt in (1, 2):
        before = site.plan_when(f"attempts = {attempt} AND progress != ''")
        [search] = [c for c in worker.children() if not is_gone(c) and "spawn_main" in " ".join(c.cmdline())]
        search.kill()
    assert site.plan_when("state = 'interrupted'").value >= before.value


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_the_command_shows_progress_and_ctrl_c_gives_the_best_plan(tmp_path):
    (path := tmp_path / "hard.json").write_bytes(write_study(hard_study()))
    terminal, its_end = os.openpty()
    words = [*COMMAND, "solve", path, "--json", "--time-limit", "600"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=its_end) as command:
        os.close(its_end)
        while b"Best so far" not in os.read(terminal, 4096):
            pass
        command.send_signal(signal.SIGINT)
        result = json.load(command.stdout)
    os.close(terminal)
    assert (command.returncode, result["status"], len(result["plan"])) == (0, "feasible", 3000)
