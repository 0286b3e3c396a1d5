"""Questions about seeded random studies with periods, against the list of all their plans."""

from decimal import Decimal

import msgspec
import pytest
from msgspec.structs import replace

from matrixapp.questions.alternatives import WhatElse
from matrixapp.questions.bets import HowFarRanksHold
from matrixapp.questions.frontier import WhatMoreBuys
from matrixapp.questions.loosening import HowToRepair, WhatHoldsBack
from matrixapp.questions.repair_wording import repair_fields
from matrixapp.questions.risk import WhatCautionCosts
from matrixapp.questions.sooner import WhyNotSooner, pin_at
from matrixapp.questions.why import WhatIf
from matrixapp.study.answer import played_plan
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.model.totals import Totals
from matrixapp.study.numbers.exact import EXACT, unscaled
from tests.support.questions import ask
from tests.support.studies import solved
from tests.support.timing import Timing, small_study

HAIR, PLENTY = Decimal("1e-9"), 10**24


pytestmark = pytest.mark.parametrize("seed", range(16))


@pytest.fixture
def study(seed):
    return small_study(seed)


def best(study):
    plans = Timing(study).sound
    return (plans[0]["value"], plans[0]["cost"]) if plans else None


def best_value(study):
    return (best(study) or [None])[0]


def totals(plan):
    return plan and (plan.value, plan.cost)


def with_bound(study, name, side, number, period=None):
    """Without a period, the number is that of each."""
    limit = next(each for each in study.limits if each.name == name)
    if isinstance(given := getattr(limit, side), dict) and not isinstance(number, dict):
        number = given | dict.fromkeys([period] if period else given, number)
    changed = replace(limit, enabled=True, **{side: number})
    return replace(study, limits=[changed if each is limit else each for each in study.limits])


def loosened(study, found, less=0):
    """By so much `less` than was found."""
    if found.side in ("limit", "rule"):
        kind = f"{found.side}s"
        return replace(study, **{kind: [each for each in getattr(study, kind) if each.name != found.name]})
    back = less if found.side == "min" else -less
    by_period = {period: EXACT.add(number, back) for period, number in found.by_period.items()}
    new = by_period or EXACT.add(found.new, back)
    return with_bound(study, found.name, found.side, new, found.period)


def fineness(study, found):
    """Less than any difference in its number that counts. A shift of running totals is rounded."""
    carries_over = any(each.carry_over for each in study.limits if each.name == found.name)
    return Decimal(1) if found.by_period and carries_over else HAIR


def test_the_frontier_of_each_number(study):
    for limit in [each for each in study.limits if each.max is not None][:2]:
        for period in [None, *(list(limit.max)[-2:] if isinstance(limit.max, dict) else ())]:
            question = WhatMoreBuys(limit.name, period=period or msgspec.UNSET)
            found, below = ask(study, question), None
            assert found.exact
            unit = unscaled(1, question.dial(Compiled(study)).places)
            less = unit if limit.carry_over and period is None else HAIR
            for point in found.points:
                assert best(with_bound(study, limit.name, "max", point.used, period)) == totals(point.plan)
                just_below = with_bound(study, limit.name, "max", EXACT.subtract(point.used, less), period)
                assert best_value(just_below) == below or not (below or point.used)  # or it counts nothing
                below = point.plan.value
            assert best_value(with_bound(study, limit.name, "max", PLENTY, period)) == below


def test_each_loosening_is_the_least_that_gains(study):
    if (usual := best_value(study)) is None:
        return
    found = ask(study, WhatHoldsBack())
    assert found.exact
    for each in found.binding:
        assert best(loosened(study, each)) == totals(each.plan)
        assert each.plan.value > usual
        if each.side != "rule":
            assert best_value(loosened(study, each, fineness(study, each))) == usual
    for name in found.harmless:
        for limit in (each for each in study.limits if each.name == name and each.max is not None):
            assert best_value(with_bound(study, name, "max", PLENTY)) == usual, limit


def tightened(study):
    """With a budget that is short of the best plan's in each period, and often of every plan's."""
    plans = Timing(study).sound
    if not plans:
        return study
    periods = [each["period"] for each in plans[0]["roadmap"]]
    least = {name: min(plan["roadmap"][t]["cost"] for plan in plans) for t, name in enumerate(periods)}
    short = {
        name: cost - 1 if t % 2 == len(plans) % 2 else cost for t, (name, cost) in enumerate(least.items())
    }
    budget = replace(
        study.limits[0], min=None, max={name: Decimal(str(float(n))) for name, n in short.items()}
    )
    return replace(study, limits=[budget, *study.limits[1:]])


def test_each_repair_is_the_least_that_gives_a_plan(study):
    study = tightened(study)
    found = ask(study, HowToRepair())
    assert found.exact
    assert found.needless == (best(study) is not None)
    for each in found.loosenings:
        if each.plan and each.partial:
            assert best(loosened(study, each)) is None
        elif each.plan:
            assert best(loosened(study, each)) == totals(each.plan)
            if each.side in ("min", "max"):
                assert best(loosened(study, each, fineness(study, each))) is None


def test_the_best_plans_that_differ_in_some_period(study):
    trails = {}
    for plan in Timing(study).sound:
        trails.setdefault(str([each["plan"] for each in plan["roadmap"]]), (plan["value"], plan["cost"]))
    found = ask(study, WhatElse(5))
    assert found.exact
    assert list(map(totals, found.plans)) == list(trails.values())[:5]
    assert len({plan.key for plan in found.plans}) == len(found.plans)


def test_forcing_and_forbidding_where_an_object_ends(study):
    plans = Timing(study).sound
    for area in [area.name for area in study.areas[:2]] + [None]:
        for must in (True, False):
            question = WhatIf("P", area, must)
            meeting = [(p["value"], p["cost"]) for p in plans if (p["plan"]["P"] == area) == must]
            assert totals(ask(study, question).plan) == next(iter(meeting), None)
            assert best(replace(study, limits=[*study.limits, question.pinned(study)])) == next(
                iter(meeting), None
            )


def test_each_earlier_start(study):
    played = played_plan(Options(study), solved(study))
    for task in played.roadmap.tasks if played else ():
        found = ask(study, WhyNotSooner.about(study, task))
        assert found.exact
        assert [start.period for start in found.starts] == study.period_names()[: task.start][::-1]
        for start in found.starts:
            pin = pin_at(played, task, study.period_names().index(start.period)).limit("Pin")
            if start.earliest is not None:
                assert start.period < start.earliest
                continue
            assert totals(start.outcome.plan) == best(replace(study, limits=[*study.limits, pin]))
            if start.outcome.impossible:
                limits = [each for each in study.limits if each.name in start.outcome.limits]
                rules = [each for each in study.rules if each.name in start.outcome.rules]
                assert best(replace(study, limits=[*limits, pin], rules=rules)) is None


def test_the_fewest_must_haves_to_give_up(study):
    def needing(names):
        return replace(study, objects=[replace(each, required=each.name in names) for each in study.objects])

    study = tightened(replace(needing(()), withdrawal=True))
    names = {each.name for each in study.objects}
    plans = Timing(study).sound
    outside = [frozenset(name for name in names if plan["plan"][name] is None) for plan in plans]
    fewest = {each for each in outside if len(each) == min(map(len, outside))} - {frozenset()}
    found = ask(needing(names), HowToRepair())
    whole = [each for each in found.waivers if not each.partial]
    assert sorted(sorted(each.names) for each in whole) == sorted(map(sorted, fewest))
    for each in whole:
        assert totals(each.plan) == best(needing(names - set(each.names)))
    assert len(repair_fields(Options(needing(names)), found)["repairs"]) == found.helps


def steps_of(plan):
    return sorted(str(sorted(step.items())) for step in plan)


def test_the_plan_stays_best_just_within_each_ranks_range(study):
    study = replace(study, limits=[each for each in study.limits if each.measure != "value"])
    if (usual := solved(study)).plan is None:
        return

    def is_best_at(name, rank):
        areas = [replace(each, value=rank) if each.name == name else each for each in study.areas]
        plans = Timing(replace(study, areas=areas)).sound
        leaders = [steps_of(each["steps"]) for each in plans if each["value"] == plans[0]["value"]]
        return steps_of(msgspec.to_builtins(usual.steps)) in leaders

    for found in ask(study, HowFarRanksHold()).ranges[:2]:
        for end, sign in ((found.low, -1), (found.high, 1)):
            assert is_best_at(found.area, sign * PLENTY if end is None else end)
            assert end is None or not is_best_at(found.area, EXACT.add(end, sign * Decimal("0.0001")))


def test_what_caution_costs(study):
    for level in ask(study, WhatCautionCosts()).levels[::5]:
        assert level.proven
        assert (level.value, level.cost) == (
            best(replace(study, confidence=level.confidence)) or (None, None)
        )


def test_my_plan_is_given_a_timing_that_keeps_the_limits(study):
    plans = Timing(study).sound
    for plan in plans[:1] + plans[-1:]:
        mine = Totals(Compiled(study), plan["plan"])
        assert (mine.faults, mine.played.places) == ([], plan["plan"])
        steps = steps_of(msgspec.to_builtins(mine.played.steps))
        assert [(p["value"], p["cost"]) for p in plans if steps_of(p["steps"]) == steps] == [totals(mine)]
