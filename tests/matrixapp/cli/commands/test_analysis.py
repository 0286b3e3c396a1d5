import json

import pytest

from matrixapp.cli.main import main
from matrixapp.study.format.files import write_study
from tests.support.studies import UNIVERSITY, university, university_data

FILE = str(UNIVERSITY)


@pytest.fixture
def stuck(tmp_path):
    limits = [*university_data()["limits"], {"name": "Ambition", "measure": "value", "min": 57}]
    (tmp_path / "stuck.json").write_bytes(write_study(university(limits=limits)))
    return str(tmp_path / "stuck.json")


def test_frontier(capsys):
    assert main(["frontier", FILE, "--limit", "Room in area 4", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["exact"]
    assert [(point["used"], point["value"]) for point in found["points"]][:4] == [
        (0, 22),
        (1, 30),
        (2, 38),
        (3, 42),
    ]


def test_alternatives(capsys):
    assert main(["alternatives", FILE, "--top", "2", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [(plan["value"], plan["cost"]) for plan in found["plans"]] == [(38, 45), (38, 55)]
    assert (found["common"], found["more_tie"]) == ({"W3": "Area 4"}, True)


def test_alternatives_that_differ(capsys):
    assert main(["alternatives", FILE, "--top", "2", "--differ", "5", "--json"]) == 0
    first, second = (each["plan"] for each in json.loads(capsys.readouterr().out)["plans"])
    assert sum(first[name] != second[name] for name in first) >= 5
    assert main(["alternatives", FILE, "--differ", "8"]) == 0
    assert "has 7 faculties, so no two plans can differ in 8" in capsys.readouterr().out


def test_report_takes_its_format_from_the_name(tmp_path):
    assert main(["report", FILE, "-o", str(tmp_path / "board.HTML"), "--limit", "Total budget"]) == 0
    assert "More money alone would not raise the score" in (tmp_path / "board.HTML").read_text(
        encoding="utf-8"
    )


def test_no_plan_exits_1_and_says_why(stuck, tmp_path, capsys):
    for words in (
        ["frontier", "--limit", "Total budget"],
        ["alternatives"],
        ["report", "-o", str(tmp_path / "a.svg")],
    ):
        assert main([words[0], stuck, *words[1:]]) == 1
    assert "“Ambition” cannot hold." in capsys.readouterr().out
    assert not (tmp_path / "a.svg").exists()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["frontier", "--limit", "Ambition"], "has no max"),
        (["frontier", "--limit", "total budget"], "Did you mean “Total budget”?"),
        (["alternatives", "--top", "0"], "between 1 and"),
        (["alternatives", "--differ", "0"], "at least 1 faculty"),
        (["alternatives", "--differ", "-1"], "at least 1 faculty"),
        (["report", "-o", "board.pdf"], "print it from a browser"),
        (["report", "-o", "board.png", "--chart", "frontier"], "--limit"),
    ],
)
def test_bad_input_exits_2_with_the_cause(stuck, capsys, words, cause):
    assert main([words[0], stuck, *words[1:]]) == 2
    assert cause in capsys.readouterr().err
