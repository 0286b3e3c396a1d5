import pytest

from matrixapp.charts.geometry import Geometry
from matrixapp.charts.matrix import matrix_diagram
from matrixapp.study.format.examples import EXAMPLES, example
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.matrix.presets import PRESETS
from matrixapp.study.schema import Object
from tests.support.crowds import crowded_matrix
from tests.support.studies import random_study, solved


def area_under(geometry, x, y):
    [tile] = [t for t in geometry.tiles if 0 < x - t.left < t.width and 0 < y - t.bottom < t.height]
    return tile.area


@pytest.mark.parametrize(
    "study", [*map(example, EXAMPLES), *map(random_study, range(30))], ids=lambda s: s.name
)
def test_every_marker_is_drawn_in_its_own_area(study):
    plan, today = solved(study).plan, {item.name: area_of(study.matrix, item) for item in study.objects}
    geometry = Geometry(study, with_outside=None in [*today.values(), *(plan or {}).values()])
    marks = matrix_diagram(study, plan).marks
    assert {mark.name: area_under(geometry, *mark.at) for mark in marks} == today
    assert {mark.name: area_under(geometry, *mark.to) for mark in marks if mark.to} == (plan or {})


@pytest.mark.parametrize("count", [12, 200])
@pytest.mark.parametrize("seed", range(10))
def test_a_move_changes_no_more_coordinates_than_it_must(seed, count):
    study, plan = crowded_matrix(seed, count)
    geometry, diagram = Geometry(study, with_outside=None in plan.values()), matrix_diagram(study, plan)
    for mark in diagram.marks + diagram.crowd:
        area = plan[mark.name]
        assert area_under(geometry, *mark.to) == area
        if area is not None:
            column, row = map(int, mark.at)
            fewest = min((tile.left != column) + (tile.bottom != row) for tile in geometry.tiles_of[area])
            assert sum(a != b for a, b in zip(mark.at, mark.to, strict=True)) == fewest


@pytest.mark.parametrize(
    ("key", "drawn"),
    [("bcg", "SQ CD"), ("ge", "IIB IBH BHH"), ("adl", "IIII IIIB IBBH BBBH BHHH"), ("ansoff", "MP MD")],
)
def test_templates_are_drawn_as_in_the_textbook(key, drawn):
    geometry = Geometry(PRESETS[key].study(""), with_outside=False)
    rows = [
        [area_under(geometry, x + 0.5, y + 0.5)[0] for x in range(geometry.columns)]
        for y in range(geometry.rows)
    ]
    assert " ".join(map("".join, reversed(rows))) == drawn


def test_zero_on_a_log_axis_sits_at_the_edge_with_a_note():
    study = PRESETS["bcg"].study("")
    study.objects = [Object("None sold", 0, 5), Object("On both thresholds", 1, 10)]
    diagram, geometry = matrix_diagram(study), Geometry(study, with_outside=False)
    assert "so None sold is drawn at its low edge" in diagram.off_scale
    lowest = max(diagram.across.ticks, key=lambda tick: tick.at)  # the axis is reversed
    assert (lowest.text, lowest.at) == ("≤\u00a00", pytest.approx(diagram.marks[0].at[0], abs=1e-4))
    assert [area_under(geometry, *mark.at) for mark in diagram.marks] == ["Dogs", "Stars"]
