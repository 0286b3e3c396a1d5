"""A PowerPoint deck, and the kinds of slide that it can hold. Lengths are in pixels."""

import io
import re
from collections.abc import Iterator
from datetime import date, datetime, time
from typing import Any

from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE
from pptx.opc.constants import RELATIONSHIP_TYPE

from matrixapp.charts.style import ACCENT, INK, MUTED
from matrixapp.reports.content import Table
from matrixapp.reports.drawing.scene import Scene, Text, shortened, width_of, wrapped, writable
from matrixapp.reports.drawing.shapes import draw, emu, fill, write

WIDTH, HEIGHT = 1280, 720
EDGE, TOP = 56, 112  # where a slide's body begins
ROOM, TALL = WIDTH - 2 * EDGE, HEIGHT - TOP - 56  # the body's width and height
ROWS = 56  # of a table, over all its slides
NARROW = 180  # a column that wants less than this is never squeezed
PALE = "#f3f5f8"
WHITE = "#ffffff"


def _blank_file() -> Any:
    """python-pptx's own template, widened, in Arial, and with only the layouts that are used."""
    file: Any = Presentation()
    master = file.slide_master
    stretch = emu(WIDTH)[0] / file.slide_width
    file.slide_width, file.slide_height = emu(WIDTH, HEIGHT)
    for layout in list(file.slide_layouts):
        if layout.name not in ("Title and Content", "Title Only"):
            file.slide_layouts.remove(layout)
    for shape in master.placeholders:
        shape.left, shape.width = round(shape.left * stretch), round(shape.width * stretch)
    title, body, *_ = master.placeholders
    for shape, top, height in ((title, 28, 72), (body, TOP, TALL)):
        shape.left, shape.top, shape.width, shape.height = emu(EDGE, top, ROOM, height)
        shape.text_frame.margin_left = 0
    theme = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    theme._blob = re.sub(b'latin typeface="Calibri"', b'latin typeface="Arial"', theme.blob)
    return file


def _paged(title: str, heights: list[float], room: float) -> Iterator[tuple[str, slice]]:
    """For each slide that entries of these heights need, its title and its entries."""
    heading = title
    first = 0
    used = 0.0
    for k, height in enumerate(heights):
        if used and used + height > room:
            yield heading, slice(first, k)
            heading = f"{title} (continued)"
            first = k
            used = 0
        used += height
    yield heading, slice(first, len(heights))


def _write_paragraphs(frame: Any, lines: list[Text]) -> None:
    for k, line in enumerate(lines):
        paragraph = frame.add_paragraph() if k else frame.paragraphs[0]
        (paragraph.space_after,) = emu(10)
        write(paragraph, line.text, line.size, line.colour, bold=line.bold)


def _column_widths(rows: list[list[str]], size: float) -> list[float]:
    """Together they fill the slide."""
    wanted = []
    for column in zip(*rows, strict=True):
        widest = max(width_of(cell, size, bold=True) for cell in column)
        wanted.append(min(widest, 520) + 28)
    fixed = sum(width for width in wanted if width < NARROW) if sum(wanted) > ROOM else 0
    scale = (ROOM - fixed) / (sum(wanted) - fixed)
    return [width if fixed and width < NARROW else width * scale for width in wanted]


def _lines_in(row: list[str], widths: list[float], size: float) -> int:
    """How many lines the row's tallest cell takes, up to four."""
    cells = enumerate(zip(row, widths, strict=True))
    return min(4, max(len(wrapped(cell, width - 20, size, bold=k == 0)) for k, (cell, width) in cells))


def _add_grid(
    slide: Any, rows: list[list[str]], kinds: str, widths: list[float], heights: list[float], size: float
) -> None:
    """The first row is the header."""
    grid = slide.shapes.add_table(len(rows), len(widths), *emu(EDGE, TOP, ROOM, sum(heights))).table
    for column, width in zip(grid.columns, emu(*widths), strict=True):
        column.width = width
    for number, (row, texts, height) in enumerate(zip(grid.rows, rows, emu(*heights), strict=True)):
        row.height = height
        is_header = number == 0
        stripe = WHITE if number % 2 else PALE
        backing, colour = (ACCENT, WHITE) if is_header else (stripe, INK)
        for k, (cell, text, kind) in enumerate(zip(row.cells, texts, kinds, strict=True)):
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            fill(cell, backing)
            words = shortened(text, 3.5 * (widths[k] - 20), size) or " "
            paragraph = cell.text_frame.paragraphs[0]
            write(paragraph, words, size, colour, bold=is_header or k == 0, align=kind == "n")


class Deck:
    """Every slide but the first has the `footer`."""

    def __init__(self, title: str, footer: str, day: date) -> None:
        self.footer = footer
        self.file = _blank_file()
        facts = self.file.core_properties
        facts.title = writable(title)[:250]
        facts.author = facts.comments = facts.last_modified_by = ""
        facts.created = facts.modified = datetime.combine(day, time())

    def slide(
        self, title: str, scene: Scene | None = None, layout: str = "Title Only", size: float = 28
    ) -> Any:
        """Add a slide, with the scene as its body. `size` is the title's, if that fits on one line."""
        slide = self.file.slides.add_slide(self.file.slide_layouts.get_by_name(layout))
        slide.shapes.turbo_add_enabled = True  # or each new shape looks through all the others for an id
        if width_of(title, size, bold=True) > ROOM:
            size = 22
        frame = slide.shapes.title.text_frame
        frame.auto_size = MSO_AUTO_SIZE.NONE
        write(frame.paragraphs[0], shortened(title, 1.8 * ROOM, size, bold=True), size, INK, bold=True)
        page = Scene(WIDTH, HEIGHT, "")
        if len(self.file.slides) > 1:
            page.add(Text(EDGE, HEIGHT - 28, shortened(self.footer, ROOM - 60, 12), colour=MUTED))
        if scene:
            page.paste(scene, EDGE, TOP)
        draw(slide.shapes, page)
        return slide

    def prose(self, slide: Any, top: float, height: float, lines: list[Text]) -> None:
        """Add a box of paragraphs to a slide. The lines' own positions are not used."""
        frame = slide.shapes.add_textbox(*emu(EDGE, top, ROOM, height)).text_frame
        frame.word_wrap = True
        frame.margin_left = 0
        _write_paragraphs(frame, lines)

    def table(self, table: Table) -> None:
        """Add as many slides as the table needs."""
        rows, more = table.cut(ROWS)
        if not rows:
            self.prose(self.slide(table.title), TOP, 40, [Text(0, 0, table.empty, 20)])
            return
        notes_height = 48 * len(table.notes)
        size, padding = (21, 26) if len(rows) <= 7 else (17, 12)
        widths = _column_widths([table.header, *rows], size)
        heights = [padding + 1.3 * size * _lines_in(row, widths, size) for row in rows]
        for title, part in _paged(table.title, heights, TALL - 74 - notes_height):
            slide = self.slide(title)
            _add_grid(slide, [table.header, *rows[part]], table.kinds, widths, [44, *heights[part]], size)
        if notes := [Text(0, 0, note, 15, MUTED) for note in (more, *table.notes) if note]:
            self.prose(slide, TOP + TALL - 26 - notes_height, 26 + notes_height, notes)

    def bullets(self, title: str, texts: list[str]) -> None:
        """Add as many slides as the list needs. A text too long for one slide becomes several bullets."""
        bullets: list[list[str]] = []
        for text in texts:
            lines = wrapped(text, ROOM - 60, 20)
            bullets += [lines[k : k + 16] for k in range(0, len(lines), 16)]
        heights = [26.0 * len(lines) + 14 for lines in bullets]
        for heading, part in _paged(title, heights, TALL - 20):
            slide = self.slide(heading, layout="Title and Content")
            paragraphs = [Text(0, 0, " ".join(lines), 20) for lines in bullets[part]]
            _write_paragraphs(slide.placeholders[1].text_frame, paragraphs)

    def finish(self) -> bytes:
        data = io.BytesIO()
        self.file.save(data)
        return data.getvalue()
