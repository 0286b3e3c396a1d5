"""`spread`, `sooner`, and the other questions about a study with periods."""

import json
from decimal import Decimal

import pytest

from matrixapp.cli.main import main
from matrixapp.sheets.studies import load_file
from matrixapp.study.format.files import write_study
from tests.support.three_years import three_years

UNIVERSITY = "fixtures/university.json"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "years.json"
    path.write_bytes(write_study(three_years()))
    return str(path)


def as_json(capsys, *words):
    assert main([*words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("words", "budgets"),
    [
        ("--years 2027:2029 --budget 1.2k", [1200] * 3),
        ("--years 2027,2028,2029 --budget 10 20 30", [10, 20, 30]),
        ("--years 2027 2028 2029", [40] * 3),
    ],
)
@pytest.mark.parametrize("ending", ["json", "xlsx"])
def test_spreading(tmp_path, words, budgets, ending):
    out = tmp_path / f"spread.{ending}"
    assert (
        main(["spread", UNIVERSITY, *words.split(), "--discount", "25%", "--carry-over", "-o", str(out)]) == 0
    )
    study = load_file(out)
    assert [(each.name, each.weight) for each in study.periods] == [
        ("2027", 1),
        ("2028", Decimal("0.8")),
        ("2029", Decimal("0.64")),
    ]
    assert (list(study.limits[0].max.values()), study.limits[0].carry_over) == (budgets, True)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--years 2029:2027", "is no run of up to"),
        ("--years 2027:2029 --budget 100,100,100", "may be one amount or 3"),
        ("--years 2027:2029 --budget 1 2", "2 budgets for 3 periods"),
        ("--years 2027 --budget much", "--budget: "),
        ("--years 2027 2027", "2027"),
        ("--years 2027 --discount 5", "from 0% to 100%"),
    ],
)
def test_bad_spreading_writes_nothing(tmp_path, capsys, words, cause):
    out = tmp_path / "spread.json"
    assert main(["spread", UNIVERSITY, *words.split(), "-o", str(out)]) == 2
    assert cause in capsys.readouterr().err
    assert not out.exists()


def test_sooner(file, capsys):
    assert main(["sooner", file, "--object", "Portal"]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "Portal starts in 2028. Starting sooner would lower the value.",
        "",
        "In 2027: The best such plan is worth 2 less and costs the same.",
        "  Shop starts in 2029, not 2027",
    ]
    [start] = as_json(capsys, "sooner", file, "--object", "Portal")["starts"]
    assert (start["period"], start["best_plan"]["value"], len(start["best_plan"]["roadmap"])) == (
        "2027",
        26,
        3,
    )
    assert {"object": "Shop", "to": "Chosen", "before": {"2027": 1}, "after": {"2029": 1}} in start["changes"]
    assert main(["sooner", file, "--object", "Audit"]) == 2


def test_the_frontier_of_one_year(file, capsys):
    found = as_json(capsys, "frontier", file, "--limit", "Budget", "--period", "2027")
    assert [(each["used"], each["value"]) for each in found["points"]] == [(0, 14), (50, 28), (110, 40)]
    assert (found["period"], found["points"][0]["do_nothing_value"]) == ("2027", 0)


def test_alternatives_say_when(file, capsys):
    assert main(["alternatives", file, "--top", "2"]) == 0
    assert "Portal in 2027 and Shop in 2029" in capsys.readouterr().out
    assert as_json(capsys, "alternatives", file, "--top", "2")["common_steps"] == []


def test_repairs_name_the_year(tmp_path, capsys):
    path = tmp_path / "short.json"
    path.write_bytes(write_study(three_years((60, 35, 0), must_haves=["Portal"])))
    found = as_json(capsys, "repairs", str(path))
    assert (found["conflict_periods"], found["repairs"][0]["to"]) == ({"Budget": ["2028"]}, {"2028": 40})
