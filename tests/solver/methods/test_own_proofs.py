"""Each of our own methods alone, against enumeration."""

import math

import numpy as np
import pytest

from solver.clock import Clock
from solver.methods import auto, enumeration, window
from solver.methods.branching import tree
from solver.methods.groups import combining, sampling
from solver.methods.groups.grouping import find_groups, grouped
from solver.methods.groups.solving import by_groups
from solver.presolve import presolve
from solver.prices import Relaxation, price
from solver.result import Proof
from solver.search import Search
from solver.solve import solve
from tests.support.problems import best_of, problem_of, random_problem


def watched(problem, gap=0.0):
    """A search, and the search of its presolved part. Every bound on the way must be true."""
    best = best_of(problem)

    def check(now):
        assert best is None or now.bound >= best[0]

    search, part = Search(problem, Clock(), gap, listener=check), presolve(problem)
    if part is None:
        search.exhaust()
    return search, search if part is None else part.search(search), best


def some_prices(search, seed):
    """The best prices, or any others: a proof must not depend on them."""
    pricing = price(search) if seed % 3 else None
    rows = search.problem.rows
    scale = float(np.abs(search.problem.value).max()) / float(np.abs(rows.amounts).max())
    return pricing or Relaxation(search.problem).at(np.random.default_rng(seed).exponential(scale, len(rows)))


def assert_settled(search, best):
    assert (search.status, search.proof) == ("optimal" if best else "infeasible", Proof.EXACT)
    assert not best or search.value == best[0]


@pytest.fixture
def no_enumeration(monkeypatch):
    monkeypatch.setattr(enumeration, "bits", lambda problem: math.inf)


@pytest.mark.parametrize("seed", range(60))
def test_meeting_in_the_middle(seed, monkeypatch):
    monkeypatch.setattr(enumeration, "PAIRS", 100)
    problem = random_problem(seed)
    search, best = Search(problem, Clock()), best_of(problem)
    enumeration.enumerate_plans(search)
    assert_settled(search, best)
    assert not best or search.cost == best[1]


@pytest.mark.parametrize("seed", range(90))
def test_branching(seed, monkeypatch, no_enumeration):
    monkeypatch.setattr(tree, "WIDTH", [20, 16_000][seed % 2])
    monkeypatch.setattr(tree, "WORTH_LEARNING", 2)
    search, inner, best = watched(random_problem(seed))
    if not inner.done:
        tree.deepen(inner, some_prices(inner, seed))
    assert_settled(search, best)


@pytest.mark.parametrize("seed", range(30))
def test_branching_that_is_cut_short_leaves_a_true_bound(seed, monkeypatch, no_enumeration):
    monkeypatch.setattr(tree, "WIDTH", 20)
    search, inner, best = watched(random_problem(seed), gap=[0, 0.1][seed % 2])
    if not inner.done:
        tree.deepen(inner, some_prices(inner, seed), ticks=2 + seed)
    assert not best or search.bound >= best[0]


def with_groups(seeds):
    parts = ((seed, presolve(random_problem(seed))) for seed in seeds)
    return [seed for seed, part in parts if part and part.problem.objects and grouped(part.problem)]


@pytest.mark.parametrize("seed", with_groups(range(150)))
def test_groups(seed, monkeypatch):
    monkeypatch.setattr(combining, "CROWDED", seed % 2 * 40)
    problem = random_problem(seed)
    search, inner, best = watched(problem)
    nudged = some_prices(inner, seed).prices + 1e-9  # groups are tried only if some row of theirs has a price
    pricing = Relaxation(inner.problem).at(nudged)
    found = by_groups(
        inner, grouped(inner.problem), pricing, lambda part, _: enumeration.enumerate_plans(part)
    )
    assert_settled(search, best)
    if best:
        kept = presolve(inner.problem, found.within(inner.value))
        assert best_of(kept.problem)[1] + cost_of_settled(inner.problem, kept) == best_of(inner.problem)[1]


def cost_of_settled(problem, part):
    return int(problem.cost[np.delete(part.settled, part.free)].sum())


def test_a_rule_does_not_break_up_departments():
    def row(*objects):
        return [int(k % 2 and k // 2 in objects) for k in range(24)], 1

    rows = [row(3, 4), row(0, 1, 2, 3), row(4, 5, 6), row(4, 5, 6, 7), row(*range(12)), row(8, 9)]
    found = find_groups(problem_of([2] * 12, [0, 1] * 12, [0] * 24, rows))
    assert found.tolist() == [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 4]


def to_the_cent(seed):
    draw = np.random.default_rng(seed)
    cost, value, staff = (draw.integers(1, top, 28) * np.tile([0, 1], 14) for top in (10**7, 10**7, 9))
    total = int(cost[draw.random(28) < 0.5].sum()) + (seed % 4 == 0)
    rows = [(cost, total), (-cost, seed % 3 * 500 - total), (staff, int(staff.sum()) * 2 // 3)]
    return problem_of([2] * 14, value, cost, rows)


@pytest.mark.parametrize("seed", range(24))
def test_a_narrow_window(seed, monkeypatch):
    monkeypatch.setattr(window, "FIRST_CHANGES", 2)
    search, inner, best = watched(to_the_cent(seed))
    if not inner.done:
        window.meet(inner, some_prices(inner, seed))
    assert_settled(search, best)


@pytest.mark.parametrize("seed", range(80))
def test_the_default_method_without_enumeration(seed, monkeypatch, no_enumeration):
    if seed % 2:
        monkeypatch.setattr("solver.methods.groups.grouping.MANY", 1)
        monkeypatch.setattr(auto, "SAMPLED_OPTIONS", 0)
        monkeypatch.setattr(sampling, "SAMPLE", 15)
    problem = random_problem(1000 + seed)
    result, best = solve(problem, time_limit=600, thorough=True), best_of(problem)
    assert result.proven
    assert (result.value, result.cost, result.cheapest) == ((*best, True) if best else (None, None, False))


@pytest.mark.parametrize("seed", range(4))
def test_a_window_is_proven_on_values_beyond_floating_point(seed):
    draw = np.random.default_rng(seed)
    cost, value = (draw.integers(top // 2, top, 28) * np.tile([0, 1], 14) for top in (10**5, 10**16))
    total = int(cost[draw.random(28) < 0.5].sum())
    search, inner, best = watched(problem_of([2] * 14, value, cost, [(cost, total), (-cost, -total)]))
    inner.clock.allowance = 2000  # the same pass over and over would use this up
    window.meet(inner, price(inner))
    assert_settled(search, best)


def test_a_least_above_the_most_has_no_plan(no_enumeration):
    cost = np.arange(100, 180) ** 2 * np.tile([0, 1], 40)
    result = solve(problem_of([2] * 40, cost, cost, [(cost, 300_000), (-cost, -300_001)]))
    assert (result.status, result.proof) == ("infeasible", Proof.EXACT)
