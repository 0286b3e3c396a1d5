"""`stratmatrix panel`, and the same from Python."""

import json
from decimal import Decimal

import pytest

import stratmatrix
from matrixapp.cli.main import main
from matrixapp.services.panel.applying import apply_result
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.sheets.studies import export_study
from matrixapp.study.schema import Panel, Panellist
from tests.support.panels import MARKET, STRENGTH, panel_study, rated_study


@pytest.fixture
def saved(tmp_path):
    def save(study, format="json"):
        (path := tmp_path / f"study.{format}").write_bytes(export_study(study, format))
        return str(path)

    return save


def one_dispute():
    """The money lifts Law or Medicine. One member has Law in Invest already, and would lift Medicine."""
    study = rated_study(objects=3)
    del study.objects[1]
    study.limits[0].max = 1_100_000
    for item, size in zip(study.objects, (11, 10), strict=True):
        item.size, item.x, item.y, item.ratings = size, 3, 3, dict.fromkeys(MARKET + STRENGTH, 3)
    ratings = {"Dean": 2, "Rector": 3, "Head of Finance": 5}
    study.panel = Panel([Panellist(name, ratings={"Law": {STRENGTH[0]: n}}) for name, n in ratings.items()])
    return study


def test_the_result_in_words(saved, capsys):
    study = panel_study()
    study.panel.members[0].note = "Mind the \x1b[2Jnew campus"
    assert main(["panel", saved(study)]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("Faculty strategy: the judgements of 3 of 3 members\n")
    assert printed.count("by the geometric mean method\n") == 2
    assert printed.count("(consistency ratio") == 6
    assert "Comparisons on which" in printed
    assert "Mind the  [2Jnew campus" in printed


def test_a_dispute_is_told_with_the_judgement_that_it_turns_on(saved, capsys):
    assert main(["panel", saved(one_dispute())]) == 0
    result, _, disputes = capsys.readouterr().out.partition("Does it matter?")
    assert ["Law", "Research", "quality", "3.33", "2", "5"] in [line.split() for line in result.splitlines()]
    assert "Disputed\n  Law: Hold → Invest, for " in disputes
    assert "    Head of Finance: No step: it is in Invest already" in disputes
    assert "1. The rating of Law on Research quality\n     The panel: 3.33\n" in disputes
    assert "     Head of Finance*: 5" in disputes


@pytest.mark.parametrize("format", ["json", "xlsx"])
def test_json_is_what_python_gives(saved, capsys, format):
    assert main(["panel", saved(panel_study(), format), "--json", "--method", "eigenvector"]) == 0
    found = json.loads(capsys.readouterr().out, parse_float=Decimal)
    assert found == stratmatrix.panel(panel_study(), method="eigenvector")
    assert (found["method"], found["disputes"]["method"]) == ("eigenvector", "eigenvector")
    assert found["weights"] != stratmatrix.panel(panel_study())["weights"]


@pytest.mark.parametrize("format", ["json", "xlsx"])
def test_applying_writes_what_the_page_would_store(saved, tmp_path, owner, capsys, format):
    target = tmp_path / f"applied.{format}"
    assert main(["panel", saved(panel_study()), "--apply", str(target)]) == 0
    apply_result(scenario=(scenario := create_study(owner=owner, content=panel_study())))
    written, stored = stratmatrix.load(target), load_study(scenario)
    for other in (stored, stratmatrix.apply_panel(panel_study())):
        assert (written.matrix, written.objects) == (other.matrix, other.objects)
    assert written.objects != panel_study().objects
    assert main(["panel", str(target)]) == 0
    assert "has the panel’s weights and ratings already" in capsys.readouterr().out


def test_what_cannot_be_done_is_refused(saved, tmp_path, capsys):
    def refusal(*words):
        assert main(["panel", *words]) == 2
        return capsys.readouterr().err

    study = rated_study()
    assert "has no panel" in refusal(saved(study))
    study.panel = Panel([Panellist("Dean")])
    assert "No member of the panel has given" in refusal(saved(study))
    path = saved(panel_study())
    assert "is the study itself" in refusal(path, "--apply", path)
    assert "must end in .json" in refusal(path, "--apply", str(tmp_path / "applied.csv"))
