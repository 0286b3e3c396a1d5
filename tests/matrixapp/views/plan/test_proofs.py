"""A result says what its proof rests on, and one from a release that took a solver's word can be checked."""

import json

import pytest
from django.urls import reverse
from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.cli.main import main
from matrixapp.services.studies import create_study
from matrixapp.study.format.packing import packed, unpacked_answer
from tests.support.runs import solved_run
from tests.support.studies import UNIVERSITY, solved, take_or_leave, university

EXACT = "The proof covers every possible plan, and rounding cannot have affected it"
ITEMS = [("A", 6, 7), ("B", 5, 5), ("C", 5, 5)]


def plan_page(visitor, scenario):
    return visitor.get(reverse("plan", args=[scenario.pk])).content.decode()


@pytest.mark.parametrize("limits", [[], [{"name": "Too few", "measure": "count", "max": 6}]])
def test_the_page_names_the_proof(visitor, owner, limits):
    scenario = create_study(owner=owner, content=university(limits=limits))
    solved_run(scenario)
    page = plan_page(visitor, scenario)
    assert EXACT in page
    assert "Check the proof" not in page


def test_the_command_names_the_proof(capsys):
    main(["solve", str(UNIVERSITY)])
    assert EXACT in capsys.readouterr().out
    for command in ("solve", "alternatives"):
        main([command, str(UNIVERSITY), "--json"])
        assert json.loads(capsys.readouterr().out)["proof"] == "exact"


@pytest.mark.parametrize(
    "false_claim",
    [{}, {"status": "infeasible", "plan": None, "value": None, "cost": None, "bound": None}],
    ids=["best", "no plan"],
)
def test_a_false_proof_from_an_earlier_release_is_put_right(visitor, owner, false_claim):
    scenario = create_study(owner=owner, content=take_or_leave(ITEMS, 10))
    run, only_a = solved_run(scenario), solved(take_or_leave(ITEMS, 6))
    assert (only_a.status, only_a.value) == ("optimal", 7)
    scenario.runs.update(result=packed(replace(only_a, proof=UNSET, **false_claim)))
    assert "Check the proof" in plan_page(visitor, scenario)

    visitor.post(reverse("keep-searching", args=[scenario.pk, run.pk]))
    checked = unpacked_answer(scenario.runs.latest("pk").result)
    assert (checked.status, checked.value, checked.proof) == ("optimal", 10, "exact")
    assert "Check the proof" not in plan_page(visitor, scenario)
