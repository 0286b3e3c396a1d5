from decimal import Decimal

import pytest
from django.urls import reverse

from matrixapp.services.grids.cells import Edit
from matrixapp.services.grids.criteria import edit_criteria, edit_ratings, rescale_weights
from matrixapp.services.grids.default_costs import edit_defaults
from matrixapp.services.grids.moves import MoveGrid
from matrixapp.services.grids.objects import edit_objects
from matrixapp.services.store.loading import load_study
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import read_study, write_study
from matrixapp.study.matrix.criteria import rescaled
from matrixapp.study.numbers.thirds import meant
from tests.support.studies import solved, university

# The weights and one faculty's ratings in Kuchta et al., Figure 3.
WEIGHTS = [
    "0,04",
    "0,06",
    "0,06",
    "0,04",
    "0,06",
    "0,06",
    "0,08",
    "0,06",
    "0,08",
    "0,1",
    "10%",
    "0,12",
    "0,06",
]
RATINGS = [
    "3,20",
    "4,00",
    "3,30",
    "2,25",
    "4,13",
    "3,60",
    "3,85",
    "4,21",
    "3,21",
    "4,43",
    "3,66",
    "3,32",
    "2,21",
]


@pytest.fixture
def axis(scenario):
    axis = scenario.study.axes.get(key="y")
    cells = [
        Edit(f"new{k}", column, text)
        for k, w in enumerate(WEIGHTS)
        for column, text in (("name", f"C{k}"), ("weight", w))
    ]
    assert not edit_criteria(axis=axis, edits=cells).faults
    return axis


def rate(axis, name, ratings):
    row = str(axis.study.object_set.get(name=name).pk)
    return edit_ratings(
        axis=axis,
        edits=[Edit(row, str(c.pk), text) for c, text in zip(axis.criteria.all(), ratings, strict=False)],
    )


def test_the_papers_criteria_give_3_2772_with_a_warning(visitor, scenario, axis):
    rate(axis, "W4", RATINGS)
    assert load_study(scenario).objects[3].y == Decimal("3.2772")
    page = visitor.get(
        reverse("object", args=[scenario.pk, scenario.study.object_set.get(name="W4").pk])
    ).content.decode()
    for words in ("<b>3.2772</b>", "add up to <b>0.92</b>", "<b>0.3984</b>"):
        assert words in page


def test_rescaling_makes_exactly_1_and_places_again(scenario, axis):
    rate(axis, "W4", RATINGS)
    rescale_weights(axis=axis)
    study, item = load_study(scenario), scenario.study.object_set.get(name="W4")
    assert sum(meant(each.weight) for each in study.matrix.y.criteria) == 1
    assert (round(item.y, 4), item.area.name, item.needs_review) == (Decimal("3.5622"), "Area 4", True)
    with pytest.raises(StudyError):
        rescaled([0, 0])


def test_an_object_stays_where_it_is_until_fully_rated(scenario, axis):
    [row] = rate(axis, "W4", RATINGS[:12]).rows.values()
    assert (row.cells["score"].hint, load_study(scenario).objects[3].y) == ("12 of 13 rated", Decimal("3.28"))


def test_a_new_object_waits_for_its_ratings(scenario, axis):
    key = (
        edit_objects(study=scenario.study, edits=[Edit("n", "name", "W8"), Edit("n", "x", "99")])
        .rows["n"]
        .key
    )
    assert read_study(write_study(load_study(scenario))).objects[-1].x == 99
    rate(axis, "W8", ["5"] * 13)
    assert scenario.study.object_set.get(pk=key).area.name == "Area 4"
    [fault] = edit_objects(study=scenario.study, edits=[Edit(str(key), "y", "1")]).faults
    assert "score of its ratings" in fault.message


def test_a_file_whose_coordinate_contradicts_its_ratings(scenario, axis):
    rate(axis, "W4", RATINGS)
    with pytest.raises(StudyError, match=r"its ratings make y 3\.2772"):
        read_study(write_study(load_study(scenario)).replace(b"3.2772", b"3.9"))


def test_default_costs_add_up_and_a_typed_cost_overrides_them(scenario):
    areas = {area.name: area.pk for area in scenario.study.areas.all()}
    for amount, text in (("cost", "4"), ("cost_per_size", "1,5")):
        edits = [Edit(str(areas["Area 3"]), str(areas[to]), text) for to in ("Area 2", "Area 4")]
        edit_defaults(study=scenario.study, amount=amount, edits=edits)
    item = scenario.study.object_set.get(name="W5")
    cells = [MoveGrid(scenario, "cost", [item.pk]).cell(item, areas[to]) for to in ("Area 2", "Area 4")]
    assert [(cell.text, cell.hint) for cell in cells] == [("", "default 5.5"), ("60", "default 5.5")]
    study = load_study(scenario)
    study.limits = university(
        limits=[{"name": "Empty it", "measure": "count", "areas": ["Area 3", "Area 4"], "max": 0}]
    ).limits
    assert solved(study).cost == 10 + 20 + Decimal("5.5") * 2


def test_five_per_cent_of_size_is_a_twentieth_and_no_flat_cost(scenario):
    origin, to = (str(area.pk) for area in scenario.study.areas.all()[:2])
    edit_defaults(study=scenario.study, amount="cost_per_size", edits=[Edit(origin, to, "5%")])
    [fault] = edit_defaults(study=scenario.study, amount="cost", edits=[Edit(origin, to, "5%")]).faults
    [stored] = load_study(scenario).default_costs
    assert (stored.cost, stored.cost_per_size) == (None, Decimal("0.05"))
    assert "is a percentage" in fault.message
