from decimal import Decimal

import pytest

from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Edit
from matrixapp.services.grids.moves import edit_moves
from matrixapp.services.grids.objects import edit_objects
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study, save_resource
from matrixapp.study.format.validate import validate
from matrixapp.study.schema import Move, Object
from tests.support.studies import solved, university


def row(scenario, name):
    return str(scenario.study.object_set.get(name=name).pk)


def type_object(scenario, key, **cells):
    return edit_objects(
        study=scenario.study, edits=[Edit(key, column, text) for column, text in cells.items()]
    )


def type_move(scenario, name, area, text, sheet="cost"):
    column = str(scenario.study.areas.get(name=area).pk) if area else "out"
    return edit_moves(scenario=scenario, sheet=sheet, edits=[Edit(row(scenario, name), column, text)])


def move(scenario, name, area):
    return next((m for m in load_study(scenario).moves if (m.object, m.to) == (name, area)), None)


def test_a_new_object_is_placed(scenario):
    outcome = type_object(
        scenario, "new1", name=" W8 ", x="80", y="3,5", size="2", group="Arts", required="yes"
    )
    assert outcome.rows["new1"].cells["area"].hint == "Area 4"
    assert load_study(scenario).objects[-1] == Object("W8", 80, Decimal("3.5"), None, "Arts", 2, True)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"name": "W2"}, "in the list already"),
        ({"name": ""}, "A name is needed"),
        ({"x": "much"}, "not a number"),
        ({"x": ""}, "Saved once Profitability is given"),
        ({"size": "-1"}, "negative"),
        ({"area": "Area 9"}, "no area “Area 9”"),
        ({"area": "area 1"}, "coordinates put it in “Area 2”"),
    ],
)
def test_a_bad_object_cell_changes_nothing(scenario, cells, message):
    [fault] = type_object(scenario, row(scenario, "W1"), **cells).faults
    assert message in fault.message
    assert (load_study(scenario), scenario.study.revision) == (university(), 0)


def test_cells_pasted_under_a_refused_name_are_held_back(scenario):
    type_object(scenario, row(scenario, "W1"), name="W7", x="101.56", y="3.42")
    type_object(scenario, "new1", name="Name", x="Profitability", y="Attractiveness")
    assert load_study(scenario) == university()


def test_a_row_without_a_name_waits(scenario):
    outcome = type_object(scenario, "new1", x="1", y="1")
    assert [fault.waiting for fault in outcome.faults] == [True, True]
    assert scenario.study.object_set.count() == 7


def test_changing_area_flags_the_costs_and_keeps_them(scenario):
    type_object(scenario, row(scenario, "W1"), y="3.9")
    assert [item.name for item in scenario.study.object_set.filter(needs_review=True)] == ["W1"]
    assert load_study(scenario).moves == university().moves


def test_a_filter_that_loses_its_last_entry_counts_nothing(owner):
    objects = [{"name": "A", "area": "Area 1", "group": "G"}, {"name": "B", "area": "Area 1"}]
    limits = [
        {"name": key, "measure": "count", "max": 0, key: [name]}
        for key, name in (("objects", "A"), ("groups", "G"))
    ]
    scenario = create_study(owner=owner, content=university(objects=objects, moves=[], limits=limits))
    type_object(scenario, row(scenario, "A"), delete="")
    study = load_study(scenario)
    validate(study)
    assert (study.limits[0].objects, study.limits[1].groups, solved(study).status) == ([], [], "optimal")


@pytest.mark.parametrize(
    ("area", "text", "stored"),
    [
        ("Area 2", "5", Move("W1", "Area 2", 5)),
        ("Area 2", "x", Move("W1", "Area 2", allowed=False)),
        ("Area 2", "-----", None),
        ("Area 3", "-----", Move("W1", "Area 3", 40, allowed=False)),
        ("Area 3", "", None),
        (None, "−12,5", Move("W1", None, Decimal("-12.5"))),
    ],
)
def test_cost_cells(scenario, area, text, stored):
    assert not type_move(scenario, "W1", area, text).faults
    assert move(scenario, "W1", area) == stored


def test_a_value_does_not_make_a_move_possible(scenario):
    type_move(scenario, "W5", "Area 1", "100", "value")
    assert move(scenario, "W5", "Area 1") == Move("W5", "Area 1", value=100, allowed=False)
    type_move(scenario, "W5", "Area 1", "1")
    assert solved(load_study(scenario)).plan["W5"] == "Area 1"


def test_a_resource_amount_survives_other_edits(scenario):
    staff = save_resource(study=scenario.study, resource=None, name="Staff", unit="")
    type_move(scenario, "W1", "Area 3", "2", staff)
    type_move(scenario, "W1", "Area 3", "")
    type_move(scenario, "W1", "Area 3", "9")
    assert move(scenario, "W1", "Area 3") == Move("W1", "Area 3", 9, uses={"Staff": 2})


def test_another_studys_row_cannot_be_edited(scenario, owner):
    other = create_study(owner=owner, content=university())
    assert saving.save_grid(saving.objects(other.study), [Edit(row(scenario, "W1"), "name", "Mine")]).faults
    type_object(other, row(scenario, "W1"), delete="")
    assert edit_moves(scenario=other, sheet="cost", edits=[Edit(row(scenario, "W1"), "out", "1")]).faults
    assert load_study(scenario) == university()
