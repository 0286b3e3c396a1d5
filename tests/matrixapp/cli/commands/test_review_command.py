"""`stratmatrix review`."""

import json

import pytest

from matrixapp.cli.main import main
from matrixapp.sheets.studies import load_file
from matrixapp.study.format.files import to_json
from tests.support.lists import MATRIX_WORDS
from tests.support.reviewing import solved, works
from tests.support.studies import university

REVIEW = ["review", "works.json", "accepted.json"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "works.json").write_bytes(to_json(works()))
    (tmp_path / "accepted.json").write_bytes(to_json(solved(works())))
    (tmp_path / "2027.csv").write_text("Project,Owner,Spent\nAtrium,Ann,65\n")
    return tmp_path


@pytest.mark.parametrize("target", ["rest.json", "rest.xlsx"])
def test_from_a_table_to_the_study_of_the_rest(folder, capsys, target):
    assert main([*REVIEW, "2027.csv", "-o", target, "--title", "Again"]) == 0
    printed = capsys.readouterr()
    assert printed.out.startswith("In 2027, spending was €25 over the plan.")
    assert "15 over, taken from later periods" in printed.out
    assert "“Owner”" in printed.err
    assert not MATRIX_WORDS.search(printed.out)
    rest = load_file(folder / target)
    assert (rest.name, rest.limits[0].max) == ("Again", {"2028": 85, "2029": 100})
    assert [step.object for step in rest.accepted] == ["Bridge", "Canteen", "Depot"]


def test_the_table_that_it_writes_reads_back(capsys):
    assert main([*REVIEW, "2027.csv", "--table", "filled.xlsx"]) == 0
    capsys.readouterr()
    assert main([*REVIEW, "filled.xlsx", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["actuals"] == {"steps": [{"object": "Atrium", "to": "Chosen", "spent": 65}]}
    assert found["totals"]["cost"] == {"planned": 90, "actual": 115}


def repriced():
    study = works()
    study.moves[0].cost = 41
    return study


@pytest.mark.parametrize(
    ("study", "more", "words"),
    [
        (works(periods=[{"name": "A"}, {"name": "B"}], limits=[]), [], "not a result of this study"),
        (repriced(), [], "not a result of this study"),
        (university(), [], "has no periods"),
        (works(), ["-o", "works.json"], "the study"),
        (works(), ["-o", "a.xlsx", "--table", "a.xlsx"], "a file each"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(folder, capsys, study, more, words):
    (folder / "works.json").write_bytes(to_json(study))
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert main([*REVIEW, *more]) == 2
    assert words in capsys.readouterr().err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
