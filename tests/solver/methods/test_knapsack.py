"""The methods that are compared with the optimum."""

import random

import pytest

from solver.result import MethodError
from tests.support.oracle import Oracle
from tests.support.studies import random_study, solved, take_or_leave, university

TRAP = take_or_leave([("A", 1, 2), ("B", 10, 10), ("C", 5, 4), ("D", 4, 3)], 10)


def random_list(seed):
    draw = random.Random(seed)
    study = take_or_leave(
        [(f"P{k}", draw.randint(-2, 20), draw.randint(-2, 20)) for k in range(8)], draw.randint(-3, 50)
    )
    study.objects[0].required = draw.random() < 0.3
    study.moves[1].allowed = draw.random() < 0.7
    return study


@pytest.mark.parametrize("seed", range(60))
def test_horowitz_sahni_equals_enumeration(seed):
    study = random_list(seed)
    ranking, result = Oracle(study).ranking(), solved(study, method="horowitz-sahni")
    assert result.status == ("optimal" if ranking else "infeasible")
    assert ([(result.value, result.cost)] if result.plan else []) == ranking[:1]


@pytest.mark.parametrize("method", ["greedy", "flip"])
@pytest.mark.parametrize("seed", range(30))
def test_a_heuristic_gives_a_sound_plan_and_claims_no_more_than_is_true(seed, method):
    study = random_study(seed) if method == "greedy" and seed % 2 else random_list(seed)
    oracle, result = Oracle(study), solved(study, method=method, seed=seed)
    if result.plan is not None:
        assert not oracle.broken(result.plan)
        assert result.value <= oracle.ranking()[0][0] <= result.bound
    assert result.status != "infeasible" or not oracle.ranking()
    assert result.plan is not None or not oracle.ranking() or seed % 2


def test_the_ranking_by_value_for_money_misses_the_optimum_and_does_not_say_optimal():
    result = solved(TRAP, method="greedy")
    assert ([name for name, area in result.plan.items() if area], result.value) == (["A", "C", "D"], 9)
    assert (result.status, solved(TRAP).value) == ("feasible", 10)


def test_the_flip_search_is_seeded():
    study = take_or_leave([(f"P{k}", 5 + k % 7, 3 + k % 11) for k in range(40)], 120)
    plans = [solved(study, method="flip", seed=seed).plan for seed in (1, 1, 2)]
    assert plans[0] == plans[1] != plans[2]


def test_horowitz_sahni_out_of_time_keeps_its_plan_and_bound():
    result = solved(
        take_or_leave([(f"P{k}", 2 * (500 + k), 2 * (500 + k)) for k in range(90)] + [("X", 3, 1)], 40_001),
        method="horowitz-sahni",
        time_limit=0,
    )
    assert (result.status, result.bound) == ("feasible", 40_001)
    assert result.value > 38_000


@pytest.mark.parametrize("method", ["horowitz-sahni", "flip"])
def test_other_studies_are_refused(method):
    with pytest.raises(MethodError, match="take-or-leave"):
        solved(university(), method=method)
