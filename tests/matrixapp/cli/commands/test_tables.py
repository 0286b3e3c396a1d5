import json
import re
import shlex

import pytest

from matrixapp.cli.main import main
from matrixapp.models import Study
from matrixapp.sheets.studies import export_study
from tests.support.studies import UNIVERSITY, university


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "range.csv").write_text("Range\nCode;P;Q\n007;1,500;1\nB;0;-1\n", encoding="utf-8")
    return str(path)


def test_place_names_the_flags_that_it_needs(table, capsys):
    words = ["place", table, "--template", "bcg", "--json"]
    assert main(words) == 2
    assert "The columns are: Code, P, Q" in capsys.readouterr().err
    words += ["--x", "p", "--y", "C"]
    assert main(words) == 2
    error = capsys.readouterr().err
    assert "--decimal comma for 1.5" in error
    assert "--growth fraction for 100%" in error
    assert main([*words, "--decimal", "comma", "--growth", "fraction"]) == 0
    out, error = capsys.readouterr()
    assert json.loads(out)["placement"] == {"007": "Stars", "B": "Dogs"}
    assert "Skipped row 1 (above the header): Range" in error


def test_solve_reads_an_exported_workbook(tmp_path, capsys):
    assert main(["export", str(UNIVERSITY), "--format", "xlsx", "-o", str(tmp_path / "u.xlsx")]) == 0
    assert main(["solve", str(tmp_path / "u.xlsx")]) == 0
    assert "Plan   38 of 56" in capsys.readouterr().out


@pytest.mark.django_db(transaction=True)
def test_import_loads_a_file_for_a_user(owner, tmp_path, capsys):
    (sizes := tmp_path / "sizes.csv").write_text("Faculty,Students\nW1,900\n")
    assert main(["import", str(UNIVERSITY), "--user", "nobody"]) == 2
    assert main(["import", str(UNIVERSITY), "--user", "owner", "--title", "Ours"]) == 0
    for flags, size in ((["--dry-run"], 1), ([], 900)):
        assert main(["import", str(sizes), "--user", "owner", "--into", "Ours", *flags]) == 0
        assert "0 added, 1 changed, 6 left alone" in capsys.readouterr().out
        assert Study.objects.get(owner=owner).object_set.first().size == size


@pytest.mark.django_db(transaction=True)
def test_import_updates_a_study_from_its_workbook(scenario, tmp_path, capsys):
    edited = university()
    edited.objects[0].size = 7
    (book := tmp_path / "edited.xlsx").write_bytes(export_study(edited, "xlsx"))
    assert main(["import", str(book), "--user", "owner", "--into", str(scenario.study_id)]) == 0
    assert "W1: Size: 1 → 7" in capsys.readouterr().out
    assert Study.objects.get().object_set.first().size == 7


def select(tmp_path, capsys, text, *words):
    (path := tmp_path / "list.csv").write_text(text, encoding="utf-8")
    code, (out, error) = main(["select", str(path), *words, "--json"]), capsys.readouterr()
    return json.loads(out) if code == 0 else None, error


def test_the_options_that_a_question_names_answer_it(tmp_path, capsys):
    text = "Project,Cost 2026,Cost 2027,Value\nA,10,5,20\nB,3,n/a?,9\nC,9,9,1"
    _, error = select(tmp_path, capsys, text, "--budget", "20")
    named = shlex.split(re.search(r"or (--timing \w+) to add the years up", error)[1])
    for flags in (named, ["--column", "cost-part=Cost 2026,Cost 2027"]):
        assert select(tmp_path, capsys, text, "--budget", "20", *flags, "--set", "C3=2")[0]["value"] == 29
        assert select(tmp_path, capsys, text, "--budget", "20", *flags, "--skip-row", "3")[0]["value"] == 20


@pytest.mark.parametrize(
    ("rows", "budget", "most"),
    [
        ("A;12500;7.5", "130,000", 130000),
        ("A;12500;7.5", "€1.2m", 1200000),
        ("A;1;7.5", "1.200", 1.2),
        ("A;12.500;7,5", "13.000", 13000),
        ("A;0,5;7,5", "1.125", 1.125),
    ],
)
def test_a_budget_is_read_like_any_number(tmp_path, capsys, rows, budget, most):
    result, _ = select(tmp_path, capsys, f"Project;Cost;Value\n{rows}", "--budget", budget)
    assert result["limits"][0]["max"] == most


def test_rules_hold_across_several_pots(tmp_path, capsys):
    text = "Name,Cost,Value,Needs\nApp,10,20,Base\nBase,15,1,\nSite,12,8,"
    result, _ = select(tmp_path, capsys, text, "--budget", "Small=12", "--budget", "Large=15")
    assert result["plan"] == {"App": "Small", "Base": "Large", "Site": None}
