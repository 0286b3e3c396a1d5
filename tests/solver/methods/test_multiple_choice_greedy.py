"""The yardstick of BISSA's paper."""

import pytest

from solver.solve import solve
from tests.support.sets import oracle_of, problem_of, random_sets, random_variants
from tests.support.studies import solved

METHOD = "multiple-choice-greedy"


@pytest.mark.parametrize(
    ("budget", "value", "bound"),
    [(1, 0, 3), (5, 6, 13), (6, 16, 16), (7, 16, 17), (10, 22, 22), (11, 23, 23), (99, 23, 23)],
)
def test_it_climbs_the_hulls_up_to_the_first_upgrade_that_does_not_fit(budget, value, bound):
    # The upgrades are 6 for 2, 10 for 4, 6 for 4 and 1 for 1. (3, 7) is under its hull, and (9, 5) dominated.
    sets = [[(0, 0), (6, 12), (3, 7), (2, 6), (9, 5)], [(0, 0), (4, 10)], [(0, 0), (1, 1)]]
    result = solve(problem_of(sets, budget), method=METHOD)
    assert (result.value, result.bound) == (value, bound)


def test_ratios_that_floats_cannot_tell_apart_are_ranked_exactly():
    big = 10**17
    sets = [[(0, 0), (big + 1, big + 2)], [(0, 0), (big, big + 1)]]
    assert solve(problem_of(sets, big), method=METHOD).value == big + 1


@pytest.mark.parametrize("seed", range(60))
def test_bissa_is_never_behind_it(seed):
    problem = problem_of(*random_sets(seed))
    greedy, bissa, best = (solve(problem, method=method) for method in (METHOD, "bissa", "auto"))
    assert greedy.value <= bissa.value <= best.value <= bissa.bound <= greedy.bound


@pytest.mark.parametrize("seed", range(60))
def test_it_takes_variants(seed):
    oracle, result = oracle_of(study := random_variants(seed)), solved(study, method=METHOD)
    if ranking := oracle.ranking():
        assert not oracle.broken(result.plan)
        assert result.value <= ranking[0][0] <= result.bound
    else:
        assert result.status == "infeasible"
