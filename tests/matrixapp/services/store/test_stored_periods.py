import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from msgspec.structs import replace

from matrixapp import models
from matrixapp.services import limits
from matrixapp.services.grids.cells import Edit
from matrixapp.services.grids.moves import edit_moves
from matrixapp.services.grids.words import edit_words
from matrixapp.services.history.describing import Description
from matrixapp.services.history.going_back import go_back
from matrixapp.services.locks import lock
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.store import bulk
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study, delete_study, replace_study
from matrixapp.study.errors import StudyError
from matrixapp.study.format.validate import validate
from matrixapp.study.periods.pins import Pin
from matrixapp.study.schema import Move, Object, Phase
from tests.support.stored_periods import faculties, projects


@pytest.fixture
def scenario(admin_user):
    return create_study(owner=admin_user, content=faculties())


def undo(scenario):
    go_back(change=scenario.study.changes.latest("pk"), alone=True)


@pytest.mark.parametrize("accepted", [None, [], faculties().accepted])
def test_a_study_comes_back_whole_in_a_copied_scenario_too(admin_user, accepted):
    content = replace(faculties(), accepted=accepted)
    scenario = create_study(owner=admin_user, content=content)
    assert load_study(scenario) == content
    assert load_study(copy_scenario(scenario=scenario, name="Copy")) == content


def test_the_number_of_queries_does_not_grow(admin_user):
    def queries(count):
        content = faculties()
        content.objects += [
            Object(f"F{k}", area="Exit", drift=content.objects[0].drift) for k in range(count)
        ]
        later = [Phase(1, {"Staff": 1})]
        content.moves += [Move(f"F{k}", "Hold", 1, later=later, latest="2028") for k in range(count)]
        with CaptureQueriesContext(connection) as made:
            assert load_study(create_study(owner=admin_user, content=content)) == content
        return len(made)

    assert queries(2) == queries(200)


def test_replacing_takes_the_periods_away_and_history_brings_them_back(scenario):
    replace_study(scenario=scenario, content=faculties())
    assert not scenario.study.changes.exists()
    replace_study(scenario=scenario, content=projects())
    assert load_study(scenario) == projects()
    lines = [line.sentence for line in Description.of(scenario.study.changes.get())[:]]
    assert "Period 2028: removed (weight 0.95)" in lines
    assert "Arts in Hold, period 2: removed (cost 5)" in lines
    assert "Limit Budget in 2027: removed (at most 60)" in lines
    assert not models.Phase.objects.exists()
    undo(scenario)
    assert load_study(scenario) == faculties()


@pytest.mark.parametrize("model", [models.Period, models.Object, models.Action, models.Resource, models.Word])
def test_the_study_is_valid_without_all_rows_of_a_kind(scenario, model):
    if model is models.Word:
        word = scenario.study.words.get()
        edit_words(study=scenario.study, edits=[Edit(str(word.pk), "name", "dear")])
        assert load_study(scenario).moves[0].later[1].cost == "dear"
    else:
        with lock(scenario.study_id):
            bulk.delete_with_dependants(model, list(model.objects.values_list("pk", flat=True)))
    validate(load_study(scenario))
    undo(scenario)
    assert load_study(scenario) == faculties()


def test_a_period_that_comes_back_gives_a_later_budget_nothing_new(scenario):
    with lock(scenario.study_id):
        scenario.study.periods.create(name="2030")
    assert load_study(scenario).limits[0].max == {"2027": 60, "2028": 40, "2029": 40, "2030": 0}


def test_clearing_a_cost_keeps_the_later_ones(scenario):
    move = models.Move.objects.get(object__name="Law")
    for text in ("", "50"):
        edit_moves(scenario=scenario, sheet="cost", edits=[Edit(str(move.object_id), str(move.to_id), text)])
    assert load_study(scenario) == faculties()


def test_a_bound_is_set_for_one_period_or_for_all(scenario):
    budget = scenario.limits.get(name="Budget").pk
    limits.set_bounds(scenario=scenario, bounds={budget: {"max:2028": 55}})
    assert load_study(scenario).limits[0].max == {"2027": 60, "2028": 55, "2029": 40}
    assert models.Entry.objects.latest("pk").text == "Budget: at most €40 → €55 in 2028"
    limits.adjust(scenario=scenario, name="Budget", side="max", amount=7)
    limits.adjust(scenario=scenario, name="Budget", side="max", amount=9, period="2029")
    assert load_study(scenario).limits[0].max == {"2027": 7, "2028": 7, "2029": 9}
    with pytest.raises(StudyError, match="There is no period “2031”"):
        limits.set_bounds(scenario=scenario, bounds={budget: {"max:2031": 1}})
    with pytest.raises(StudyError, match="needs a min for every period"):
        limits.adjust(scenario=scenario, name="Budget", side="min", amount=8, period="2027")
    with pytest.raises(StudyError, match="cannot take that min"):
        limits.adjust(scenario=scenario, name="Budget", side="min", amount=24)


def test_a_pin_replaces_that_of_the_same_step(scenario):
    for pin in (
        Pin("Music", "2028", "Invest"),
        Pin("Law", "2028", action="Hire"),
        Pin("Music", "2029", "Invest"),
    ):
        limits.pin_step(scenario=scenario, pin=pin)
    names = ["Music must reach Invest in 2029", "Law must take “Hire” in 2028"]
    assert [limit.name for limit in load_study(scenario).limits[2:]] == names
    limits.unpin_step(scenario=scenario, pin=Pin("Music", "2027", "Invest"))
    assert [limit.name for limit in load_study(scenario).limits[2:]] == names[1:]
    with pytest.raises(StudyError, match="There is no action “Fire”"):
        limits.pin_step(scenario=scenario, pin=Pin("Law", "2028", action="Fire"))


def test_a_review_outlives_its_follow_up(scenario, admin_user):
    run = scenario.runs.create(study_revision=0, scenario_revision=0, study_file=b"")
    follow_up = create_study(owner=admin_user, content=faculties()).study
    review = run.reviews.create(period="2027", actuals="{}", follow_up=follow_up)
    delete_study(study=follow_up)
    review.refresh_from_db()
    assert review.follow_up is None
    delete_study(study=scenario.study)
    assert not models.Review.objects.exists()
