"""BISSA against the paper's literal scan of ties, and on lists with variants."""

import random
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest

from matrixapp.study.schema import Limit
from solver.arrays import integers, starts_of
from solver.methods import tied_plans
from solver.problem import Problem, Rows
from solver.result import MethodError
from solver.solve import solve
from tests.support.oracle import Oracle
from tests.support.sets import oracle_of, problem_of, random_sets, random_variants, sets_of, with_variants
from tests.support.studies import random_study, solved, take_or_leave


def scanned(sets, budget):
    """The highest value that fits among all plans on the hull's edge over the budget."""
    plans = {tuple(map(sum, zip(*plan, strict=True))) for plan in product(*sets)}
    fitting = [(cost, value) for cost, value in plans if cost <= budget]
    if max(value for _, value in fitting) == max(value for _, value in plans):
        return max(value for _, value in fitting)
    pairs = (pair for items in sets for pair in combinations(sorted(items), 2))
    for slope in sorted({Fraction(b[1] - a[1], b[0] - a[0]) for a, b in pairs if a[0] < b[0]}, reverse=True):
        top = max(value - slope * cost for cost, value in plans)
        tied = [(cost, value) for cost, value in plans if value - slope * cost == top]
        if max(tied)[0] > budget:
            return max(value for cost, value in tied if cost <= budget)
    raise AssertionError("No edge spans the budget.")


@pytest.mark.parametrize("seed", range(150))
def test_it_breaks_ties_as_the_scan_does(seed):
    sets, budget = random_sets(seed)
    assert solve(problem_of(sets, budget), method="bissa").value == scanned(sets, budget)


def test_two_small_items_beat_the_large_one_that_ties_with_them():
    result = solved(take_or_leave([("A", 6, 6), ("B", 5, 5), ("C", 5, 5)], 10), method="bissa")
    assert (result.status, result.value) == ("optimal", 10)


def hidden_fill(count, digits):
    """Every plan ties, and one of them spends the budget exactly."""
    draw = random.Random(count)
    costs = [draw.randrange(10 ** (digits - 1), 10**digits) for _ in range(count)]
    return [[(0, 0), (cost, cost)] for cost in costs], sum(draw.sample(costs, count // 2))


@pytest.mark.parametrize(("count", "digits"), [(32, 13), (20, 25), (3000, 7)])
def test_it_finds_the_exact_fill_among_more_ties_than_a_scan_could_list(count, digits):
    sets, budget = hidden_fill(count, digits)
    assert solve(problem_of(sets, budget), method="bissa").value == budget


@pytest.mark.parametrize(("name", "most"), [("MOST_SUMS", 64), ("TICKS", 1)])
def test_beyond_its_allowance_it_keeps_a_plan_and_claims_no_proof(monkeypatch, name, most):
    monkeypatch.setattr(tied_plans, name, most)
    sets, budget = hidden_fill(32, 13)
    result = solve(problem_of(sets, budget), method="bissa")
    assert (result.status, result.bound) == ("feasible", budget)
    assert result.value > 0.99 * budget


def test_the_default_method_does_not_pay_for_the_ties(monkeypatch):
    monkeypatch.delattr(tied_plans, "_fill")
    assert solved(take_or_leave([("A", 6, 6), ("B", 5, 5), ("C", 5, 5)], 10)).value == 10


@pytest.mark.parametrize("seed", range(120))
def test_a_projects_variants_are_one_set(seed):
    study = random_variants(seed)
    oracle, result = oracle_of(study), solved(study, method="bissa")
    if not (ranking := oracle.ranking()):
        assert result.status == "infeasible"
        return
    assert not oracle.broken(result.plan)
    assert result.value == scanned(sets_of(study), study.limits[0].max)
    assert ranking[0][0] <= result.bound


@pytest.mark.parametrize("method", ["bissa", "multiple-choice-greedy"])
def test_any_study_is_refused_or_given_a_true_bracket(method):
    taken = 0
    for study in map(random_study, range(200)):
        try:
            result = solved(study, method=method)
        except MethodError:
            continue
        taken, ranking = taken + 1, Oracle(study).ranking()
        assert result.value <= ranking[0][0] <= result.bound if ranking else result.status == "infeasible"
    assert taken > 10


def test_a_budget_of_one_for_costs_of_one_is_still_the_budget():
    study = with_variants([("A1", 1, 2), ("A2", 1, 3), ("B1", 1, 4), ("B2", 1, 1)], 1)
    assert solved(study, method="bissa").value == 4


@pytest.mark.parametrize(
    "limit",
    [
        Limit("Two of each", "count", max=2, per="project"),
        Limit("Overlapping", "count", max=1, objects=["A1", "B1"]),
        Limit("Across sets", "count", min=1, objects=["A1", "B1"]),
    ],
    ids=lambda limit: limit.name,
)
def test_a_further_limit_is_refused(limit):
    study = with_variants([("A1", 3, 6), ("A2", 5, 9), ("B1", 2, 5), ("B2", 5, 10)], 10)
    study.limits.append(limit)
    with pytest.raises(MethodError, match="only variants that exclude one another"):
        solved(study, method="bissa")


def test_two_sets_that_share_an_object_by_different_options_are_refused():
    amounts = integers([0, 2, 2, 0, 2, 0, 2])
    rows = [Rows.single(np.isin(range(7), pair).astype(np.int64), 1) for pair in ([1, 4], [2, 6])]
    problem = Problem(starts_of([3, 2, 2]), amounts, amounts, Rows.stack([Rows.single(amounts, 5), *rows]))
    with pytest.raises(MethodError):
        solve(problem, method="bissa")
