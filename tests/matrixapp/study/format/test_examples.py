"""The example studies, and the story that the roadmap among them is there to tell."""

from msgspec.structs import replace

from matrixapp.study.format.examples import example
from matrixapp.study.schema import Limit, Step
from solver.result import Status
from tests.support.studies import solved

ESPRESSO = "Bean-to-cup espresso"


def test_editing_an_example_leaves_the_next_copy_whole():
    example("bcg").objects.clear()
    assert len(example("bcg").objects) == 12


def test_a_question_mark_becomes_a_star_and_then_a_cash_cow():
    answer = solved(example("appliances"))
    assert (answer.status, answer.value, answer.cost) == (Status.OPTIMAL, 4506, 2_850_000)
    assert Step(ESPRESSO, "Stars", period="2028") in answer.steps
    areas = [each.plan[ESPRESSO] for each in answer.roadmap]
    assert areas == ["Question marks", "Question marks", "Stars", "Stars", "Cash cows"]


def test_without_the_income_of_the_cash_cows_no_plan_can_pay_for_that():
    study = example("appliances")
    poor = replace(study, default_costs=[each for each in study.default_costs if each.to != "Cash cows"])
    assert solved(poor).plan[ESPRESSO] == "Dogs"
    at_some_time = Limit("Espresso", "changes", min=1, moves=[(ESPRESSO, "Stars")])
    assert solved(replace(poor, limits=[*poor.limits, at_some_time])).status is Status.INFEASIBLE
    assert solved(replace(study, limits=[*study.limits, at_some_time])).value == 4506
