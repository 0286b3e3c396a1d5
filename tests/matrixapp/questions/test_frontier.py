"""A sampled frontier. The exact one is compared with enumeration in test_against_enumeration.py."""

import random
from itertools import count, pairwise

import pytest

from matrixapp.questions.frontier import WhatMoreBuys
from solver.analysis import effort
from solver.analysis.lever import Lever
from tests.support.questions import ask
from tests.support.studies import solved, take_or_leave

BUDGET = 3000


def projects():
    draw = random.Random(0)
    return [(f"P{k}", draw.randint(50, 400), draw.randint(100, 2000)) for k in range(40)]


def sample(study, points=20):
    return ask(study, WhatMoreBuys(study.limits[0].name, points)).points


def value_at(points, amount):
    return max(point.plan.value for point in points if point.used <= amount)


def widest_share(amounts):
    return max(high - low for low, high in pairwise(amounts)) / (amounts[-1] - amounts[0])


@pytest.mark.parametrize("points", [20, 60])
def test_a_sample_has_the_best_plans_at_the_limit_and_around_it(points):
    found = sample(take_or_leave(projects(), BUDGET), points)
    assert len(found) == points
    for amount in (2700, 3000, 3300, 4500):
        assert value_at(found, amount) == solved(take_or_leave(projects(), amount)).value


@pytest.mark.parametrize("starved", range(4, 10))
def test_a_probe_that_gets_no_time_leaves_no_false_flat_stretch(monkeypatch, starved):
    solve, calls = effort.solve, count(1)

    def sometimes_starved(problem, *, time_limit, **settings):
        return solve(problem, time_limit=0 if next(calls) == starved else time_limit, **settings)

    study = take_or_leave(projects(), BUDGET)
    undisturbed = [(point.used, point.plan.value) for point in sample(study)]
    monkeypatch.setattr(effort, "solve", sometimes_starved)
    assert [(point.used, point.plan.value) for point in sample(study)] == undisturbed


def test_a_sample_stays_even_above_a_stretch_that_is_truly_flat():
    # From 12,000 on, the large project takes the place of small ones, which then come back one by one.
    study = take_or_leave([("Large", 12_000, 100_000), *projects()], 100)
    above = [point.used for point in sample(study, 30) if point.used >= 12_000]
    assert widest_share(above) < 0.3


def test_a_sample_reaches_down_to_the_plan_when_the_least_amount_is_not_found(monkeypatch):
    monkeypatch.setattr(Lever, "least", lambda self, problem, start, clock: (start, False))
    study = take_or_leave(projects(), BUDGET)
    found = ask(study, WhatMoreBuys(study.limits[0].name, 20), seconds=2).points
    assert value_at(found, BUDGET) == solved(study).value
