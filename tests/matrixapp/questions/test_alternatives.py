"""Alternatives that differ from one another in several objects."""

import zlib

import pytest

from matrixapp.questions.alternatives import WhatElse
from matrixapp.questions.catalogue import unpacked_finding, written
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from solver.analysis.alternatives import _neighbour
from solver.methods import auto
from solver.solve import solve
from solver.verify import broken_rows
from tests.support.oracle import Oracle
from tests.support.questions import ask
from tests.support.studies import portfolio, random_study, take_or_leave

THREE = take_or_leave([("A", 1, 4), ("B", 1, 2), ("C", 1, 1)], 3)


@pytest.mark.parametrize("seed", range(45))
def test_each_is_the_best_and_cheapest_that_differs_from_all_before(monkeypatch, seed):
    if seed % 5 == 1:
        monkeypatch.setattr(auto, "PLAIN_OPTIONS", 0)
    study, differ = random_study(seed, extreme=seed % 5 == 2), 2 + seed % 3
    oracle, found = Oracle(study), ask(study, WhatElse(4, differ), solved=seed % 2)
    left = [plan for plan in oracle.plans() if not oracle.broken(plan)]
    for each in found.plans:
        plan = each.named(Options(study))
        assert plan in left
        assert (each.value, -each.cost) == max(
            (oracle.total("value", p), -oracle.total("cost", p)) for p in left
        )
        left = [other for other in left if sum(other[name] != plan[name] for name in plan) >= differ]
    assert found.exact
    assert found.exhausted == (not left)
    assert len(found.plans) == 4 or not left
    assert found.more_tie == any(oracle.total("value", plan) == found.plans[-1].value for plan in left)


@pytest.mark.parametrize(
    ("top", "differ", "values", "verdict"),
    [
        (1, 2, [7], "Proven best"),
        (2, 2, [7, 4], "Proven: each is the best that differs that much"),
        (5, 3, [7, 0], "Proven: no other plan differs that much from each of these"),
        (5, 4, [7], "Proven: no other plan differs that much from this one"),
        (5, 10**30, [7], "Proven: no other plan differs that much from this one"),
    ],
)
def test_the_verdict_claims_nothing_about_nearer_plans(top, differ, values, verdict):
    found = ask(THREE, WhatElse(top, differ))
    assert ([plan.value for plan in found.plans], found.verdict) == (values, verdict)


def test_the_next_search_starts_from_a_plan_that_is_far_enough():
    problem = Compiled(portfolio(30, areas=5, groups=2)).problem
    best = solve(problem).choice
    start = _neighbour(problem, best, 4)
    assert (start != best).sum() == 4
    assert not len(broken_rows(problem, start))


def test_an_inquiry_of_the_last_release_is_still_found_and_read():
    assert written(WhatElse(5)) == '{"type":"WhatElse","top":5}'
    plan = b'{"value":7,"cost":3,"proven":true,"ends":""}'
    stored = b'{"type":"Alternatives","plans":[%s],"following":null,"exhausted":true,"exact":true}' % plan
    assert unpacked_finding(zlib.compress(stored)).verdict == "Proven: there is no other plan"
