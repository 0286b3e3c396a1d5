"""The bound of the bins, and the search on it, against enumeration."""

import random
from itertools import product

import numpy as np
import pytest

from benchmarks.shapes import assignment
from matrixapp.study.model.compile import Compiled
from solver.clock import Clock
from solver.methods.packing.bins import Bins, find_bins
from solver.methods.packing.solving import by_packing
from solver.presolve import presolve
from solver.prices import price
from solver.result import Proof, Status
from solver.search import Search
from solver.solve import solve
from solver.verify import broken_rows
from tests.support.problems import best_of, problem_of
from tests.support.studies import study_of

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def packing_problem(seed, objects=8, bins=3):
    """A tight capacity for each area. Values may be negative or nearly equal, and other rows any sign."""
    draw = random.Random(seed)
    size = bins + draw.choice([0, 0, 1])  # with one more, an object may stay out
    area = [k % size for k in range(objects * size)]
    unit, base, top = draw.choice([1, 1, 1000]), draw.choice([0, -50, 10**9]), draw.choice([5, 40, 10**6])
    weight = [unit * draw.randint(4, 15) * (k < bins) for k in area]
    value = [(base + draw.randint(0, top)) * (k < bins) for k in area]
    rows = [
        ([each * (k == own) for each, k in zip(weight, area, strict=True)], unit * draw.randint(16, 26))
        for own in range(bins)
    ]
    for _ in range(draw.choice([0, 0, 1, 3])):
        amounts = [draw.randint(-10, 30) * draw.choice([1, 1, 10**5 + 1]) for _ in area]
        rows.append((amounts, sum(amounts) // size))
    return problem_of([size] * objects, value, weight, rows)


def plans_of(problem):
    choices = map(np.array, product(*map(range, problem.starts[:-1], problem.starts[1:])))
    return [choice for choice in choices if not len(broken_rows(problem, choice))]


@pytest.mark.parametrize("seed", range(40))
def test_any_prices_bound_every_plan_by_the_loss_of_each_of_its_options(seed):
    problem, draw = packing_problem(seed, objects=5), np.random.default_rng(seed)
    is_bin = find_bins(problem, 1.0 * (np.arange(len(problem.rows)) < 3))
    assert is_bin.tolist() == [row < 3 for row in range(len(problem.rows))]
    bins, plans = Bins(problem, is_bin, Clock()), plans_of(problem)
    for _ in range(5):
        duties = problem.value[problem.starts[:-1] + draw.integers(3, size=5)] + draw.normal(size=5)
        filling = bins.fill(duties, draw.random(len(problem.rows) - 3) * draw.choice([0, 1e-5, 1]))
        loss = bins.losses(filling)
        assert all(problem.value[plan].sum() <= filling.bound - loss[plan].max() for plan in plans)


def test_the_bins_see_room_that_no_object_can_use():
    # Two bins of 9 take one object of 5 each. The linear bound splits a third between them.
    problem = problem_of([3] * 3, [10, 10, 0] * 3, [0] * 9, [([5, 0, 0] * 3, 9), ([0, 5, 0] * 3, 9)])
    filling = Bins(problem, np.ones(2, dtype=bool), Clock()).fill(np.zeros(3), np.zeros(0))
    assert int(filling.bound) == 20 < int(price(Search(problem, Clock())).bound)


def packed(seed):
    """Whether the bins applied. If so they must settle the problem alone."""
    problem = packing_problem(seed)
    whole, truth = Search(problem, Clock()), best_of(problem)
    if not (part := presolve(problem)) or (search := part.search(whole)).done:
        return False
    if not (pricing := price(search)) or search.done:
        return False
    packing = by_packing(search, pricing, np.inf)
    if not (packing or search.done):
        return False
    assert (whole.proven, whole.proof) == (True, Proof.EXACT)
    assert (None if whole.best is None else whole.value) == (truth and truth[0])
    if packing and truth:
        assert packing.within(search.value)[search.best].all()
    return True


@pytest.mark.parametrize("first", range(0, 200, 20))
def test_the_search_by_bins_alone_agrees_with_enumeration(first):
    assert sum(packed(seed) for seed in range(first, first + 20)) >= 5


def test_a_bound_survives_being_added_to_the_far_larger_value_of_the_settled_objects():
    assert packed(4789)


def test_a_budget_for_each_area_is_proven_in_our_own_arithmetic():
    problem = Compiled(study_of(assignment(50, 6, 13))).problem
    ours, plain = solve(problem, time_limit=600), solve(problem, time_limit=600, method="ilp")
    assert (ours.status, ours.proof, ours.value) == (Status.OPTIMAL, Proof.EXACT, plain.value)
