import html
import io
import re
from xml.etree import ElementTree

import pytest
from PIL import Image

from matrixapp.reports.content import OpenComment
from matrixapp.reports.drawing import pictures
from matrixapp.reports.drawing.scene import Scene
from matrixapp.reports.formats import FORMATS, write_report
from matrixapp.reports.story.telling import tell
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import example
from tests.support.reports import DAY, deck_of, report_on, texts_of, varied_study
from tests.support.spreadsheets import rows_by_sheet
from tests.support.studies import (
    AWKWARD,
    portfolio,
    random_study,
    solved,
    study_of,
    take_or_leave,
    university,
)


def sheets(report):
    return rows_by_sheet(write_report(report, "xlsx"))


def words(report, format):
    if format == "pptx":
        return "\n".join(text for slide in deck_of(report).slides for text in texts_of(slide))
    if format == "xlsx":
        return "\n".join(str(cell) for rows in sheets(report).values() for row in rows for cell in row)
    data = write_report(report, format)
    return (
        "\n".join(ElementTree.fromstring(data).itertext())
        if format == "svg"
        else html.unescape(data.decode())
    )


TEXT_FORMATS = ["html", "pptx", "xlsx", "svg"]


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_each_form_tells_the_same_story(format):
    report = report_on(university())
    text = " ".join(words(report, format).split())
    parts = ["Proven best, and the cheapest such plan", "W7", "Area 1 → Area 4", "Total", "5 January 2027"]
    parts += ["Room in area 4", "8 for Area 4", "we chose them to fit"]
    assert [
        part for part in [*parts, *(each.title for each in tell(report).chapters)] if part not in text
    ] == []


@pytest.mark.parametrize("format", TEXT_FORMATS)
@pytest.mark.parametrize("seed", range(6))
def test_a_list_of_projects_never_speaks_of_areas(seed, format):
    studies = (varied_study(k, objects=9) for k in range(60 * seed, 1000, 6))
    text = words(report_on(next(each for each in studies if each.kind == "selection")), format)
    prose = re.sub("<style>.*</style>|<[^>]*>", " ", text, flags=re.DOTALL)
    assert re.findall(r"(?i)\b(?:area|move|rank|matrix|outside(?! its range)|portfolio)s?\b", prose) == []


@pytest.mark.parametrize("format", ["html", "xlsx"])
def test_open_comments_are_an_appendix_if_there_are_any(format):
    assert "Open comments" not in words(report_on(university()), format)
    comments = [OpenComment("object", "W2", "dean", DAY, "=Ask <b>again")]
    text = words(report_on(university(), comments=comments), format)
    assert text.index("8 for Area 4") < text.index("Open comments") < text.index("=Ask <b>again")


def test_the_sheet_has_numbers_as_numbers():
    found = sheets(report_on(university()))
    assert found["Plan"][4] == ["W3", "", "Area 1", "Area 4", 0, 8, 25]
    assert found["Plan"][-1] == ["Total", "", "", "", 22, 38, 45]
    assert found["Limits"][2] == ["Total budget", "", 45, "", 120]
    assert [row[:2] for row in found["Frontier"][2:]] == [[0, 22], [10, 26], [20, 30], [35, 34], [45, 38]]


def test_a_selections_report_lists_what_is_not_chosen_at_its_own_cost():
    found = sheets(report_on(example("shares"), asking=False))
    assert (len(found["Chosen"]), found["Not chosen"][2]) == (12, ["AGA", 0.00017467, 33.5])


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


@pytest.mark.parametrize("format", TEXT_FORMATS)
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
def test_any_study_is_written_in_every_form(study):
    report = report_on(study, asking=len(study.objects) < 10)
    assert all(len(write_report(report, format)) > 1000 for format in FORMATS)


def test_a_name_like_an_escape_stays_as_it_is_in_slides_and_sheets():
    names = ["a_x000A_b", "c_x0041_x0042_", "\ue000d"]
    report = report_on(take_or_leave([(name, 1, 1) for name in names], 3))
    for format in ("pptx", "xlsx"):
        assert set(names) <= set(words(report, format).splitlines())
