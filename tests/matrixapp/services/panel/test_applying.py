from decimal import Decimal

import pytest

from matrixapp import models
from matrixapp.services.grids.criteria import store_judgements
from matrixapp.services.history.going_back import go_back
from matrixapp.services.locks import lock
from matrixapp.services.panel.applying import apply_result
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.panel.pooling import Pool, judged
from matrixapp.study.schema import Object, Panel, Panellist
from tests.support.panels import panel_study, rated_study


def awkward(seed):
    """With a negative weight, a scale that cuts, and objects that only the panel rates, wholly or partly."""
    study = panel_study(seed, objects=8, members=4)
    study.matrix.x.criteria[0].weight = Decimal("-0.2")
    study.matrix.y.criteria[0].max = 3
    for k in (0, 1):
        study.objects[k] = Object(study.objects[k].name, area="Hold")
    for member in study.panel.members:
        member.ratings[study.objects[1].name]["Student demand"] = None
    return study


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("make", [panel_study, awkward])
def test_the_stored_study_becomes_the_judged_one(owner, make, seed):
    scenario = create_study(owner=owner, content=make(seed))
    before = load_study(scenario)
    effects = apply_result(scenario=scenario, revision=scenario.study.revision)
    after = load_study(scenario)
    assert after == judged(before, Pool(before).agreed) != before
    areas = dict(scenario.study.object_set.values_list("name", "area__name"))
    assert areas == {item.name: area_of(after.matrix, item) for item in after.objects}
    moved = {item.name for item in before.objects if area_of(before.matrix, item) != areas[item.name]}
    assert {shift.object for shift in effects.shifts} == moved


def test_it_is_one_change_that_history_can_take_back(owner):
    scenario = create_study(owner=owner, content=panel_study())
    before, earlier = load_study(scenario), list(models.Change.objects.values_list("pk", flat=True))
    revision = scenario.study.revision
    effects = apply_result(scenario=scenario)
    change = models.Change.objects.exclude(pk__in=earlier).get()
    assert models.Entry.objects.get(change=change).text == (
        f"Applied the result of 3 members: 7 weights and {effects.rating_count} ratings, "
        "weighed by the geometric mean method"
    )
    assert scenario.study.revision == revision + 1
    go_back(change=change, alone=True)
    assert load_study(scenario) == before


def refused(scenario, words, **arguments):
    before, changes = load_study(scenario), models.Change.objects.count()
    with pytest.raises(StudyError, match=words):
        apply_result(scenario=scenario, **arguments)
    assert (load_study(scenario), models.Change.objects.count()) == (before, changes)


def test_it_needs_a_closed_panel(owner):
    refused(create_study(owner=owner, content=rated_study()), "has no panel")
    scenario = create_study(owner=owner, content=panel_study())
    scenario.study.panels.update(closed=False)
    refused(scenario, "still open")


def test_it_needs_something_to_change(owner):
    silent = rated_study()
    silent.panel = Panel([Panellist("Head of Finance", ratings={"Law": {"Student demand": None}})])
    refused(create_study(owner=owner, content=silent), "nothing to apply")
    scenario = create_study(owner=owner, content=panel_study())
    apply_result(scenario=scenario)
    refused(scenario, "already")


def test_a_result_that_was_previewed_before_an_edit_is_refused(owner):
    scenario = create_study(owner=owner, content=panel_study())
    seen = scenario.study.revision
    with lock(scenario.study_id):
        store_judgements(models.Study.objects.get(), {"Student demand": 1}, {})
    refused(scenario, "has changed since", revision=seen)
