import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied

from matrixapp import models
from matrixapp.services import limits
from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Edit
from matrixapp.services.grids.moves import column_of
from matrixapp.services.history.describing import Description
from matrixapp.services.history.going_back import go_back
from matrixapp.services.history.naming import WORDS
from matrixapp.services.history.tables import TABLES
from matrixapp.services.matrix.drafts import draft_of, save_matrix
from matrixapp.services.runs.lifecycle import accept_run
from matrixapp.services.runs.own_plans import own_places, place_object
from matrixapp.services.scenarios import copy_scenario, delete_scenario
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.errors import StudyError
from tests.support.runs import solved_run
from tests.support.studies import rated_faculties, university


def typed(grid, row, **cells):
    """Returns the change."""
    outcome = saving.save_grid(grid, [Edit(str(getattr(row, "pk", row)), *cell) for cell in cells.items()])
    assert not outcome.faults
    return grid.study.changes.first()


def named(scenario, name):
    return scenario.study.object_set.get(name=name)


def price(scenario, name, area, text, sheet="cost"):
    column = column_of(scenario.study.areas.get(name=area).pk)
    return typed(saving.moves(scenario, sheet), named(scenario, name), **{column: text})


def today(scenario):
    return dict(scenario.study.object_set.values_list("name", "area__name"))


@pytest.fixture
def rated(owner):
    return create_study(owner=owner, content=rated_faculties())


def test_every_part_of_a_study_is_covered():
    apart = {"change", "comment", "entry", "inquiry", "member", "run", "setuplink", "slidetemplate", "token"}
    apart |= {"review", "panellink"}
    every = {model._meta.model_name for model in apps.get_app_config("matrixapp").get_models()}
    assert every - apart == set(TABLES) == set(WORDS)


def test_a_deleted_criterion_says_whom_it_moves_and_comes_back_under_later_ratings(rated):
    axis = rated.study.axes.get(key="x")
    research, teaching = axis.criteria.all()
    trial = saving.save_grid(saving.criteria(axis), [Edit(str(research.pk), "delete", "")], dry_run=True)
    assert trial.effects == [
        "Deletes 1 criterion: Research",
        "Deletes 3 ratings",
        "Changes 3 faculties (Strength): Law, Medicine and Arts",
        "Puts 2 faculties in another area: Law (Invest → Hold) and Medicine (Invest → Hold)",
    ]
    assert (load_study(rated), rated.study.changes.count()) == (rated_faculties(), 0)
    deletion = typed(saving.criteria(axis), research, delete="")
    typed(saving.ratings(axis), named(rated, "Arts"), **{str(teaching.pk): "5"})
    assert go_back(change=deletion, alone=True).warnings == []
    assert today(rated) == {"Law": "Invest", "Medicine": "Invest", "Arts": "Invest"}
    assert load_study(rated).objects[2].ratings == {"Research": 1, "Teaching": 5}


def test_a_deleted_object_comes_back_in_its_place_with_all_that_named_it(scenario):
    place_object(scenario=scenario, name="W2", area="Area 2")
    go_back(change=typed(saving.objects(scenario.study), named(scenario, "W2"), delete=""), alone=True)
    assert (load_study(scenario), own_places(scenario)) == (university(), {"W2": "Area 2"})
    assert scenario.study.journal.first().text == "Undid “Deleted W2”"


def test_a_merged_area_comes_back(scenario):
    draft = draft_of(scenario)
    draft.merge(list(draft.cells)[:2])
    save_matrix(scenario=scenario, draft=draft, confirmed=True)
    assert len(load_study(scenario).areas) == 3
    go_back(change=scenario.study.changes.get(), alone=True)
    assert load_study(scenario) == university()


def test_undo_leaves_what_was_changed_again_and_says_so(scenario):
    first = typed(saving.objects(scenario.study), named(scenario, "W1"), group="North", size="4")
    typed(saving.objects(scenario.study), named(scenario, "W1"), size="9")
    assert go_back(change=first, alone=True).warnings == [
        "Left as it is, because of a later change: W1, size."
    ]
    assert (named(scenario, "W1").group, named(scenario, "W1").size) == ("", 9)
    with pytest.raises(StudyError, match="would change nothing"):
        go_back(change=first, alone=True)


def test_undoing_a_first_cost_keeps_the_value_typed_beside_it(scenario):
    typed(saving.objects(scenario.study), "new1", name="Law", area="Area 1")
    cost = price(scenario, "Law", "Area 2", "1250000")
    price(scenario, "Law", "Area 2", "7", "value")
    go_back(change=cost, alone=True)
    assert list(named(scenario, "Law").moves.values_list("cost", "value")) == [(None, 7)]


def test_a_name_that_is_taken_again_is_refused_with_the_cause(scenario):
    deletion = typed(saving.objects(scenario.study), named(scenario, "W1"), delete="")
    typed(saving.objects(scenario.study), "new1", name="W1")
    with pytest.raises(StudyError, match="Another faculty is now called “W1”"):
        go_back(change=deletion, alone=True)
    go_back(change=deletion, alone=False)
    assert load_study(scenario) == university()


def test_a_scenario_with_an_accepted_plan_outlasts_going_back(scenario, owner):
    first = price(scenario, "W1", "Area 4", "77")
    kept, lost = (copy_scenario(scenario=scenario, name=name) for name in ("Agreed", "Draft"))
    accept_run(run=solved_run(kept), user=owner)
    solved_run(lost)
    assert go_back(change=first, alone=False).warnings == [
        "The scenario “Agreed” holds an accepted plan, so it is kept.",
        "A deleted scenario's runs do not come back, and this deletes 1 run.",
    ]
    assert [load_study(each) for each in scenario.study.scenarios.all()] == [university()] * 2
    assert models.Run.objects.get().accepted


def test_a_deleted_scenario_comes_back(scenario):
    other = copy_scenario(scenario=scenario, name="Lean")
    limits.set_bounds(scenario=other, bounds={other.limits.first().pk: {"max": 30}})
    before = load_study(other)
    delete_scenario(scenario=other)
    go_back(change=scenario.study.changes.first(), alone=True)
    assert load_study(scenario.study.scenarios.get(name="Lean")) == before


def test_a_decision_maker_takes_back_choices_and_only_that_plan_goes_out_of_date(scenario):
    other, fact = copy_scenario(scenario=scenario, name="Lean"), price(scenario, "W1", "Area 4", "77")
    draft = draft_of(other)
    draft.areas[0].rank = "2"
    save_matrix(scenario=other, draft=draft, may_edit=False)
    runs = [solved_run(each) for each in models.Scenario.objects.all()]
    go_back(change=scenario.study.changes.first(), alone=True, may_edit=False)
    assert [run.is_of(each) for run, each in zip(runs, models.Scenario.objects.all(), strict=True)] == [
        True,
        False,
    ]
    with pytest.raises(PermissionDenied):
        go_back(change=fact, alone=False, may_edit=False)


def test_a_preview_that_someone_has_overtaken_is_not_confirmed(scenario):
    change = price(scenario, "W1", "Area 4", "77")
    latest = go_back(change=change, alone=False, dry_run=True).latest
    price(scenario, "W2", "Area 4", "88")
    with pytest.raises(StudyError, match="changed again meanwhile"):
        go_back(change=change, alone=False, latest=latest)


def test_a_change_is_told_in_names_that_have_gone_since(scenario):
    was = named(scenario, "W1").moves.get(to__name="Area 4").cost
    change = price(scenario, "W1", "Area 4", "77")
    typed(saving.objects(scenario.study), named(scenario, "W1"), delete="")
    assert [line.sentence for line in Description.of(change)[:]] == [f"W1 to Area 4, cost: {was} → 77"]


def test_undo_warns_of_later_work_that_goes_too_and_can_be_redone(scenario):
    added = typed(saving.objects(scenario.study), "new1", name="Law", area="Area 1")
    price(scenario, "Law", "Area 2", "2750000")
    [warning] = go_back(change=added, alone=True).warnings
    assert warning.startswith("Deletes 1 priced move. That is later work")
    go_back(change=scenario.study.changes.first(), alone=True)
    assert scenario.study.journal.first().text == "Redid “Added Law”"
    assert named(scenario, "Law").moves.get().cost == 2_750_000
