import pytest
from msgspec.structs import replace

from matrixapp.study.answer import played_plan, result_of
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.exchange import check_output, export
from matrixapp.study.model.routes.stepping import choice_of
from matrixapp.study.model.totals import Totals
from matrixapp.study.schema import Step
from solver.verify import broken_rows
from tests.support.acting import as_fractions
from tests.support.glpk import run_gmpl
from tests.support.studies import solved
from tests.support.timing import Timing, small_study


@pytest.mark.parametrize("seed", range(160))
def test_the_roadmap_is_the_cheapest_of_the_best(seed):
    study = small_study(seed)
    truth, result = Timing(study), solved(study, thorough=True)
    assert result.status == ("optimal" if truth.sound else "infeasible")
    if not truth.sound:
        assert (result.steps, result.roadmap, result.do_nothing_value) == (None, None, None)
        return
    assert truth.has(as_fractions(result))
    assert (result.value, result.cost) == (truth.sound[0]["value"], truth.sound[0]["cost"])
    assert result.do_nothing_value == truth.do_nothing_value
    compiled = Compiled(study)
    again = result_of(compiled, result)
    assert compiled.problem.cost[again.choice].sum() == again.cost
    roadmap = played_plan(compiled.options, result).roadmap
    assert [sum(as_fractions(cash)) for cash in roadmap.cash] == as_fractions(roadmap.costs)


@pytest.mark.parametrize("seed", range(300, 330))
def test_every_sound_roadmap_is_a_plan_of_the_problem(seed):
    study = small_study(seed)
    truth, compiled = Timing(study), Compiled(study)
    for plan in truth.sound[:: len(truth.sound) // 8 + 1]:
        choice = choice_of(compiled.options.routes, [Step(**step) for step in plan["steps"]])
        assert not len(broken_rows(compiled.problem, choice))
        assert compiled.problem.value[choice].sum() == plan["value"] * 10**compiled.value_places


@pytest.mark.parametrize("seed", range(400, 415))
def test_places_alone_are_given_steps_that_keep_the_limits(seed):
    study = small_study(seed)
    truth = Timing(study)
    for plan in truth.sound[:: len(truth.sound) // 2 + 1]:
        own = Totals(Compiled(study), plan["plan"])
        assert not own.faults
        assert own.played.places == plan["plan"]


@pytest.mark.parametrize("seed", range(500, 530))
def test_of_equal_roadmaps_the_accepted_one_is_kept(seed):
    study = small_study(seed)
    sound = Timing(study).sound
    equal = [each for each in sound if (each["value"], each["cost"]) == (sound[0]["value"], sound[0]["cost"])]
    for plan in equal[-2:]:
        accepted = [Step(**step) for step in plan["steps"]]
        result = solved(replace(study, accepted=accepted), thorough=True)
        assert sorted(map(repr, result.steps)) == sorted(map(repr, accepted))


@pytest.mark.parametrize("seed", range(600, 615))
def test_glpk_finds_the_same_value_and_its_steps_come_back(seed, tmp_path):
    study = small_study(seed)
    truth = Timing(study)
    for output in run_gmpl(export(study, "gmpl"), tmp_path):
        result = check_output(study, output)
        assert result.value == (truth.sound[0]["value"] if truth.sound else None)
        assert result.plan is None or truth.has(as_fractions(result))
