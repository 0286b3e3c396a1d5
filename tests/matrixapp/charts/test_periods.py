"""The matrix at the end of each period, with its trails."""

import pytest
from msgspec.structs import replace

import stratmatrix
from matrixapp.charts.periods import period_diagram
from matrixapp.charts.scatter import value_against_cost
from matrixapp.charts.style import ACCENT, AHEAD, MUTED, UNDER_WAY, WHITE
from matrixapp.reports.drawing.diagram import draw_report
from matrixapp.reports.drawing.scene import Dot, Line
from matrixapp.study.answer import played_plan
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Limit
from tests.support.roadmap_pages import coached, products, works

CELLS = {(0, 0): "Dogs", (0, 1): "Question marks", (1, 0): "Cash cows", (1, 1): "Stars"}


def played(study):
    return played_plan(Options(study), stratmatrix.solve(study))


@pytest.mark.parametrize("study", [products(), coached()])
def test_each_marker_is_in_its_area_at_the_end_of_each_period(study):
    plan = played(study)
    diagrams = [period_diagram(plan, t) for t in range(3)]
    for t, diagram in enumerate(diagrams):
        drawn = {mark.name: CELLS[int(mark.to[0]), int(mark.to[1])] for mark in diagram.marks}
        assert drawn == plan.roadmap.places(t)
        assert (diagram.across, diagram.up) == (diagrams[0].across, diagrams[0].up)
        assert all(mark.trail[-1].to == mark.to for mark in diagram.marks)


def test_a_trail_tells_steps_from_drift():
    phones, radios = period_diagram(played(products()), 2).marks
    assert [leg.is_drift for leg in phones.trail] == [True, False, True]
    assert phones.note.split("\n")[:3] == [
        "Today: Question marks",
        "2028: Stars",
        "2029: Cash cows, by drift",
    ]
    assert radios.only_drifts and not radios.takes_a_step


def test_a_shared_action_is_a_step_of_all_that_feel_it():
    _, radios = period_diagram(played(coached()), 2).marks
    assert [leg.is_drift for leg in radios.trail] == [True, False, True]


def looks(plan, t):
    shapes = draw_report(period_diagram(plan, t), "both", 800, 500, []).shapes
    lines = [each for each in shapes if isinstance(each, Line) and each.colour != WHITE]
    dots = [(each.name, each.fill) for each in shapes if isinstance(each, Dot)]
    return sorted(dots), {(line.colour, line.dashed, line.arrow) for line in lines}


def test_an_object_on_its_way_is_drawn_apart_until_it_arrives():
    plan = played(products())
    assert period_diagram(plan, 0).marks[0].heading == period_diagram(plan, 1).marks[0].to
    dots, lines = looks(plan, 0)
    assert dots == [("Phones", UNDER_WAY), ("Radios", ACCENT)]
    assert lines == {(AHEAD, True, True), (MUTED, True, False)}
    dots, lines = looks(plan, 1)
    assert dots == [("Phones", ACCENT), ("Phones", WHITE), ("Radios", ACCENT)]
    assert lines == {(ACCENT, False, True), (MUTED, True, False)}


def test_a_caption_gives_the_room_of_its_period():
    study = products()
    study.limits.append(Limit("Room", "count", max={"2028": 4}, areas=["Stars"]))
    plan = played(study)
    rooms = [[each.room for each in period_diagram(plan, t).captions if each.room] for t in range(3)]
    assert rooms == [[], ["room for 4"], []]


def test_in_a_crowd_only_those_that_take_steps_are_named():
    study = products()
    study.objects += [replace(study.objects[1], name=f"Radio {k}") for k in range(400)]
    diagram = period_diagram(played(study), 2)
    assert [mark.name for mark in diagram.marks] == ["Phones"]
    assert {len(mark.trail) for mark in diagram.crowd} == {1}


def test_a_project_is_drawn_once_whenever_it_may_start():
    for plan, values in ((None, [9, 6, 3]), (played(works()), [9, 4, 1])):
        diagram = value_against_cost(Options(works()), plan)
        assert [mark.at for mark in diagram.marks] == [(100, value) for value in values]
        assert not diagram.crowd
