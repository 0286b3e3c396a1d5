"""The university's answers, which can be checked by hand, and what happens when time or points run out."""

import pytest

from matrixapp.questions.alternatives import WhatElse
from matrixapp.questions.frontier import WhatMoreBuys
from matrixapp.questions.loosening import HowToRepair, WhatHoldsBack
from matrixapp.questions.repair_wording import loosening_offer
from matrixapp.questions.why import WhatIf
from matrixapp.questions.why_wording import what_if_sentence
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.model.totals import Totals
from solver.analysis.conflict import conflict
from solver.clock import Clock
from tests.support.lists import project_list
from tests.support.questions import ask
from tests.support.studies import portfolio, solved, take_or_leave, university, university_data

BUDGET_ONLY = university(limits=university_data()["limits"][:1])


def test_the_budget_alone_has_fifteen_steps():
    found = ask(BUDGET_ONLY, WhatMoreBuys("Total budget"))
    steps = [(point.used, point.plan.value) for point in found.points]
    assert (len(steps), steps[0], steps[-1], found.exact) == (15, (0, 22), (305, 56), True)
    assert (115, 46) in steps


def test_a_frontier_of_hundreds_of_steps_is_exact_and_a_sample_of_it_is_even():
    study = take_or_leave([(f"P{k}", 3 * 2**k, 2**k) for k in range(8)], 100)
    whole, sample = ask(study, WhatMoreBuys("Budget")), ask(study, WhatMoreBuys("Budget", points=9))
    assert whole.exact
    assert [(point.used, point.plan.value) for point in whole.points] == [(3 * k, k) for k in range(256)]
    assert sample.verdict.startswith("Sampled: 9 plans")
    assert all(abs(point.plan.value - 32 * k) <= 1 for k, point in enumerate(sample.points))
    assert ask(study, WhatMoreBuys("Budget", points=256)).exact


def test_room_matters_and_money_does_not():
    found = ask(university(), WhatHoldsBack())
    assert [(e.name, e.old, e.new, e.plan.value) for e in found.binding] == [
        ("Room in area 4", 2, 3, 42),
        ("Room in area 3", 2, 3, 39),
    ]
    assert found.harmless == ["Total budget", "W1 and W2 into areas 3 and 4", "Room in area 2"]


@pytest.mark.parametrize(
    ("question", "sentence"),
    [
        (
            WhatIf("W3", "Area 4", must=False),
            "If W3 may not end in Area 4, the best plan scores the same and costs 15 more: "
            "W3 goes to Area 2 and W2 goes to Area 4.",
        ),
        (
            WhatIf("W3", "Area 1", must=True),
            "If W3 must end in Area 1, the best plan scores 4 less and costs 5 less: "
            "W3 stays in Area 1 and W2 goes to Area 4.",
        ),
        (
            WhatIf("W3", "Area 4", must=True),
            "If W3 must end in Area 4, nothing changes: the plan has that already.",
        ),
        (
            WhatIf("W5", "Area 1", must=True),
            "W5 cannot end in Area 1: that move is forbidden, or has no cost under Costs.",
        ),
    ],
)
def test_why_in_a_sentence(question, sentence):
    study = university()
    assert what_if_sentence(question, ask(study, question), Options(study), solved(study)) == sentence


def test_why_not_names_what_stands_in_the_way():
    study, question = (
        university(limits=[{"name": "Cap", "measure": "cost", "max": 50}]),
        WhatIf("W6", "Area 4", True),
    )
    sentence = what_if_sentence(question, ask(study, question), Options(study), solved(study))
    assert (
        sentence
        == "If W6 must end in Area 4, there is no plan. It would break “Cap” (Spend at most 50 in total)."
    )


def test_why_lists_no_swap_between_equal_objects():
    study = take_or_leave([(f"P{k}", 1, 1) for k in range(30)], 15)
    usual = solved(study).plan
    other = ask(study, WhatIf(next(name for name in usual if usual[name]), "In", must=False)).plan
    assert sum(area != usual[name] for name, area in other.named(Options(study)).items()) == 2


def test_ties_share_a_place():
    found = ask(take_or_leave([("A", 2, 5), ("B", 2, 5), ("C", 1, 5), ("D", 2, 1)], 2), WhatElse(2))
    assert (found.places, found.more_tie) == (["1", "2="], True)


def test_a_limit_whose_two_bounds_are_both_in_the_way_can_be_switched_off():
    limit = {"name": "Even", "measure": "count", "per": "area", "min": 1, "max": 2}
    (loosening,) = ask(university(moves=[], limits=[limit]), HowToRepair()).loosenings
    assert (loosening.side, loosening.plan.value) == ("limit", 22)
    assert loosening_offer(university(limits=[limit]), loosening).action == "Switch off"


def test_the_papers_own_plan_scores_38_for_105():
    totals = Totals(Compiled(university()), {"W2": "Area 3", "W3": "Area 4", "W5": "Area 4"})
    assert (totals.value, totals.cost, totals.moves, totals.faults) == (38, 105, 3, [])


def test_a_trial_says_all_that_is_wrong_with_it():
    moves = [*university_data()["moves"], {"object": "W6", "to": "Area 3", "allowed": False}]
    totals = Totals(Compiled(university(moves=moves)), {"W2": "Area 2", "W5": "Area 1"})
    assert (totals.value, totals.cost) == (26, 10)
    assert [fault[:24] for fault in totals.faults] == [
        "W5 cannot end in Area 1:",
        "W6 may not stay where it",
        "The plan breaks the limi",
    ]


def test_with_no_time_nothing_is_called_exact():
    study = portfolio(400, groups=10)
    assert not ask(study, WhatMoreBuys("Total budget"), solved=False, seconds=0).exact
    compiled = Compiled(university(limits=[{"name": name, "measure": "value", "min": 99} for name in "AB"]))
    (*_, last) = conflict(compiled.problem, compiled.row_sets, Clock(0))
    assert (last.groups, last.minimal) == ([0, 1], False)


def test_a_study_with_no_object_has_one_plan():
    study = university(objects=[], moves=[], limits=university_data()["limits"][:1])
    assert [(point.used, point.plan.value) for point in ask(study, WhatMoreBuys("Total budget")).points] == [
        (0, 0)
    ]
    assert ask(study, WhatElse(3)).verdict == "Proven: there is no other plan"


@pytest.mark.parametrize(
    ("question", "sentence"),
    [
        (
            WhatIf("Portal", "Chosen", must=False),
            "If Portal may not be chosen, the best plan is worth 6 less and costs €100 less: "
            "it drops Portal, and chooses Archive.",
        ),
        (WhatIf("Audit", "Chosen", must=False), "Audit is a must-have, so it must be chosen."),
        (WhatIf("Audit", None, must=True), "Audit is a must-have, so it must be chosen."),
    ],
)
def test_why_in_the_words_of_a_list(question, sentence):
    study = project_list()
    assert what_if_sentence(question, ask(study, question), Options(study), solved(study)) == sentence
