from xml.etree.ElementTree import fromstring

import pytest

from matrixapp.charts.portfolio import portfolio_chart
from matrixapp.study.model.options import Options
from tests.support.studies import hostile_study, university


def order(study, **changed):
    diagram = portfolio_chart(Options(study)) | changed.pop("diagram", {})
    return {"diagram": diagram, "view": "today", "width": 700, "height": 500} | changed


def post(visitor, body):
    return visitor.post("/chart/", body, content_type="application/json")


def test_a_chart_is_drawn_at_the_size_asked_for_and_names_stay_text(visitor):
    study = hostile_study()
    drawing = post(visitor, order(study)).json()
    svg = fromstring(drawing["svg"])
    assert (svg.get("viewBox"), drawing["height"]) == ("0 0 700 500", 500)
    assert {spot["name"] for spot in drawing["spots"]} == {item.name for item in study.objects}
    tags = {element.tag.split("}")[1] for element in svg.iter()}
    assert tags <= {"svg", "title", "g", "rect", "circle", "polyline", "text", "tspan"}


def test_a_zoom_shows_only_what_is_in_its_ranges(visitor):
    whole = order(university())
    left = {name for name, (x, _), *_ in whole["diagram"]["marks"] if x <= 1}
    whole["diagram"]["across"]["high"] = 1
    assert {spot["name"] for spot in post(visitor, whole).json()["spots"]} == left
    assert 0 < len(left) < len(whole["diagram"]["marks"])


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"width": 0}, "width"),
        ({"view": "side"}, "view"),
        ({"diagram": {"up": {"low": 1, "high": 1}}}, "must end above its start"),
        ({"diagram": {"tiles": []}}, "must be that of a tile"),
        ({"diagram": {"tiles": [[[0, 0], [1, 1], "url(x)"]]}}, "tiles"),
        ({"diagram": {"marks": [["A", [0, 0], None, 9]] * 61}}, "marks"),
    ],
)
def test_a_faulty_order_is_refused_with_its_cause(visitor, changed, cause):
    response = post(visitor, order(university(), **changed))
    assert response.status_code == 400
    assert cause in response.text


def test_what_is_not_json_is_refused(visitor):
    assert post(visitor, b"\xff{").status_code == 400
