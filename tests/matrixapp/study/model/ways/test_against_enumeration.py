import pytest
from msgspec.structs import replace

from matrixapp.questions.alternatives import WhatElse
from matrixapp.questions.frontier import WhatMoreBuys
from matrixapp.questions.risk import WhatCautionCosts
from matrixapp.questions.why import WhatIf
from matrixapp.study.answer import result_of
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.exchange import check_output, export
from matrixapp.study.model.options import Options
from matrixapp.study.model.totals import Totals
from tests.support.acting import acting_study, as_fractions
from tests.support.glpk import run_gmpl
from tests.support.playing import Playing
from tests.support.questions import ask
from tests.support.studies import solved


def totals(plan):
    return (plan["value"], plan["cost"]) if isinstance(plan, dict) else (plan.value, plan.cost)


def fields(study, plan):
    return as_fractions({"value": plan.value, "cost": plan.cost, **plan.fields(Options(study))})


@pytest.mark.parametrize("seed", range(250))
def test_the_plan_is_the_cheapest_of_the_best(seed):
    study = acting_study(seed)
    truth, result = Playing(study), solved(study, thorough=True)
    assert result.status == ("optimal" if truth.sound else "infeasible")
    if truth.sound:
        assert truth.has(as_fractions(result))
        assert totals(result) == totals(truth.sound[0])
        compiled = Compiled(study)
        assert (
            compiled.problem.cost[result_of(compiled, result).choice].sum()
            == result_of(compiled, result).cost
        )
    else:
        assert (result.steps, result.positions) == (None, None)


@pytest.mark.parametrize("seed", range(300, 340))
def test_the_frontier_has_every_step(seed):
    study = replace(acting_study(seed), confidence=None)
    truth, wanted = Playing(replace(study, limits=study.limits[1:])), []
    for value, cost in map(totals, truth.sound):
        if not wanted or cost < wanted[0][0]:
            wanted.insert(0, (cost, value))
    found = ask(study, WhatMoreBuys("Budget"))
    assert found.exact
    assert [(point.used, point.plan.value) for point in found.points] == wanted
    assert all(truth.has(fields(study, point.plan)) for point in found.points)


@pytest.mark.parametrize("seed", range(400, 440))
def test_alternatives_differ_in_some_objects_area(seed):
    study = acting_study(seed)
    truth, best = Playing(study), {}
    for plan in truth.sound:
        best.setdefault(tuple(plan["plan"].values()), totals(plan))
    found = ask(study, WhatElse(4))
    assert list(map(totals, found.plans)) == list(best.values())[:4]
    assert len({plan.key for plan in found.plans}) == len(found.plans)
    assert all(truth.has(fields(study, plan)) for plan in found.plans)


@pytest.mark.parametrize("seed", range(500, 520))
@pytest.mark.parametrize("must", [True, False])
def test_why_counts_every_way_to_an_area(seed, must):
    study = acting_study(seed)
    truth = Playing(study)
    for area in study.areas:
        wanted = [each["value"] for each in truth.sound if (each["plan"]["P"] == area.name) == must]
        found = ask(study, WhatIf("P", area.name, must))
        assert (found.plan and found.plan.value) == (wanted[0] if wanted else None)


@pytest.mark.parametrize("seed", range(600, 612))
def test_the_same_ways_serve_every_confidence(seed):
    study = acting_study(seed)
    for level in ask(study, WhatCautionCosts()).levels[::5]:
        sound = Playing(replace(study, confidence=level.confidence)).sound
        assert level.value == (sound[0]["value"] if sound else None)


@pytest.mark.parametrize("seed", range(700, 760))
def test_places_alone_are_given_the_actions_that_keep_the_limits(seed):
    study = acting_study(seed)
    truth = Playing(study)
    for plan in truth.sound[:: len(truth.sound) // 3 + 1]:
        own = Totals(Compiled(study), plan["plan"])
        assert not own.faults
        assert own.value == next(each["value"] for each in truth.sound if each["plan"] == plan["plan"])
        assert own.played.value == own.value


@pytest.mark.parametrize("seed", range(800, 830))
def test_glpk_finds_the_same_value_and_its_steps_come_back(seed, tmp_path):
    study = acting_study(seed)
    truth = Playing(study)
    for output in run_gmpl(export(study, "gmpl"), tmp_path):
        result = check_output(study, output)
        assert result.value == (truth.sound[0]["value"] if truth.sound else None)
        assert result.plan is None or truth.has(as_fractions(result))
