"""Each analysis of seeded random studies, against the list of all their plans."""

import random
from fractions import Fraction

import pytest
from msgspec.structs import replace

from matrixapp.questions.alternatives import WhatElse
from matrixapp.questions.frontier import WhatMoreBuys
from matrixapp.questions.loosening import HowToRepair, WhatHoldsBack
from matrixapp.questions.why import KeepThese, WhatIf
from matrixapp.study.answer import answer
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from solver.methods import auto
from solver.watch import Watched
from tests.support.oracle import Oracle
from tests.support.questions import ask, states
from tests.support.studies import random_study

SEEDS = range(60)


@pytest.fixture(params=SEEDS)
def study(request, monkeypatch):
    """A third have extreme amounts, and a third take the path of large studies."""
    if request.param % 3 == 1:
        monkeypatch.setattr(auto, "PLAIN_OPTIONS", 0)
    return random_study(request.param, extreme=request.param % 3 == 2)


def with_limit(study, name, **changed):
    return replace(study, limits=[replace(e, **changed) if e.name == name else e for e in study.limits])


def kept_plans(study):
    oracle = Oracle(study)
    return [plan for plan in oracle.plans() if not oracle.broken(plan)]


def totals(study, plan):
    """The exact totals of a found plan, which must keep the study's limits."""
    oracle, named = Oracle(study), plan.named(Options(study))
    assert all(oracle.may(*place) for place in named.items())
    assert not oracle.broken(named)
    assert (oracle.total("value", named), oracle.total("cost", named)) == (plan.value, plan.cost)
    return plan.value, plan.cost


def amounts(study, name, side):
    """(the loosest bound that it needs, value) of each plan that keeps all but that side of the limit."""
    oracle = Oracle(study)
    limit = next(each for each in oracle.data["limits"] if each["name"] == name)
    sign, found = (1 if side == "max" else -1), []
    for plan in kept_plans(with_limit(study, name, enabled=True, **{side: None})):
        needed = max((sign * total for total in oracle.sums(limit, plan).values()), default=0)
        found.append((sign * needed, oracle.total("value", plan)))
    return sorted(found, key=lambda each: (sign * each[0], -each[1]))


def without(study, names):
    kept = {kind: [e for e in getattr(study, kind) if e.name not in names] for kind in ("limits", "rules")}
    return replace(study, **kept)


def loosened(study, loosening):
    if loosening.side in ("min", "max"):
        return with_limit(study, loosening.name, **{loosening.side: loosening.new})
    return without(study, [loosening.name])


def assert_is_minimal_conflict(broken, names):
    assert all(each & set(names) for each in broken)
    for name in names:
        assert not all(each & (set(names) - {name}) for each in broken)


def test_the_frontier_of_each_upper_limit(study):
    for limit in (each for each in study.limits if each.max is not None):
        wanted = []
        for used, value in amounts(study, limit.name, "max"):
            if not wanted or value > wanted[-1][1]:
                wanted.append((used, value))
        *before, found = states(study, WhatMoreBuys(limit.name))
        assert found.exact
        assert not any(each.exact for each in before)
        assert [(point.used, point.plan.value) for point in found.points] == wanted
        for point in found.points:
            there = with_limit(study, limit.name, enabled=True, max=point.used)
            assert totals(there, point.plan) == Oracle(there).ranking()[0]


def test_the_best_distinct_plans(study):
    ranking, found = Oracle(study).ranking(), ask(study, WhatElse(6), solved=False)
    assert found.exact
    assert [totals(study, plan) for plan in found.plans] == ranking[:6]
    assert len({plan.ends for plan in found.plans}) == len(found.plans)
    assert found.exhausted == (len(ranking) <= 6)
    assert found.more_tie == (len(ranking) > 6 and ranking[6][0] == ranking[5][0])


def test_the_least_loosening_that_gains(study):
    if not (ranking := Oracle(study).ranking()):
        assert ask(study, WhatHoldsBack()).loosenings == []
        return
    found = ask(study, WhatHoldsBack())
    assert found.exact
    assert len(found.loosenings) == len(Compiled(study).blocks)
    for loosening in found.loosenings:
        if loosening.side == "rule":
            value = Oracle(without(study, [loosening.name])).ranking()[0][0]
            better = [(None, value)] if value > ranking[0][0] else []
        else:
            better = [
                each for each in amounts(study, loosening.name, loosening.side) if each[1] > ranking[0][0]
            ]
        assert ([(loosening.new, loosening.plan.value)] if loosening.plan else []) == better[:1]
        if loosening.plan:
            totals(loosened(study, loosening), loosening.plan)


def test_forcing_and_forbidding(study):
    draw, oracle = random.Random(study.name), Oracle(study)
    for _ in range(4):
        name, area = draw.choice(study.objects).name, draw.choice([*oracle.ranks, None])
        question = WhatIf(name, area, must=draw.random() < 0.6)
        found, pinned = ask(study, question), replace(study, limits=[*study.limits, question.pinned(study)])
        meeting = [plan for plan in oracle.plans() if (plan[name] == area) == question.must]
        assert kept_plans(pinned) == [plan for plan in meeting if not oracle.broken(plan)]
        assert found.exact
        assert ([totals(pinned, found.plan)] if found.plan else []) == Oracle(pinned).ranking()[:1]
        assert found.impossible == (found.plan is None)
        if found.impossible:
            assert_is_minimal_conflict([oracle.broken(plan) for plan in meeting], found.limits + found.rules)


def test_completing_a_plan(study):
    draw, oracle = random.Random(study.name), Oracle(study)
    kept = list(draw.choice(oracle.plans() or [{}]).items())[:2]
    found = ask(study, KeepThese(tuple(kept)))
    meeting = [plan for plan in kept_plans(study) if set(kept) <= plan.items()]
    best = max(((oracle.total("value", p), -oracle.total("cost", p)) for p in meeting), default=None)
    assert best == (found.plan and (found.plan.value, -found.plan.cost))
    assert found.plan is None or found.plan.named(Options(study)) in meeting


STUCK = [seed for seed in range(260) if not Oracle(random_study(seed, objects=4)).ranking()]


@pytest.mark.parametrize("seed", STUCK)
def test_a_conflict_has_none_to_spare_and_each_repair_is_the_least(seed):
    study = random_study(seed, objects=4)
    oracle, compiled = Oracle(study), Compiled(study)
    result = answer(compiled, Watched(compiled.problem, time_limit=600, groups=compiled.row_sets).wait())
    assert result.conflict_minimal
    assert_is_minimal_conflict([oracle.broken(plan) for plan in oracle.plans()], result.conflict)
    assert bool(result.stranded) == (not oracle.plans())

    found = ask(study, HowToRepair())
    assert found.exact
    assert found.limits + found.rules == result.conflict == list({e.name: 0 for e in found.loosenings})
    others = {each.name for each in [*study.limits, *study.rules]} - set(result.conflict)
    for loosening in found.loosenings:
        assert loosening.partial == (not kept_plans(without(study, [loosening.name])))
        scope = without(study, others) if loosening.partial else study
        assert (
            totals(loosened(scope, loosening), loosening.plan)
            == Oracle(loosened(scope, loosening)).ranking()[0]
        )
        if loosening.side in ("min", "max"):
            assert Fraction(loosening.new) == amounts(scope, loosening.name, loosening.side)[0][0]
