import pytest

from matrixapp.charts.geometry import Geometry
from matrixapp.charts.matrix import matrix_chart
from matrixapp.study.format.examples import EXAMPLES, example
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.matrix.presets import PRESETS
from matrixapp.study.schema import Object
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
    for trace in matrix_chart(study, plan)["data"]:
        for name, x, y in zip(trace["meta"]["names"], trace["x"], trace["y"], strict=True):
            assert area_under(geometry, x, y) == (plan if trace["meta"]["solid"] else today)[name]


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
    chart, geometry = matrix_chart(study), Geometry(study, with_outside=False)
    [trace] = chart["data"]
    assert chart["off_scale"] == ["None sold"]
    assert [area_under(geometry, *xy) for xy in zip(trace["x"], trace["y"], strict=True)] == ["Dogs", "Stars"]
