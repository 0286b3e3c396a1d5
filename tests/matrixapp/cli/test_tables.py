import json

import pytest

from matrixapp.cli.main import main
from matrixapp.models import Study
from tests.studies import UNIVERSITY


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
