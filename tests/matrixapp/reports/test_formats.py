import html
import io
import itertools
from datetime import date
from xml.etree import ElementTree

import pytest
from PIL import Image
from pptx import Presentation
from pptx.enum.shapes import MSO_SHAPE_TYPE
from python_calamine import CalamineWorkbook

from matrixapp.questions.frontier import WhatMoreBuys, curve_of
from matrixapp.reports import selection
from matrixapp.reports.drawing import pictures
from matrixapp.reports.drawing.charts import portfolio_scene
from matrixapp.reports.drawing.scene import Scene, Text
from matrixapp.reports.formats import FORMATS, write_report
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import EXAMPLES, example
from matrixapp.study.model.compile import Compiled
from tests.support.questions import ask
from tests.support.studies import (
    AWKWARD,
    portfolio,
    random_study,
    solved,
    study_of,
    take_or_leave,
    university,
)


def report_on(study, limit=None):
    compiled, result = Compiled(study), solved(study)
    report = selection.report_on(compiled.options, result, date(2027, 1, 5))
    if limit:
        question = WhatMoreBuys(limit, points=20)
        report.curve = curve_of(
            compiled, question, ask(study, question), {"Today": {}, "The plan": result.plan}
        )
    return report


def slide_shapes(report):
    return [list(slide.shapes) for slide in Presentation(io.BytesIO(write_report(report, "pptx"))).slides]


def sheets(report):
    book = CalamineWorkbook.from_filelike(io.BytesIO(write_report(report, "xlsx")))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def words(report, format):
    if format == "pptx":
        shapes = list(itertools.chain(*slide_shapes(report)))
        cells = [cell.text for shape in shapes if shape.has_table for cell in shape.table.iter_cells()]
        return "\n".join(cells + [shape.text_frame.text for shape in shapes if shape.has_text_frame])
    if format == "xlsx":
        return "\n".join(str(cell) for rows in sheets(report).values() for row in rows for cell in row)
    data = write_report(report, format)
    return (
        "\n".join(ElementTree.fromstring(data).itertext())
        if format == "svg"
        else html.unescape(data.decode())
    )


@pytest.mark.parametrize("format", ["html", "pptx", "xlsx", "svg"])
def test_each_form_holds_the_plan_the_moves_the_limits_and_the_assumptions(format):
    text = words(report_on(university()), format)
    for part in (
        "3 moves raise the score from 22 to 38, for a cost of 45",
        "Proven best, and the cheapest such plan",
        "W7",
        "The moves",
        "Room in area 4",
        "8 for Area 4",
        "we chose them to fit",
        "5 January 2027",
    ):
        assert part in " ".join(text.split())


def test_the_slides_matrix_is_made_of_shapes():
    shapes = slide_shapes(report_on(university()))[1]
    assert not any(shape.shape_type == MSO_SHAPE_TYPE.PICTURE for shape in shapes)
    assert sorted(shape.name for shape in shapes if shape.name[0] == "W") == [
        f"W{k}" for k in (1, 2, 2, 3, 3, 4, 4, 5, 6, 7)
    ]
    assert sum("tailEnd" in shape._element.xml for shape in shapes) == 3


def test_the_sheet_has_numbers_as_numbers():
    found = sheets(report_on(university(), "Total budget"))
    assert found["Plan"][4] == ["W3", "", "Area 1", "Area 4", 0, 8, 25]
    assert found["Limits"][2] == ["Total budget", "", 45, "", 120]
    assert [row[:2] for row in found["Frontier"][2:]] == [[0, 22], [10, 26], [20, 30], [35, 34], [45, 38]]


def test_a_selections_report_lists_what_is_not_chosen_at_its_own_cost():
    found = sheets(report_on(example("shares")))
    assert (len(found["Chosen"]), found["Not chosen"][2]) == (11, ["AGA", 0.00017467, 33.5])
    assert "Outside" not in words(report_on(example("shares")), "pptx")


def test_a_png_has_the_drawing_at_twice_the_size():
    image = Image.open(io.BytesIO(write_report(report_on(university()), "png", "matrix"))).convert("RGB")
    assert image.size == (1864, 1224)
    assert image.getpixel((1500, 300)) == (193, 217, 243)  # the best area's tint


def test_a_png_is_refused_if_its_text_would_be_missing(monkeypatch):
    monkeypatch.setattr(pictures, "FONTS", "'No Such Font'")
    paint = pictures.resvg_py.svg_to_bytes
    monkeypatch.setattr(
        pictures.resvg_py, "svg_to_bytes", lambda **given: paint(**given, skip_system_fonts=True)
    )
    with pytest.raises(StudyError, match="no font"):
        pictures.write_png(Scene(10, 10, ""))


@pytest.mark.parametrize("format", ["html", "pptx", "xlsx", "svg"])
def test_users_text_stays_text(format):
    names = [*AWKWARD, "</svg><script>x</script>", "bell\x07"]
    data = {
        "format": 1,
        "name": "</title><script>x</script>\x01",
        "areas": [{"name": "=A1"}, {"name": "<i>", "value": 1}],
        "objects": [{"name": name, "area": "=A1"} for name in names],
        "moves": [{"object": name, "to": "<i>", "cost": 1} for name in names],
    }
    report = report_on(study_of(data))
    assert b"<script" not in write_report(report, format)
    assert all(name in words(report, format) for name in ("007", "=1+1", "<b>Łódź</b> & co", "=A1"))


@pytest.mark.parametrize("key", list(EXAMPLES)[:3])
def test_no_two_labels_overlap(key):
    study = example(key)
    texts = [
        s for s in portfolio_scene(report_on(study), 800, 540).shapes if isinstance(s, Text) and not s.turned
    ]
    assert not any(a.box.overlaps(b.box) for a, b in itertools.combinations(texts, 2))
    assert {item.name for item in study.objects} <= {text.text for text in texts}


STUDIES = [random_study(seed, extras=True, extreme=seed % 2) for seed in range(14)]
STUDIES += [
    example("shares"),
    portfolio(700, groups=0),
    take_or_leave([("A", 0, 0)], 0),
    university(objects=[], moves=[], limits=[]),
]


@pytest.mark.parametrize(
    "study", [each for each in STUDIES if solved(each).plan is not None], ids=lambda s: s.name
)
def test_any_study_fits_on_its_slides_and_is_written_in_every_form(study):
    report = report_on(study, study.limits[0].name if study.limits else None)
    assert all(len(write_report(report, format)) > 1000 for format in FORMATS)
    for shape in itertools.chain(*slide_shapes(report)):
        assert (
            shape.rotation
            if hasattr(shape, "rotation") and shape.rotation
            else 0 <= shape.left <= 12_192_000 - shape.width
        )
        assert 0 <= shape.top <= 6_858_000 - shape.height


def test_a_name_like_an_escape_stays_as_it_is_in_slides_and_sheets():
    names = ["a_x000A_b", "c_x0041_x0042_", "\ue000d"]
    report = report_on(take_or_leave([(name, 1, 1) for name in names], 3))
    for format in ("pptx", "xlsx"):
        assert set(names) <= set(words(report, format).splitlines())
