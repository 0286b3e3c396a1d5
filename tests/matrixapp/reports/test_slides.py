import itertools
import re

import pytest
from pptx.enum.shapes import MSO_SHAPE_TYPE

from matrixapp.reports.content import Acceptance, OpenComment
from matrixapp.reports.drawing.scene import Box, wrapped
from matrixapp.reports.story.telling import tell
from matrixapp.study.format.examples import example
from tests.support.reports import DAY, deck_of, report_on, texts_of, varied_study
from tests.support.studies import random_study, rough_study, solved, take_or_leave, university
from tests.support.templates import FOOTER, NARROW, SAMPLE, SMALL, template

POINT = 12_700
TEMPLATES = {
    "wide": {"potx": True},
    "narrow and dark": {"size": NARROW, "dark": True, "logo_at": (0.98, 0.86)},
    "small, with its layouts renamed and reordered": {"size": SMALL, "layouts": [8, 3, 5, 2, 1, 0]},
    "one layout": {"layouts": [1], "logo_at": (0.04, 0.86)},
    "only a cover": {"layouts": [0]},
    "only a blank layout": {"layouts": [6], "logo_at": (0.03, 0.03)},
}


def box_of(shape):
    """In points, and a hair smaller, so that shapes may touch."""
    x, y, width, height = (each / POINT for each in (shape.left, shape.top, shape.width, shape.height))
    if getattr(shape, "rotation", 0):
        x, y, width, height = x + (width - height) / 2, y + (height - width) / 2, height, width
    return Box(x + 0.1, y + 0.1, width - 0.2, height - 0.2)


def height_of_text(frame, width, usual_size=None):
    """In points, from what the file says."""
    height = 0
    for paragraph in frame.paragraphs:
        font = paragraph.runs[0].font
        size = font.size.pt if font.size else usual_size
        lines = wrapped(paragraph.text, width / POINT, size, bold=bool(font.bold))
        height += 1.2 * size * len(lines) + (paragraph.space_after or 0) / POINT
    return height


def assert_that_text_fits(shape):
    if shape.has_table:
        for row in shape.table.rows:
            for cell, column in zip(row.cells, shape.table.columns, strict=True):
                room = column.width - cell.margin_left - cell.margin_right
                needed = height_of_text(cell.text_frame, room) + 2 * cell.margin_top / POINT
                assert needed <= row.height / POINT + 0.1, cell.text
    elif shape.has_text_frame and (frame := shape.text_frame).word_wrap:
        needed = height_of_text(frame, shape.width - 2 * frame.margin_left, usual_size=24)
        assert needed <= shape.height / POINT + 0.1, frame.text


def is_block(shape):
    """Not a part of a chart, or a footer."""
    return shape.has_table or (shape.has_text_frame and shape.text_frame.word_wrap)


def assert_that_nothing_overflows(deck):
    for slide in deck.slides:
        for shape in slide.shapes:
            box = box_of(shape)
            assert 0 <= box.x <= deck.slide_width / POINT - box.width, shape.name
            assert 0 <= box.y <= deck.slide_height / POINT - box.height, shape.name
            assert_that_text_fits(shape)
        blocks = [shape for shape in slide.shapes if is_block(shape) or shape.is_placeholder]
        for first, second in itertools.combinations(blocks, 2):
            assert not box_of(first).overlaps(box_of(second)), (slide.shapes.title.text, first.name)


def assert_that_no_slide_is_nearly_empty(deck):
    """Under its title, each but the cover has a body that takes much of the slide and says something."""
    for slide in list(deck.slides)[1:]:
        boxes = [box_of(shape) for shape in slide.shapes if not shape.is_placeholder]
        height = max(box.y + box.height for box in boxes) - min(box.y for box in boxes)
        assert height > 0.4 * deck.slide_height / POINT, slide.shapes.title.text
        has_chart = len(boxes) > 12
        assert has_chart or len(" ".join(texts_of(slide))) > 150, slide.shapes.title.text


def assert_presentable(report):
    deck = deck_of(report)
    assert 3 <= len(deck.slides) <= 14
    assert_that_nothing_overflows(deck)
    assert_that_no_slide_is_nearly_empty(deck)
    return deck


@pytest.mark.parametrize("seed", range(30))
def test_no_slide_overflows_or_is_nearly_empty(seed):
    study = varied_study(seed)
    reason = "Agreed, provided that the tender comes first. " * seed
    accepted = Acceptance("dean", DAY, reason) if seed % 4 == 1 else None
    look = template(size=NARROW) if seed % 5 == 2 else None
    assert_presentable(report_on(study, asking=len(study.objects) < 20, accepted=accepted, template=look))


@pytest.mark.parametrize("seed", range(12))
def test_nor_does_one_of_a_study_that_uses_every_key(seed):
    studies = (
        rough_study(k) if seed % 2 else random_study(k, extreme=True) for k in itertools.count(9 * seed)
    )
    assert_presentable(report_on(next(each for each in studies if solved(each).plan is not None)))


@pytest.mark.parametrize(
    "study",
    [
        example("shares"),
        example("adverts-prime-time"),
        take_or_leave([("A", 0, 0)], 0),
        university(objects=[], moves=[], limits=[]),
        university(description="It goes on and on. " * 1500),
    ],
    ids=["shares", "adverts", "nothing to gain", "no objects", "a long description"],
)
def test_nor_does_one_of_an_unusual_study(study):
    assert_presentable(report_on(study, asking=False))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 7])
def test_ten_thousand_objects_take_no_more_slides(seed):
    study = varied_study(seed, objects=10_000)
    report = report_on(study, asking=False, result=solved(study, gap=0.01))
    assert len(report.planned_moves) > 1000
    last = list(assert_presentable(report).slides)[-1].shapes.title.text
    assert re.match(rf"Appendix: The first \d+ of the {len(report.planned_moves):,} ", last)


def test_each_chapter_is_a_slide_under_a_real_title():
    report = report_on(university())
    story = tell(report)
    titles = [slide.shapes.title.text for slide in deck_of(report).slides]
    assert titles == [story.name, *(each.title for each in story.chapters), story.assumptions.title]
    assert len(titles) == 9


def test_the_matrix_is_made_of_shapes():
    shapes = list(deck_of(report_on(university())).slides[3].shapes)
    assert not any(shape.shape_type == MSO_SHAPE_TYPE.PICTURE for shape in shapes)
    assert sorted(shape.name for shape in shapes if shape.name[0] == "W") == [
        f"W{k}" for k in (1, 2, 2, 3, 3, 4, 4, 5, 6, 7)
    ]
    assert sum("tailEnd" in shape._element.xml for shape in shapes) == 3


def test_a_long_list_adds_up_on_its_slide_and_is_whole_in_the_appendix():
    names = [f"Project {k}" for k in range(40)]
    slides = list(deck_of(report_on(take_or_leave([(n, 2, 3) for n in names], 80), asking=False)).slides)
    [table] = [shape.table for shape in slides[4].shapes if shape.has_table]
    _, *rows, total = [[cell.text for cell in row.cells] for row in table.rows]
    assert rows[-1][0] == f"{41 - len(rows)} more"
    assert (total[0], total[-1], sum(int(row[-1]) for row in rows)) == ("Total", "80", 80)
    appendix = [slide for slide in slides if slide.shapes.title.text.startswith("Appendix")]
    assert set(names) <= {text for slide in appendix for text in texts_of(slide)}


def test_an_accepted_plan_says_who_accepted_it_and_why():
    deck = deck_of(report_on(university(), accepted=Acceptance("dean", DAY, "The Senate agreed.")))
    assert "Accepted by dean on 5 January 2027" in " ".join(texts_of(deck.slides[0]))
    assert "Accepted by dean on 5 January 2027: The Senate agreed." in texts_of(deck.slides[1])


def test_open_comments_are_in_the_notes_of_their_slides():
    def notes(comments):
        slides = deck_of(report_on(university(), comments=comments)).slides
        return [slide.notes_slide.notes_text_frame.text if slide.has_notes_slide else "" for slide in slides]

    assert "comments" not in "".join(notes([]))
    found = notes([OpenComment(about, "W2", "dean", DAY, f"On the {about}") for about in ("plan", "step")])
    assert "W2 (dean, 5 January 2027): On the plan" in found[1]
    assert [k for k, text in enumerate(found) if "On the step" in text] == [4]


@pytest.mark.parametrize("kind", TEMPLATES)
def test_a_deck_follows_its_template(kind):
    deck = assert_presentable(report_on(example("ge"), asking=False, template=template(**TEMPLATES[kind])))
    artwork = [box_of(shape) for shape in deck.slide_master.shapes if not shape.is_placeholder]
    assert len(artwork) == 2
    for slide in list(deck.slides)[1:]:
        assert not any(
            box_of(shape).overlaps(art)
            for shape in slide.shapes
            if not shape.is_placeholder
            for art in artwork
        )
        assert not any(box_of(slide.shapes.title).overlaps(art) for art in artwork)
        assert FOOTER in texts_of(slide)
    for slide in deck.slides:
        assert all(shape.text_frame.text for shape in slide.placeholders)
        assert not re.search(f"srgbClr|typeface|{SAMPLE}", slide._element.xml)
        numbers = slide._element.xpath("//p:cNvPr/@id")
        assert len(set(numbers)) == len(numbers)
    assert example("ge").name in " ".join(texts_of(deck.slides[0]))
