"""`stratmatrix repairs`, and what `solve` says of a study with no plan."""

import json

import pytest

from matrixapp.cli.main import main
from matrixapp.study.format.files import to_json
from tests.support.lists import MATRIX_WORDS, project_list


@pytest.fixture
def blocked(tmp_path):
    path = tmp_path / "blocked.json"
    path.write_bytes(to_json(project_list(must_haves=["Audit", "Archive"], budget=450)))
    return str(path)


def test_solve_spells_out_the_conflict(blocked, capsys):
    assert main(["solve", blocked]) == 1
    printed = capsys.readouterr().out
    assert "“Budget” cannot hold, given the must-haves.\n  “Budget” (Spend at most €450 in total)" in printed


def test_repairs_in_words(blocked, capsys):
    assert main(["repairs", blocked]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("Projects: 3 repairs, each the least that will do")
    assert "Audit (A must-have)\n  No longer a must-have, and not chosen. Then the plan is worth 3" in printed
    assert not MATRIX_WORDS.search(printed)


def test_repairs_as_json(blocked, capsys):
    assert main(["repairs", blocked, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["exact"], found["conflict"]) == (True, ["Budget"])
    assert [(each["change"], each["names"], each["to"], each["value"]) for each in found["repairs"]] == [
        ("max", ["Budget"], 600, 5),
        ("must-have", ["Audit"], None, 3),
        ("must-have", ["Archive"], None, 2),
    ]
    assert found["repairs"][1]["plan"] == {
        "Portal": None,
        "Platform": None,
        "Audit": None,
        "Archive": "Chosen",
    }


def test_a_study_with_a_plan(tmp_path, capsys):
    (path := tmp_path / "fine.json").write_bytes(to_json(project_list()))
    assert main(["repairs", str(path)]) == 0
    assert "It has a plan, and needs no repair" in capsys.readouterr().out
