"""Real processes, killed in the middle of a search."""

import contextlib
import json
import os
import re
import signal
import subprocess

import psutil
import pytest

from matrixapp.study.format.files import write_study
from matrixapp.study.format.packing import unpacked_answer
from tests.support.databases import SERVER, installation, sql
from tests.support.server import COMMAND, eventually
from tests.support.studies import hard_study, university

pytestmark = pytest.mark.slow

QUEUE_RUNS = """
import sys
from django.contrib.auth.models import User
from matrixapp.jobs.queue import submit
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.studies import create_study
from matrixapp.study.format.files import read_study
user, content = User.objects.get_or_create(username="owner")[0], read_study(sys.stdin.buffer.read())
for seconds in {}:
    submit(start_run(scenario=create_study(owner=user, content=content), author=user, time_limit=seconds))
"""


def is_gone(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


class Installation:
    def __init__(self, env):
        self.started = []
        self.env = env | {"STRATMATRIX_SEARCHES": "1", "STRATMATRIX_TIME_LIMIT_SECONDS": "600"}
        subprocess.run([*COMMAND, "migrate", "-v0"], env=self.env, check=True)
        self.queue(hard_study())

    def queue(self, study, *seconds):
        script = [*COMMAND, "shell", "-v0", "-c", QUEUE_RUNS.format(seconds or [None])]
        subprocess.run(script, env=self.env, input=write_study(study), check=True)

    def start(self, *words, log=None, **variables):
        env = self.env | variables
        self.started.append(psutil.Popen([*COMMAND, *words], env=env, stdout=subprocess.DEVNULL, stderr=log))
        return self.started[-1]

    def sql(self, statement):
        return sql(self.env, statement)

    def plan_when(self, condition):
        query = f"SELECT result FROM matrixapp_run WHERE result IS NOT NULL AND {condition}"
        return unpacked_answer(eventually(lambda: self.sql(query))[0][0])


@pytest.fixture
def site(tmp_path):
    with installation(tmp_path) as env:
        yield (made := Installation(env))
        for process in made.started:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
            process.wait()


def test_of_two_workers_one_is_killed_and_every_run_finishes_once(site, tmp_path):
    """On PostgreSQL the workers share no folder."""
    logs, workers = [tmp_path / "first.log", tmp_path / "second.log"], []
    for log in logs:
        own = {"STRATMATRIX_DATA_DIR": str(log.with_suffix(""))} if SERVER else {}
        with log.open("w") as stream:
            workers.append(site.start("worker", log=stream, STRATMATRIX_LOG_LEVEL="INFO", **own))
        site.plan_when("state = 'running'")  # so the first worker has the long run
    site.queue(university(), *[10] * 8)
    workers[0].kill()
    site.plan_when("id = 1 AND state = 'running' AND attempts = 2")
    site.sql("UPDATE matrixapp_run SET stop_requested = TRUE WHERE id = 1")
    eventually(lambda: "".join(log.read_text() for log in logs).count(" ended after") == 9)
    rows = site.sql("SELECT state, attempts, result FROM matrixapp_run ORDER BY id")
    assert [row[:2] for row in rows] == [("done", 2)] + [("done", 1)] * 8
    assert [unpacked_answer(row[2]).value for row in rows[1:]] == [38] * 8
    assert sorted(re.findall(r"Run (\d+).* ended after", logs[1].read_text())) == list("123456789")


def test_killing_the_server_leaves_no_orphan_and_the_run_goes_on(site):
    server = site.start("serve", "--no-browser", "--port", "0")
    before = site.plan_when("state = 'running'")
    children = server.children(recursive=True)
    server.kill()
    assert children
    eventually(lambda: all(map(is_gone, children)))
    site.start("worker")
    site.plan_when("state = 'running' AND attempts = 2")
    site.sql("UPDATE matrixapp_run SET stop_requested = TRUE")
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
