"""What each release stored still opens whole. N.json and N.xlsx are scenario N of its database.

Its second database, `searches`, has a finding of every kind, and a run and two inquiries in the queue.
"""

import gzip
import json
import subprocess
import tomllib
from importlib import import_module

import pytest

import stratmatrix
from matrixapp.sheets.studies import open_study
from matrixapp.study.format.files import write_study
from tests.promised import promised
from tests.support.databases import installation, sql, sqlite_only
from tests.support.server import COMMAND, Server, eventually
from tests.support.studies import ROOT

RELEASES = sorted((ROOT / "tests" / "releases").iterdir())
READ_EVERYTHING = """
import json
from django.contrib.auth.models import User
from django.test import Client
from matrixapp.models import Run, Scenario
(client := Client(SERVER_NAME="localhost")).force_login(User.objects.get(username="analyst"))
paths = [f"{key}/export/json/" for key in Scenario.objects.values_list("pk", flat=True)]
paths += [f"{run.scenario_id}/runs/{run.pk}/" for run in Run.objects.all()]
answers = {path: client.get(f"/scenarios/{path}") for path in [*paths, "1/history/changes/"]}
assert all(answer.status_code == 200 for answer in answers.values())
print(json.dumps({path: answer.text for path, answer in answers.items()}))
"""
READ_FINDINGS = """
import json
from django.contrib.auth.models import User
from django.test import Client
from matrixapp.models import Inquiry, Run
from matrixapp.services.runs.inquiries import read_inquiry
from matrixapp.services.runs.unpacked import unpack_run
(client := Client(SERVER_NAME="localhost")).force_login(User.objects.get(username="owner"))
paths = ["", "why/?object=W1&area=Area+2", "others/", "methods/", "bets/"]
paths = [*(f"1/explore/{path}" for path in paths), "4/explore/risk/", "5/"]
answers = {path: client.get(f"/scenarios/{path}") for path in paths}
assert all(answer.status_code == 200 for answer in answers.values())
print(json.dumps({
    "pages": {path: answer.text for path, answer in answers.items()},
    "findings": [type(read_inquiry(each)).__name__ for each in Inquiry.objects.all()],
    "value": str(unpack_run(Run.objects.filter(scenario=2).first()).result.value),
}))
"""
UNFINISHED = "SELECT id FROM matrixapp_run WHERE state <> 'done' UNION ALL "
UNFINISHED += "SELECT id FROM matrixapp_inquiry WHERE state <> 'done'"


def restore(packed, env, folder):
    backup = folder / "old.sqlite3"
    backup.write_bytes(gzip.decompress(packed.read_bytes()))
    subprocess.run([*COMMAND, "restore", backup], env=env, check=True)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_its_files_open(release):
    files = list(release.glob("*.json"))
    assert files
    for path in files:
        opened = open_study(path.read_bytes())
        assert json.loads(write_study(opened)) == json.loads(path.read_bytes()), path.name
        workbook = open_study(path.with_suffix(".xlsx").read_bytes())
        for study in (opened, workbook):
            study.moves.sort(key=repr)  # a grid has no order of moves
        assert workbook == opened, path.name


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_its_database_opens(release, tmp_path):
    with installation(tmp_path / "data") as env:
        restore(release / "database.sqlite3.gz", env, tmp_path)
        pages = json.loads(
            subprocess.check_output([*COMMAND, "shell", "-v0", "-c", READ_EVERYTHING], env=env)
        )
    for path in release.glob("*.json"):
        assert json.loads(pages[f"{path.stem}/export/json/"]) == json.loads(path.read_bytes())
    assert "<b data-value>38</b>" in pages["1/runs/1/"]
    assert "Accepted by owner" in pages["1/runs/1/"]
    assert "Accepted a plan: Agreed" in pages["1/history/changes/"]


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_its_queued_searches_end_and_its_findings_are_shown(release, tmp_path):
    with installation(tmp_path / "data") as env:
        restore(release / "searches.sqlite3.gz", env, tmp_path)
        assert len(sql(env, UNFINISHED)) == 3
        with Server(tmp_path, env=env) as server:
            eventually(lambda: not sql(env, UNFINISHED))
            read = json.loads(server.command("shell", "-v0", "-c", READ_FINDINGS))
    assert read["value"] == str(stratmatrix.solve(stratmatrix.load(release / "2.json")).value)
    assert "NoneType" not in read["findings"]
    assert len(set(read["findings"])) == 12  # every kind but a range of budgets, which is newer
    assert [path for path, text in read["pages"].items() if "Working it out" in text] == []


def test_every_released_name_is_still_there():
    released = gzip.decompress((ROOT / "tests" / "promised.txt.gz").read_bytes()).decode().splitlines()
    assert len(released) > 1000
    assert set(released) - set(promised(ROOT, forwarded=True)) == set()


def forwarding_modules():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    return next(each["protected_modules"] for each in contracts if each.get("id") == "forwarding")


@pytest.mark.parametrize("name", forwarding_modules())
def test_a_forwarding_module_gives_the_very_same_things(name):
    old = import_module(name)
    new = import_module(old.__doc__.split("`")[1])
    assert old.__all__
    assert all(getattr(old, each) is getattr(new, each) for each in old.__all__)
