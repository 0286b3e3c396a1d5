import io
import random
import zipfile

import pytest
from pptx import Presentation
from pptx.enum.shapes import PROG_ID
from pptx.util import Pt

from matrixapp.charts.style import ACCENT, INK, MUTED, WHITE
from matrixapp.reports.powerpoint import template as reader
from matrixapp.reports.powerpoint.template import check_template, open_template
from matrixapp.reports.powerpoint.theme import contrast
from matrixapp.study.errors import StudyError
from tests.support.reports import deck_of, report_on
from tests.support.studies import university
from tests.support.templates import SAMPLE, repacked, saved, template

PLAIN = template()
TYPES = "[Content_Types].xml"


def emptied(content):
    """Every part of the file that a deck starts from."""
    with zipfile.ZipFile(io.BytesIO(saved(open_template(content)[0]))) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "an empty file"),
        (b"%PDF-1.7", "not a PowerPoint file"),
        (b"\xd0\xcf\x11\xe0 and so on", "a password, or an old format"),
        (PLAIN[:2000], "damaged"),
        (repacked(PLAIN, {TYPES: None}), "a zip archive"),
        (repacked(PLAIN, {"xl/workbook.xml": b""}), "a spreadsheet"),
        (repacked(PLAIN, {"content.xml": b""}), "OpenDocument"),
        (repacked(PLAIN, {"ppt/slideMasters/slideMaster1.xml": b"<a"}), "damaged"),
        (repacked(PLAIN, {"ppt/theme/theme1.xml": None}), "damaged"),
        (repacked(PLAIN, {"ppt/vbaProject.bin": b"code"}), "holds macros"),
        (
            repacked(PLAIN, {TYPES: lambda xml: xml.replace(b"presentation.main", b"macroEnabled.main")}),
            "holds macros",
        ),
        (repacked(PLAIN, {"ppt/filler.xml": b" " * (reader.MOST_XML_BYTES + 1)}), "unpacks to 20 MB"),
        (b"PK" + bytes(reader.MOST_BYTES), "larger than 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_template_is_refused_with_the_cause(content, cause):
    with pytest.raises(StudyError, match=cause):
        check_template(content)


def test_a_template_without_room_is_refused():
    with pytest.raises(StudyError, match="leaves room for a chart"):
        check_template(template(size=(9_144_000, 6_858_000), logo_at=(0.5, 0.58)))


@pytest.mark.parametrize("seed", range(20))
def test_a_damaged_part_is_refused_or_does_no_harm(seed):
    draw = random.Random(seed)
    name = draw.choice(zipfile.ZipFile(io.BytesIO(PLAIN)).namelist())
    damage = draw.choice([None, b"<a/>", lambda xml: xml[:-40], lambda xml: xml.replace(b'="', b'="x', 9)])
    content = repacked(PLAIN, {name: damage})
    try:
        check_template(content)
    except StudyError as error:
        assert "template" in str(error)
    else:
        assert len(Presentation(io.BytesIO(saved(open_template(content)[0]))).slides) == 0


def test_a_potx_becomes_a_presentation_without_its_sample_slides():
    parts = emptied(template(potx=True))
    assert b"presentation.main" in parts[TYPES]
    assert not any(SAMPLE.encode() in part for part in parts.values())
    assert b"sldId " not in parts["ppt/presentation.xml"]


def test_embedded_objects_and_links_that_start_programs_are_left_out():
    file = Presentation(io.BytesIO(PLAIN))
    slide, master = file.slides[0], file.slide_master
    embedded = slide.shapes.add_ole_object(io.BytesIO(b"a program"), PROG_ID.XLSX, 0, 0)._element
    for holder in embedded.xpath(".//*[@r:id or @r:embed]"):
        for key, value in holder.attrib.items():
            if "relationships" in key:
                link = slide.part.rels[value]
                holder.set(key, master.part.relate_to(link.target_part, link.reltype))
    master.shapes._spTree.append(embedded)
    logo = master._element.xpath(".//p:cNvPr[@name='Logo']")[0]
    logo.get_or_add_hlinkClick().set("action", "ppaction://program")
    everything = b"".join(emptied(saved(file)).values())
    assert [word for word in (b"a program", b"oleObj", b"ppaction") if word in everything] == []
    assert b'name="Logo"' in everything


@pytest.mark.parametrize(
    ("layouts", "cover", "content"),
    [
        (None, "Title Slide", "Title Only"),
        ([8, 3, 5, 2, 1, 0], "Układ 0", "Układ 5"),
        ([3, 1], None, "Układ 1"),
        ([0], "Układ 0", "Układ 0"),
        ([6], None, "Układ 6"),
    ],
)
def test_layouts_are_chosen_by_what_they_hold(layouts, cover, content):
    _, design = open_template(template(layouts=layouts))
    assert (design.cover and design.cover.layout.name, design.content.layout.name) == (cover, content)


@pytest.mark.parametrize("dark", [False, True])
def test_our_colours_become_the_themes_and_stay_legible(dark):
    palette = open_template(template(dark=dark))[1].content.palette
    assert [palette.tone(colour).name for colour in (WHITE, INK, ACCENT)] == ["bg1", "tx1", "accent1"]
    for backing in (WHITE, "#f4f4f1", "#c1d9f3"):
        assert contrast(palette.tone(MUTED).rgb, palette.tone(backing).rgb) > 3.5


def test_a_dark_background_under_a_light_theme_gets_light_text():
    file = Presentation()
    file.slide_master.background.fill.solid()
    file.slide_master.background.fill.fore_color.theme_color = 15  # the second text colour, a dark blue
    palette = open_template(saved(file))[1].content.palette
    assert (palette.paper.name, palette.ink.name) == ("tx2", "bg1")


def test_a_background_picture_gets_paper_under_the_charts():
    file = Presentation(io.BytesIO(PLAIN))
    assert open_template(PLAIN)[1].content.palette.is_even
    [logo] = [shape for shape in file.slide_master.shapes if shape.name == "Logo"]
    logo.left, logo.top, logo.width, logo.height = 0, 0, file.slide_width, file.slide_height
    slide = deck_of(report_on(university(), asking=False, template=saved(file))).slides[1]
    panel, *others = [shape for shape in slide.shapes if not shape.is_placeholder]
    assert panel._element.xpath("p:spPr/a:solidFill/a:schemeClr/@val") == ["bg1"]
    assert all(panel.top <= shape.top <= panel.top + panel.height for shape in others)


def test_a_template_saved_by_libreoffice_keeps_its_subtitle_and_its_titles_look():
    file = Presentation(io.BytesIO(PLAIN))
    master = file.slide_master
    master._element.remove(master._element.xpath("p:txStyles")[0])
    master.placeholders[0].text_frame.paragraphs[0].runs[0].font.size = Pt(20)
    del file.slide_layouts[0].placeholders[1]._element.ph.attrib["idx"]
    deck = deck_of(report_on(university(), asking=False, template=saved(file)))
    assert [shape.text[:13] for shape in deck.slides[0].placeholders] == ["University fa", "Two faculties"]
    assert deck.slide_master._element.xpath(".//p:titleStyle//@sz") == ["2000"]


def test_without_a_background_the_paper_is_the_themes_whatever_colour_the_text_has():
    file = Presentation()
    master = file.slide_master._element
    master.cSld.remove(master.xpath(".//p:bg")[0])
    master.xpath("p:txStyles/p:bodyStyle/a:lvl1pPr//a:schemeClr")[0].set("val", "bg1")
    palette = open_template(saved(file))[1].content.palette
    assert (palette.paper.name, palette.ink.name) == ("bg1", "tx1")
