import json
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.request import Request, urlopen

import pytest

from matrixapp.study.files import read_study, write_study
from tests.databases import sql, sqlite_only
from tests.server import COMMAND, Server
from tests.studies import university

pytestmark = sqlite_only


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("live"))
    server.headers = {"Authorization": f"Bearer {server.token('anna')}", "Content-Type": "application/json"}
    yield server
    server.stop()


def call(server, path, body=None):
    with urlopen(Request(f"{server.url}/api/v1/{path}", body, server.headers)) as answer:
        return answer.read()


def add(server):
    return json.loads(call(server, "studies", write_study(university())))["id"]


def test_backup_and_restore_while_the_server_is_writing(server, tmp_path):
    add(server)
    with ThreadPoolExecutor() as pool:
        backing_up = pool.submit(server.command, "backup", tmp_path / "copy.sqlite3")
        while not backing_up.done():
            add(server)
        backing_up.result()
    latest = add(server)
    undo = server.command("restore", tmp_path / "copy.sqlite3").split(" is in ")[1].strip()
    kept = [each["id"] for each in json.loads(call(server, "studies"))]
    assert kept
    assert latest not in kept
    assert all(read_study(call(server, f"studies/{key}")) == university() for key in kept)
    run = json.loads(call(server, f"studies/{kept[0]}/runs", b""))["id"]
    while json.loads(call(server, f"runs/{run}?wait=5"))["state"] != "done":
        pass
    assert json.loads(call(server, f"runs/{run}/result"))["value"] == 38
    server.command("restore", undo)
    assert read_study(call(server, f"studies/{latest}")) == university()


def test_what_cannot_be_restored_or_overwritten_changes_nothing(server, tmp_path):
    key, later, text = add(server), tmp_path / "later.sqlite3", tmp_path / "notes.txt"
    text.write_text("Minutes of the board")
    server.command("backup", later)
    with closing(sqlite3.connect(later)) as db, db:
        db.execute("INSERT INTO django_migrations (app, name, applied) VALUES ('matrixapp', '9999_next', '')")
    for words, cause in (
        (["restore", later], "later version"),
        (["restore", text], "not a backup"),
        (["restore", tmp_path / "none"], "no file"),
        (["backup", text], "exists already"),
    ):
        done = subprocess.run([*COMMAND, *words], env=server.env, capture_output=True, text=True, check=False)
        assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
    assert text.read_text() == "Minutes of the board"
    assert read_study(call(server, f"studies/{key}")) == university()


def test_start_up_backs_up_before_it_migrates(tmp_path):
    (old := Server(tmp_path)).stop()
    assert not (tmp_path / "data" / "backups").exists()
    old.command("migrate", "sessions", "zero")
    Server(tmp_path).stop()
    [backup] = (tmp_path / "data" / "backups").iterdir()
    query = "SELECT name FROM sqlite_master WHERE name = 'django_session'"
    with closing(sqlite3.connect(backup)) as db:
        assert (len(db.execute(query).fetchall()), len(sql(old.env, query))) == (0, 1)
