import pytest

from matrixapp.services.matrix.drafts import (
    NeedsConfirmationError,
    areas_in_use,
    draft_of,
    preview_matrix,
    save_matrix,
)
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.errors import StudyError
from matrixapp.study.format.validate import validate
from matrixapp.study.model.options import Options
from tests.support.studies import take_or_leave, university, university_data


def cells_of(draft, *names):
    keys = {area.name: area.key for area in draft.areas}
    return [cell for name in names for cell, area in draft.cells.items() if area == keys[name]]


def test_a_new_threshold_moves_objects_and_flags_their_costs(scenario):
    draft = draft_of(scenario)
    draft.axes[0].bands[1].threshold = "60.2"
    preview, effects = preview_matrix(scenario=scenario, draft=draft)
    assert (Options(preview).current_value, effects.moved, load_study(scenario)) == (30, 2, university())
    save_matrix(scenario=scenario, draft=draft)
    assert [item.name for item in scenario.study.object_set.filter(needs_review=True)] == ["W2", "W3"]
    assert load_study(scenario).moves == university().moves


def test_areas_can_swap_names(scenario):
    draft = draft_of(scenario)
    draft.areas[0].name, draft.areas[3].name = "Area 4", "Area 1"
    save_matrix(scenario=scenario, draft=draft)
    assert load_study(scenario).limits[-1].areas == ["Area 1"]


def test_merging_asks_before_it_drops_a_cost(scenario):
    draft = draft_of(scenario)
    draft.merge(cells_of(draft, "Area 4", "Area 3"))
    with pytest.raises(
        NeedsConfirmationError, match=r"(?s)Check .*“Room in area 3” and “Room in area 4”.*drops 7 move costs"
    ):
        save_matrix(scenario=scenario, draft=draft)
    assert load_study(scenario) == university()
    save_matrix(scenario=scenario, draft=draft, confirmed=True)
    study = load_study(scenario)
    validate(study)
    assert {m.object: m.cost for m in study.moves if m.to == "Area 4"} == {
        "W1": 40,
        "W2": 20,
        "W3": 20,
        "W4": 10,
        "W7": 40,
    }
    assert [limit.areas for limit in study.limits] == [None, ["Area 4"], ["Area 2"], ["Area 4"], ["Area 4"]]


def test_bands_come_and_go(scenario):
    draft = draft_of(scenario)
    draft.add_band(draft.axes[0])
    draft.remove_band(draft.axes[1], draft.axes[1].bands[1].key, areas_in_use(scenario.study))
    save_matrix(scenario=scenario, draft=draft)
    study = load_study(scenario)
    assert (study.matrix.x.thresholds, study.matrix.cells) == ([80, 160], [["Area 1", "Area 2", "Area 5"]])
    assert study.moves == university().moves  # areas 3 and 4 are kept beside the matrix


def test_splitting_gives_a_cell_its_own_area(owner):
    matrix = university_data()["matrix"] | {"cells": [["Area 3", "Area 4"], ["Area 2", "Area 2"]]}
    scenario = create_study(owner=owner, content=university(matrix=matrix))
    draft = draft_of(scenario)
    draft.split(cells_of(draft, "Area 2"))
    save_matrix(scenario=scenario, draft=draft)
    study = load_study(scenario)
    assert (study.matrix.cells[1], study.areas[-1].value) == (["Area 2", "Area 2 (2)"], 4)


def test_a_matrix_can_be_added(owner):
    scenario = create_study(owner=owner, content=take_or_leave([("a", 1, 1)], 1))
    draft = draft_of(scenario)
    draft.add_matrix()
    save_matrix(scenario=scenario, draft=draft)
    assert load_study(scenario).matrix.cells == [["Area 3", "Area 4"], ["In", "Area 2"]]


def test_numbers_are_never_turned_into_categories(scenario):
    draft = draft_of(scenario)
    draft.axes[0].scale, draft.axes[0].bands[0].label, draft.axes[0].bands[1].label = (
        "categories",
        "Low",
        "High",
    )
    with pytest.raises(StudyError, match="Numbers are given for W1"):
        save_matrix(scenario=scenario, draft=draft)
    assert load_study(scenario) == university()


def test_an_old_draft_is_refused(scenario):
    first, second = draft_of(scenario), draft_of(scenario)
    first.areas[0].rank = "1"
    save_matrix(scenario=scenario, draft=first)
    with pytest.raises(StudyError, match="changed the matrix since you opened it"):
        save_matrix(scenario=scenario, draft=second)
