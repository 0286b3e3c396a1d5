"""The release's installation goes to PostgreSQL and back. Without DATABASE_URL, it goes by another folder."""

import gzip
import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from matrixapp.services.transfer.targets import transfer
from matrixapp.study.errors import StudyError
from tests.support.databases import SERVER, installation, on_sqlite, sql, sqlite_file
from tests.support.server import Server, attempt, refusal
from tests.support.studies import ROOT

pytestmark = pytest.mark.slow

DELETED_KEY = 9000
ENRICH = f"""
from django.contrib.auth.models import Group, Permission, User
from django.test import Client
from matrixapp.models import Entry, Run
from matrixapp.services.accounts.people import issue_token
user, group = User.objects.get(username="owner"), Group.objects.create(name="Zarząd 理事会")
group.permissions.set(Permission.objects.all()[:3])
user.groups.add(group)
Run.objects.filter(pk=1).update(changes=[{{"b": 1e22, "a": [0.10, None]}}, "Tab\\t, \\\\N and \\n"])
Entry.objects.bulk_create(Entry(study_id=1, place="\\\\.", text=str(n)) for n in range(2500))
Group.objects.create(pk={DELETED_KEY}, name="Gone").delete()
from matrixapp.models import Study
from matrixapp.services.grids import cells, saving
study = Study.objects.get(pk=1)
saving.save_grid(saving.objects(study), [cells.Edit(str(study.object_set.get(name="W2").pk), "delete", "")])
import sys
sys.path.append({str(ROOT)!r})
from matrixapp.services.studies import create_study
from tests.support.stored_periods import faculties
create_study(owner=user, content=faculties())
from matrixapp.services.panel.running import issue_missing_links, reopen_panel
from tests.support.panels import panel_study
(asked := panel_study()).panel.members[0].note = "Ask again in May."
reopen_panel(study=(study := create_study(owner=user, content=asked).study))
issue_missing_links(study=study)
(client := Client()).force_login(user, "django.contrib.auth.backends.ModelBackend")
print(issue_token(user=user, name="Nightly"), client.cookies["stratmatrix_session"].value)
"""
GARBLING = """
import sys
from matrixapp.cli.main import main
from matrixapp.cli.manage import start_django
start_django()
from matrixapp.services.transfer.rows import Table
insert = Table._insert
def garble(table, batch, alias):
    if table.name == "matrixapp_entry":
        batch = [tuple("garbled" if cell == "Created" else cell for cell in row) for row in batch]
    insert(table, batch, alias)
Table._insert = garble
sys.exit(main())
"""


def succeed(env, *words):
    done = attempt(env, *words)
    assert done.returncode == 0, done.stderr
    return done.stdout


def address(env):
    return env.get("DATABASE_URL") or env["STRATMATRIX_DATA_DIR"]


def contents(env):
    """Every row of a SQLite installation as it is stored, and where each table's keys have got to."""
    with closing(sqlite3.connect(sqlite_file(env))) as db:
        names = [name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        rows = {name: db.execute(f"SELECT * FROM {name} ORDER BY 1").fetchall() for name in names}
        changes = dict(db.execute("SELECT id, changes FROM matrixapp_run"))
    del rows["django_migrations"]
    rows["sqlite_sequence"] = [row for row in rows["sqlite_sequence"] if row[1] and row[0] in rows]
    rows["matrixapp_run"] = [  # PostgreSQL spells JSON in its own way
        [json.loads(cell) if cell == changes[row[0]] else cell for cell in row]
        for row in rows["matrixapp_run"]
    ]
    return rows


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    env = on_sqlite(folder)
    packed = ROOT / "tests/releases/0.1.0/database.sqlite3.gz"
    sqlite_file(env).write_bytes(gzip.decompress(packed.read_bytes()))
    assert "earlier version" in refusal(env, "transfer", folder / "early")
    succeed(env, "migrate")
    return env, *succeed(env, "shell", "-v0", "-c", ENRICH).split()


def test_everything_arrives_and_comes_back(original, tmp_path):
    env, token, session = original
    before, back = contents(env), on_sqlite(tmp_path / "back")
    with installation(tmp_path / "there") as there:
        assert "Copied and checked" in succeed(env, "transfer", address(there))
        assert "holds data already" in refusal(env, "transfer", address(there))
        succeed(back, "check")  # a folder that has been looked at, and has a key of its own
        succeed(there, "transfer", address(back))
        assert "Brings back 1 faculty: W2" in succeed(there, "history", "1", "--user", "owner", "--undo", "1")
        with Server(tmp_path, env=there) as server:
            with server.fetch("/scenarios/1/runs/1/", Cookie=f"stratmatrix_session={session}") as page:
                assert b"Accepted by owner" in page.read()
            server.use_token(token)
            assert server.solve(1) == 38
        assert sql(there, "INSERT INTO auth_group (name) VALUES ('Next') RETURNING id") == [
            (DELETED_KEY + 1,)
        ]
    assert contents(back) == before == contents(env)
    keys = [sqlite_file(each).with_name("secret_key").read_text() for each in (env, back)]
    assert keys[0] == keys[1]


def test_a_transfer_that_fails_leaves_the_target_as_it_was(original, tmp_path):
    shutil.copytree(original[0]["STRATMATRIX_DATA_DIR"], tmp_path / "source")
    env = on_sqlite(tmp_path / "source")
    with installation(tmp_path / "new" / "there") as there:
        words = [sys.executable, "-c", GARBLING, "transfer", address(there)]
        done = subprocess.run(words, env=env, capture_output=True, text=True, check=False)
        assert (done.returncode, "copy of matrixapp_entry differs" in done.stderr) == (2, True), done.stderr
        if SERVER:
            sql(env, "UPDATE matrixapp_entry SET text = 'a' || char(0) WHERE id = 77")
            assert "row 77 of matrixapp_entry" in refusal(env, "transfer", address(there))
            assert sql(there, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'") == []
    assert not (tmp_path / "new").exists()


def test_a_missing_source_is_refused(tmp_path):
    assert "no installation" in refusal(on_sqlite(tmp_path / "data"), "transfer", tmp_path / "new")


@pytest.mark.parametrize("target", ["", "sqlite:///plans", "postgresql:/plans", "dbname=plans", __file__])
def test_a_target_that_is_neither_a_url_nor_a_folder_is_refused(target):
    with pytest.raises(StudyError, match="must be a folder, or a URL"):
        transfer(target, key=None)


def test_a_backup_holds_an_open_panel_with_its_links(original, tmp_path):
    env, other = original[0], on_sqlite(tmp_path / "other")
    succeed(env, "backup", tmp_path / "backup.sqlite3")
    succeed(other, "migrate")
    succeed(other, "restore", tmp_path / "backup.sqlite3")
    before, after = ({k: rows for k, rows in contents(each).items() if "panel" in k} for each in (env, other))
    assert after == before
    assert [bool(rows) for rows in after.values()] == [True] * 6
