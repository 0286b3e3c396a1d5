"""The nearest best plan, with prices and without, against every plan there is."""

import itertools

import numpy as np
import pytest

from solver.analysis import resolving
from solver.analysis.nearest import nearest_best
from solver.arrays import starts_of
from solver.clock import Clock
from solver.problem import Problem, Rows
from solver.result import Status
from tests.support.problems import best_of, random_problem


def tied_problem(draw):
    """Its numbers are small, so that many plans are equally good. A row may be a minimum."""
    starts = starts_of(draw.integers(1, 4, draw.integers(1, 10)))
    count, objects = int(starts[-1]), len(starts) - 1
    signs = draw.choice([1, 1, -1], draw.integers(1, 4)).tolist()
    rows = [Rows.single(sign * draw.integers(0, 5, count), sign * 2 * objects + 1) for sign in signs]
    return Problem(starts, draw.integers(-1, 3, count), draw.integers(-1, 2, count), Rows.stack(rows))


def merits(problem, usual, plans):
    return np.column_stack(
        [each[plans].sum(axis=1) for each in (problem.value, -problem.cost, usual)]
    ).tolist()


def best_merit(problem, usual):
    plans = np.array(list(itertools.product(*map(range, problem.starts[:-1], problem.starts[1:]))))
    for row, most in enumerate(problem.rows.most):
        plans = plans[problem.dense(row)[plans].sum(axis=1) <= most]
    return max(merits(problem, usual, plans), default=None)


@pytest.mark.parametrize("seed", range(100))
def test_any_prices_lead_to_the_nearest_best_plan(seed, monkeypatch):
    monkeypatch.setattr(resolving, "FEW_STATES", seed % 2 * 64)
    draw = np.random.default_rng(seed)
    problem = tied_problem(draw)
    usual = draw.random(problem.options) < 0.4
    truth, rows = best_merit(problem, usual), len(problem.rows)
    own = resolving.prices_for(problem, Clock())
    for prices in (np.zeros(rows), draw.random(rows), np.ones(rows) if own is None else own):
        choice = resolving.resolved(problem, usual, prices, Clock())
        assert (None if choice is None else merits(problem, usual, choice[None])[0]) == truth

    result, settled = nearest_best(problem, usual, Clock())
    assert settled
    assert result.status is (Status.OPTIMAL if truth else Status.INFEASIBLE)
    assert (truth and merits(problem, usual, result.choice[None])[0]) == truth


@pytest.mark.parametrize("obstacle", ["states", "digits"])
def test_where_prices_give_up_the_usual_search_goes_on(obstacle, monkeypatch):
    unit = 10**14 if obstacle == "digits" else 1
    monkeypatch.setattr(resolving, "MOST_STATES", 1 if obstacle == "states" else 1000)
    amounts = np.array([0, unit + 1, 0, unit + 1, 0, unit])
    problem = Problem(starts_of([2, 2, 2]), amounts, amounts, Rows.single(np.sign(amounts), 1))
    usual = problem.taken(np.array([0, 3, 4]))
    assert resolving.resolved(problem, usual, np.zeros(1), Clock()) is None
    assert nearest_best(problem, usual, Clock(), np.zeros(1)).result.choice.tolist() == [0, 3, 4]


@pytest.mark.parametrize("seed", range(60))
def test_prices_decide_close_calls_of_long_numbers_rightly(seed):
    problem = random_problem(seed, plans=500)
    usual = np.random.default_rng(seed).random(problem.options) < 0.4
    result, _ = nearest_best(problem, usual, Clock(), resolving.prices_for(problem, Clock()))
    assert (None if result.choice is None else (result.value, result.cost)) == best_of(problem)
