import pytest

from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Edit
from matrixapp.services.history.going_back import go_back
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study, replace_study
from matrixapp.study.format.validate import validate
from matrixapp.study.schema import Action, Adds
from tests.support.acting import acting_study, campus
from tests.support.studies import rated_faculties, solved


@pytest.fixture
def stored(owner):
    return create_study(owner=owner, content=campus())


def content(scenario):
    scenario.study.refresh_from_db()
    return load_study(scenario)


def typed(grid, row, **cells):
    edits = [Edit(str(getattr(row, "pk", row)), *cell) for cell in cells.items()]
    return [fault.message for fault in saving.save_grid(grid, edits).faults]


@pytest.mark.parametrize("seed", range(12))
def test_a_stored_study_comes_back_whole_and_can_be_replaced(owner, seed):
    first, second = acting_study(seed), acting_study(seed + 100)
    scenario = create_study(owner=owner, content=first)
    for study in (first, second):
        replace_study(scenario=scenario, content=study)
        loaded = content(scenario)
        assert (loaded.actions, loaded.bonuses, loaded.limits) == (study.actions, study.bonuses, study.limits)
        assert loaded.criteria() == study.criteria()


def test_a_typed_row_becomes_an_action(stored):
    cells = {"name": "Mentors", "adds": "teaching +1", "cost": "1.2m", "times": "3", "objects": "law; Arts"}
    assert typed(saving.actions(stored.study), "new1", **cells) == []
    assert content(stored).actions[-1] == Action(
        "Mentors", Adds(ratings={"Teaching": 1}), 1_200_000, times=3, objects=["Law", "Arts"]
    )


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ({"adds": "Reserch +1"}, "“Research”"),
        ({"adds": "Research +10%"}, "is a percentage"),
        ({"cost": "300/400/700k"}, "Write 300k/400k/700k"),
        ({"objects": "Institute"}, "no position"),
        ({"objects": "Lw"}, "no faculty “Lw”"),
        ({"times": "1.5"}, "whole number"),
        ({"times": "0"}, "from 1 to"),
        ({"shared": "yes"}, "only a flat cost"),
        ({"name": "New library"}, "already"),
    ],
)
def test_a_bad_cell_says_why_and_changes_nothing(stored, cells, said):
    (fault,) = typed(saving.actions(stored.study), stored.study.actions.get(name="Advertise"), **cells)
    assert said in fault
    assert content(stored) == campus()


def test_a_cost_for_a_point_is_an_action_that_stops_at_the_top_of_the_scale(owner):
    scenario = create_study(owner=owner, content=rated_faculties())
    criterion = scenario.study.axes.get(key="x").criteria.first()
    assert typed(saving.point_costs(scenario.study), criterion, cost="250k") == []
    study = content(scenario)
    assert study.actions == [
        Action(f"Raise {criterion.name}", Adds(ratings={criterion.name: 1}), 250_000, times=4)
    ]
    assert study.criteria()[0].max == 5
    assert typed(saving.point_costs(scenario.study), criterion, cost="") == []
    assert content(scenario).actions == []


def test_deleting_what_an_action_names_widens_nothing_and_can_be_undone(stored):
    study = stored.study
    for name in ("Music", "Arts"):
        typed(saving.objects(study), study.object_set.get(name=name), delete="")
    validate(left := content(stored))
    assert (left.actions[1].objects, left.bonuses) == ([], [])
    assert [step.object for step in solved(left).steps] == ["Law"]
    go_back(change=list(study.changes.order_by("pk"))[-2], alone=False)
    assert content(stored) == campus()
