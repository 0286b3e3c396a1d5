import json
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from urllib.request import Request, urlopen

import pytest

from matrixapp.study.format.files import read_study, write_study
from tests.support.databases import on_sqlite, sql, sqlite_file, sqlite_only
from tests.support.server import COMMAND, Server, attempt, eventually, refusal
from tests.support.studies import university

pytestmark = [pytest.mark.slow, sqlite_only]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("live"))
    server.use_token(server.token("anna"))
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
    assert add(server) > latest  # a page that is still open must not find another study under its number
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


@pytest.fixture(scope="module")
def backup(server, tmp_path_factory):
    add(server)
    server.command("backup", path := tmp_path_factory.mktemp("backup") / "sound.sqlite3")
    return path


def installed(folder, content):
    folder.mkdir(exist_ok=True)
    sqlite_file(env := on_sqlite(folder)).write_bytes(content)
    return env


def with_a_bad_page(path):
    """Its header and schema are sound, so it opens."""
    with closing(sqlite3.connect(path)) as db:
        [(page,)] = db.execute("SELECT rootpage FROM sqlite_master WHERE name = 'matrixapp_move'")
        [(size,)] = db.execute("PRAGMA page_size")
    content = bytearray(path.read_bytes())
    content[(page - 1) * size : page * size] = b"\xff" * size
    return bytes(content)


def test_there_is_no_backup_of_a_missing_or_damaged_database(backup, tmp_path):
    (out := tmp_path / "out").mkdir()
    env = on_sqlite(tmp_path / "data")
    assert "no database" in refusal(env, "backup", out / "copy")
    sql(env, "PRAGMA journal_mode=WAL")  # a file with no tables, such as any of Django's commands leaves
    assert "no database" in refusal(env, "backup", out / "copy")
    assert "is damaged" in refusal(
        installed(tmp_path / "bad", with_a_bad_page(backup)), "backup", out / "copy"
    )
    assert list(out.iterdir()) == []


def test_a_backup_whose_index_disagrees_with_its_table_is_not_restored(server, backup, tmp_path):
    (bad := tmp_path / "bad.sqlite3").write_bytes(backup.read_bytes().replace(b"anna", b"anne", 1))
    assert "it is damaged" in refusal(server.env, "restore", bad)


def test_restoring_sets_a_damaged_database_aside_with_its_log(backup, tmp_path):
    damaged = {"stratmatrix.sqlite3": b"scrambled" * 999, "stratmatrix.sqlite3-wal": b"its log" * 99}
    env = installed(tmp_path, damaged["stratmatrix.sqlite3"])
    (tmp_path / "queue.sqlite3").write_bytes(b"scrambled too" * 999)
    assert "stratmatrix restore" in refusal(env, "worker")
    (tmp_path / "stratmatrix.sqlite3-wal").write_bytes(damaged["stratmatrix.sqlite3-wal"])
    done = attempt(env, "restore", backup)
    assert done.returncode == 0, done.stderr
    aside = Path(done.stdout.split(" is in ")[1].strip())
    assert {name: (aside / name).read_bytes() for name in damaged} == damaged
    assert sql(env, "SELECT username FROM auth_user") == [("anna",)]


def test_a_running_server_takes_up_what_replaces_a_damaged_or_deleted_database(server, backup):
    live, count = sqlite_file(server.env), "SELECT count(*) FROM matrixapp_study"
    sql(server.env, "PRAGMA wal_checkpoint(TRUNCATE)")
    live.write_bytes(with_a_bad_page(live))
    assert "could not be used" in server.command("restore", backup)
    [(before,)] = sql(server.env, count)
    keys = [add(server) for _ in range(20)]  # more than it has threads, each with a connection
    assert sql(server.env, count) == [(before + len(keys),)]
    live.unlink()
    assert [server.ask(path)[0] for path in ("/api/v1/studies", "/health/")] == [503, 503]
    assert not live.exists()
    server.command("restore", backup)
    assert server.solve(add(server)) == 38
    assert sql(server.env, count) == [(before + 1,)]


def test_a_server_takes_a_daily_backup(backup, tmp_path):
    env = installed(tmp_path, backup.read_bytes())
    with Server(tmp_path, "--no-worker", env=env) as server:
        eventually(lambda: server.ask("/health/")[1].get("backup_age_seconds") is not None)
    [daily] = (tmp_path / "backups").iterdir()
    with closing(sqlite3.connect(daily)) as db:
        assert db.execute("SELECT username FROM auth_user").fetchall() == [("anna",)]
