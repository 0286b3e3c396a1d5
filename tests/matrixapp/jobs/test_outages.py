"""A real server and worker, while their database is locked, full, read-only or away."""

import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import psutil
import pytest

from matrixapp.services.runs.leases import LEASE
from matrixapp.study.format.files import write_study
from tests.support.databases import on_server, postgres_only, sql, sqlite_file, sqlite_only
from tests.support.server import COMMAND, Server, eventually
from tests.support.studies import hard_study, university

pytestmark = pytest.mark.slow

SESSION = {"Cookie": "stratmatrix_session=" + "a" * 32}


@contextmanager
def worker_of(server):
    env = server.env | {"STRATMATRIX_SEARCHES": "1"}
    with subprocess.Popen([*COMMAND, "worker"], env=env, stdout=subprocess.PIPE) as worker:
        try:
            assert worker.stdout.readline()
            yield worker
        finally:
            worker.terminate()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("outages"), "--no-worker") as server:
        server.use_token(server.token("anna"))
        assert add(server) == (201, 1)
        yield server
    assert "Traceback" not in server.log.read_text()


def add(server, study=None):
    status, answer = server.ask("/api/v1/studies", write_study(study or university()))
    return status, answer.get("id") or answer["detail"]


def health(server, query="", **headers):
    status, answer = server.ask(f"/health/{query}", **headers)
    return status, answer["status"]


def long_run(server):
    study = add(server, hard_study())[1]
    run = server.ask(f"/api/v1/studies/{study}/runs?time_limit=600", b"")[1]["id"]
    eventually(lambda: sql(server.env, f"SELECT 1 FROM matrixapp_run WHERE id = {run} AND version > 0"))
    return run


def attempts_at_end(server, run):
    server.ask(f"/api/v1/runs/{run}/stop", b"")
    ended = f"SELECT attempts FROM matrixapp_run WHERE id = {run} AND state = 'done'"
    return eventually(lambda: sql(server.env, ended))[0][0]


def test_health_is_ok_only_while_a_worker_lives(server):
    assert (health(server), health(server, "?only=server")) == ((503, "no worker"), (200, "ok"))
    with worker_of(server):
        assert health(server) == (200, "ok")
    assert health(server) == (503, "no worker")


@sqlite_only
def test_a_long_save_costs_neither_a_run_nor_the_health_check(server):
    with worker_of(server), ThreadPoolExecutor(20) as pool:
        run = long_run(server)
        sql(server.env, "UPDATE matrixapp_token SET used = NULL")
        with closing(sqlite3.connect(sqlite_file(server.env), timeout=60)) as save:
            save.execute("BEGIN IMMEDIATE")
            age = f"SELECT (julianday() - julianday(heartbeat)) * 86400 FROM matrixapp_run WHERE id = {run}"
            eventually(lambda: save.execute(age).fetchone()[0] > LEASE.total_seconds())
            assert server.ask(f"/api/v1/runs/{run}")[1]["state"] == "running"  # this looks for dead workers
            saves = [pool.submit(add, server) for _ in range(20)]  # more than the server has threads
            assert {health(server) for _ in range(20)} == {(200, "ok")}
        assert {each.result()[0] for each in saves} == {201}
        assert attempts_at_end(server, run) == 1


@sqlite_only
@pytest.mark.skipif(sys.platform != "linux", reason="limits another process")
def test_a_full_disk_refuses_changes_in_words_and_still_reads(server):
    process = psutil.Process(server.process.pid)
    usual = process.rlimit(psutil.RLIMIT_FSIZE)
    sql(server.env, "UPDATE matrixapp_token SET used = NULL")
    process.rlimit(psutil.RLIMIT_FSIZE, (0, usual[1]))
    try:
        assert health(server, "?only=server") == (503, "cannot write")
        status, words = add(server)
        assert (status, "disk may be full" in words) == (503, True)
        assert server.ask("/api/v1/studies")[0] == 200
    finally:
        process.rlimit(psutil.RLIMIT_FSIZE, usual)
    assert (health(server, "?only=server"), add(server)[0]) == ((200, "ok"), 201)


def restart(server, change):
    """As its clients see one: every connection ends, and new ones find the database changed."""
    name = urlsplit(server.env["DATABASE_URL"]).path[1:]
    on_server(f"ALTER DATABASE {name} {change}")
    on_server(f"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = '{name}'")


@postgres_only
def test_while_postgresql_is_away_every_answer_is_503_and_then_all_goes_on(server):
    with worker_of(server):
        assert server.solve(1) == 38
        restart(server, "ALLOW_CONNECTIONS true")
        assert server.solve(1) == 38

        run = long_run(server)
        restart(server, "ALLOW_CONNECTIONS false")
        assert health(server, **SESSION) == (503, "no database")
        assert add(server) == (503, "The server cannot reach its database. Try again in a moment.")
        for path in ("/", "/scenarios/1/", "/sign-in/", "/admin/"):
            with server.fetch(path, **SESSION, **{"HX-Request": "true"}) as page:
                assert (page.status, b"cannot reach its database" in page.read()) == (503, True)
                assert {"Retry-After", "X-Refusal", "Content-Security-Policy"} <= set(page.headers)
        restart(server, "ALLOW_CONNECTIONS true")
        assert health(server, "?only=server") == (200, "ok")
        assert attempts_at_end(server, run) == 1


@postgres_only
def test_a_read_only_postgresql_is_not_healthy(server):
    restart(server, "SET default_transaction_read_only = on")
    assert (health(server, "?only=server"), add(server)[0]) == ((503, "cannot write"), 503)
    restart(server, "RESET default_transaction_read_only")
    assert (health(server, "?only=server"), add(server)[0]) == ((200, "ok"), 201)
