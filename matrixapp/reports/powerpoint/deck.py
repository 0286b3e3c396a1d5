"""A PowerPoint deck in a template: its slides, with their titles, footers and notes."""

import io
import re
from dataclasses import replace
from datetime import date, datetime, time
from typing import Any

from pptx.enum.text import MSO_AUTO_SIZE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

from matrixapp.charts.style import WHITE
from matrixapp.reports.drawing.scene import Box, Scene, writable
from matrixapp.reports.drawing.typesetting import Paragraph, Prose, Typesetter
from matrixapp.reports.powerpoint.layouts import Page, Slot
from matrixapp.reports.powerpoint.plain_template import plain_template
from matrixapp.reports.powerpoint.shapes import Painter, add_run, one_line
from matrixapp.reports.powerpoint.template import open_template
from matrixapp.study.wording.direction import with_marks

LARGEST_TITLE = 37.4  # pixels: a template's size is meant for a few words, and these titles are sentences
BYLINE = 0.65  # of the headline's size, on the cover
FOOTER_SIZE = 13.4
PANEL = 0.94  # the opacity of the paper over a background picture
_PROMPT = re.compile(r"<?(add a )?footer( text)?>?", re.IGNORECASE)  # what a layout shows for want of one
_FIELD_ID = "{C1FF6DA9-008F-8B48-92A6-B652298478BF}"  # any will do
_FIELD = f'<a:fld {nsdecls("a")} id="{_FIELD_ID}" type="slidenum"><a:t>%d</a:t></a:fld>'


def _size_for(slot: Slot, lines: list[tuple[str, float]], *, bold: bool) -> float:
    """The placeholder's own, or as much less as it takes. Each line has its share of that size."""
    setter, size = Typesetter(slot.widening), slot.size

    def height() -> float:
        counts = (setter.lines(text, slot.box.width, size * part, bold=bold) for text, part in lines)
        tall = sum(count * part for count, (_, part) in zip(counts, lines, strict=True))
        return (tall * slot.spacing + 0.5 * (len(lines) - 1)) * size + 10

    while size > 6 and height() > slot.box.height:
        size *= 0.96
    return size


def _size_on_cover(slot: Slot, lines: list[tuple[str, float]], *, bold: bool) -> float:
    """A little smaller than fits, if the first text then takes a line less."""
    size, setter = _size_for(slot, lines, bold=bold), Typesetter(slot.widening)
    sizes = (size * part for part in (1, 0.92, 0.85, 0.8))
    return min(sizes, key=lambda each: setter.lines(lines[0][0], slot.box.width, each, bold=bold))


class Deck:
    def __init__(self, name: str, day: date, template: bytes | None) -> None:
        self.file, self.design = open_template(template or plain_template())
        self.name = name
        self._titled: list[tuple[Any, Painter, str]] = []
        facts = self.file.core_properties
        facts.title = writable(name)[:250]
        facts.author = facts.comments = facts.last_modified_by = ""
        facts.created = facts.modified = datetime.combine(day, time())

    def _add_footers(self, slide: Any, painter: Painter, page: Page) -> None:
        """The slide's number, and the template's footer, or else the study's name if that fits."""

        def paragraph_like(model: Any, box: Box) -> Any:
            slide.shapes.clone_placeholder(model)
            shape = slide.shapes[-1]
            # Without a place of its own, LibreOffice shows it in its default font.
            shape.left, shape.top, shape.width, shape.height = painter.place(box)
            return shape.text_frame.paragraphs[0]

        for kind, model, box in page.footers:
            words = model.text_frame.text.strip() if model.has_text_frame else ""
            if kind == "sldNum":
                paragraph_like(model, box)._p.append(parse_xml(_FIELD % len(self.file.slides)))
            elif kind == "ftr" and words and not _PROMPT.fullmatch(words):
                add_run(paragraph_like(model, box), words)
            elif kind == "ftr" and Typesetter(page.widening).lines(self.name, box.width, FOOTER_SIZE) == 1:
                add_run(paragraph_like(model, box), self.name).font.size = painter.font_size(FOOTER_SIZE)

    def _add(self, page: Page, notes: list[str]) -> tuple[Any, Painter]:
        slide = self.file.slides.add_slide(page.layout)
        used = [slot.index for slot in (page.title, page.text) if slot]
        for shape in list(slide.placeholders):
            if shape.placeholder_format.idx not in used:
                shape._element.getparent().remove(shape._element)
        painter = Painter(slide, page, self.design.unit)
        if page is self.design.content:
            self._add_footers(slide, painter, page)
        if notes and (frame := slide.notes_slide.notes_text_frame) is not None:
            frame.text = with_marks(writable("\n\n".join(notes)))
        return slide, painter

    def _fill(self, slide: Any, painter: Painter, slot: Slot, lines: list[tuple[str, float]]) -> Any:
        """Each line with its size. Whatever can be left to the template is."""
        shape = slide.placeholders[slot.index]
        if slot.is_moved:
            shape.left, shape.top, shape.width, shape.height = painter.place(slot.box)
        frame = shape.text_frame
        frame.auto_size, frame.word_wrap = MSO_AUTO_SIZE.NONE, True
        for k, (words, size) in enumerate(lines):
            run = add_run(frame.add_paragraph() if k else frame.paragraphs[0], words)
            if size != slot.size:
                run.font.size = painter.font_size(size)
        return frame

    def cover(self, page: Page, headline: str, byline: list[str]) -> None:
        slide, painter = self._add(page, [])
        size = _size_on_cover(page.title, [(self.name, 1)], bold=True)
        self._fill(slide, painter, page.title, [(self.name, size)])
        lines = [(headline, 1.0), *((each, BYLINE) for each in byline)]
        slot = page.text or Slot(0, page.body, 28, 1.22, page.widening)
        size = _size_on_cover(slot, lines, bold=False)
        if page.text is None:
            painter.prose(Prose(page.body, [Paragraph(words, size * part) for words, part in lines]))
            return
        frame = self._fill(slide, painter, slot, [(words, size * part) for words, part in lines])
        (frame.paragraphs[1].space_before,) = painter.emu(size / 2)

    def slide(self, title: str, notes: list[str]) -> Painter:
        slide, painter = self._add(self.design.content, notes)
        if not self.design.content.palette.is_even:
            painter.scene(Scene(0, 0, "", [replace(self.design.content.body, fill=WHITE, opacity=PANEL)]))
        self._titled.append((slide, painter, one_line(title)))
        return painter

    def finish(self) -> bytes:
        """The titles are written last, since all get the size that the longest needs."""
        slot = self.design.content.title
        size = min(LARGEST_TITLE, *(_size_for(slot, [(title, 1)], bold=True) for *_, title in self._titled))
        for slide, painter, title in self._titled:
            self._fill(slide, painter, slot, [(title, size)])
        data = io.BytesIO()
        self.file.save(data)
        return data.getvalue()
