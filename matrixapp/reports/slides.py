"""The report as a PowerPoint deck in which every part can be edited."""

import io
import re
from collections.abc import Iterator
from datetime import datetime, time
from typing import Any

from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE
from pptx.opc.constants import RELATIONSHIP_TYPE

from matrixapp.charts.style import ACCENT, INK, MUTED
from matrixapp.reports.content import Report, Table
from matrixapp.reports.drawing.charts import frontier_scene, portfolio_scene
from matrixapp.reports.drawing.scene import Box, Scene, Text, shortened, width_of, wrapped, writable
from matrixapp.reports.drawing.shapes import draw, emu, fill, write

WIDTH, HEIGHT, EDGE, TOP = 1280, 720, 56, 112  # pixels
ROOM, TALL = WIDTH - 2 * EDGE, HEIGHT - TOP - 56
ZOOM = 1.25  # charts are read from across a room
ROWS = 56  # of a table, over all its slides
PALE = "#f3f5f8"


def _paged(heights: list[float], room: float) -> Iterator[slice]:
    first, used = 0, 0.0
    for k, height in enumerate(heights):
        if used and used + height > room:
            yield slice(first, k)
            first, used = k, 0
        used += height
    yield slice(first, len(heights))


class _Deck:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.file: Any = Presentation()
        master, stretch = self.file.slide_master, emu(WIDTH)[0] / self.file.slide_width
        self.file.slide_width, self.file.slide_height = emu(WIDTH, HEIGHT)
        for layout in list(self.file.slide_layouts):
            if layout.name not in ("Title and Content", "Title Only"):
                self.file.slide_layouts.remove(layout)
        for shape in master.placeholders:
            shape.left, shape.width = round(shape.left * stretch), round(shape.width * stretch)
        for shape, top, height in zip(master.placeholders, (28, TOP), (72, TALL), strict=False):
            shape.left, shape.top, shape.width, shape.height = emu(EDGE, top, ROOM, height)
            shape.text_frame.margin_left = 0
        theme = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
        theme._blob = re.sub(b'latin typeface="Calibri"', b'latin typeface="Arial"', theme.blob)
        facts = self.file.core_properties
        facts.title, facts.author, facts.comments, facts.last_modified_by = (
            writable(report.study.name)[:250],
            "",
            "",
            "",
        )
        facts.created = facts.modified = datetime.combine(report.day, time())

    def slide(
        self, title: str, scene: Scene | None = None, layout: str = "Title Only", size: float = 28
    ) -> Any:
        slide = self.file.slides.add_slide(self.file.slide_layouts.get_by_name(layout))
        slide.shapes.turbo_add_enabled = True  # or each new shape looks through all the others for an id
        size = size if width_of(title, size, bold=True) <= ROOM else 22
        slide.shapes.title.text_frame.auto_size = MSO_AUTO_SIZE.NONE
        write(
            slide.shapes.title.text_frame.paragraphs[0],
            shortened(title, 1.8 * ROOM, size, bold=True),
            size,
            INK,
            bold=True,
        )
        page, words = Scene(WIDTH, HEIGHT, ""), f"{self.report.study.name} · {self.report.subtitle}"
        if len(self.file.slides) > 1:
            page.add(Text(EDGE, HEIGHT - 28, shortened(words, ROOM - 60, 12), colour=MUTED))
        if scene:
            page.paste(scene, EDGE, TOP)
        draw(slide.shapes, page)
        return slide

    def prose(self, slide: Any, top: float, height: float, lines: list[Text]) -> None:
        frame = slide.shapes.add_textbox(*emu(EDGE, top, ROOM, height)).text_frame
        frame.word_wrap, frame.margin_left = True, 0
        for k, line in enumerate(lines):
            paragraph = frame.add_paragraph() if k else frame.paragraphs[0]
            (paragraph.space_after,) = emu(10)
            write(paragraph, line.text, line.size, line.colour, bold=line.bold)

    def opening(self) -> None:
        report, scene, step = self.report, Scene(ROOM, TALL, ""), (ROOM + 16) / 4
        longest = max(width_of(number, 1, bold=True) for _, number, _ in report.key_numbers)
        for k, (label, number, detail) in enumerate(report.key_numbers):
            left = k * step + 20
            scene.add(
                Box(k * step, 190, step - 16, 150, PALE),
                Text(left, 220, label, 17, MUTED),
                Text(left, 266, number, min(46, (step - 56) / longest), ACCENT if k == 1 else INK, bold=True),
                Text(left, 312, shortened(detail, step - 44, 15), 15, MUTED),
            )
        slide = self.slide(report.study.name, scene, size=40)
        self.prose(slide, 96, 36, [Text(0, 0, report.subtitle, 18, MUTED)])
        self.prose(
            slide,
            190,
            100,
            [Text(0, 0, report.headline, 28, ACCENT, bold=True), Text(0, 0, f"{report.verdict}.", 18)],
        )
        self.prose(
            slide,
            480,
            180,
            [Text(0, 0, " ".join(wrapped(each, ROOM, 18)[:5]), 18) for each in report.remarks],
        )

    def table(self, table: Table) -> None:
        rows, more = table.cut(ROWS)
        if not rows:
            self.prose(self.slide(table.title), TOP, 40, [Text(0, 0, table.empty, 20)])
            return
        below = 48 * len(table.notes)
        size, padding = (21, 26) if len(rows) <= 7 else (17, 12)
        wanted = [
            min(max(width_of(cell, size, bold=True) for cell in column), 520) + 28
            for column in zip(table.header, *rows, strict=True)
        ]
        fixed = sum(width for width in wanted if width < 180) * (sum(wanted) > ROOM)
        scale = (ROOM - fixed) / (sum(wanted) - fixed)
        widths = [width if fixed and width < 180 else width * scale for width in wanted]
        cells = [
            [
                wrapped(cell, width - 20, size, bold=not k)[:4]
                for k, (cell, width) in enumerate(zip(row, widths, strict=True))
            ]
            for row in rows
        ]
        heights = [padding + 1.3 * size * max(map(len, row)) for row in cells]
        for number, part in enumerate(_paged(heights, TALL - 74 - below)):
            slide = self.slide(table.title + " (continued)" * bool(number))
            listed, tall = [table.header, *rows[part]], [44, *heights[part]]
            grid = slide.shapes.add_table(len(listed), len(widths), *emu(EDGE, TOP, ROOM, sum(tall))).table
            for column, width in zip(grid.columns, emu(*widths), strict=True):
                column.width = width
            for k, (row, words, height) in enumerate(zip(grid.rows, listed, emu(*tall), strict=True)):
                row.height = height
                for c, (cell, text, kind) in enumerate(zip(row.cells, words, table.kinds, strict=True)):
                    cell.vertical_anchor = MSO_ANCHOR.MIDDLE
                    fill(cell, ACCENT if not k else "#ffffff" if k % 2 else PALE)
                    text = shortened(text, 3.5 * (widths[c] - 20), size)
                    write(
                        cell.text_frame.paragraphs[0],
                        text or " ",
                        size,
                        INK if k else "#ffffff",
                        bold=not (k and c),
                        align=kind == "n",
                    )
        if notes := [Text(0, 0, note, 15, MUTED) for note in (more, *table.notes) if note]:
            self.prose(slide, TOP + TALL - 26 - below, 26 + below, notes)

    def assumptions(self) -> None:
        lines = [wrapped(each, ROOM - 60, 20) for each in self.report.assumptions]
        pieces = [each[k : k + 16] for each in lines for k in range(0, len(each), 16)]
        for number, part in enumerate(_paged([26.0 * len(piece) + 14 for piece in pieces], TALL - 20)):
            slide = self.slide("Assumptions" + " (continued)" * bool(number), layout="Title and Content")
            frame = slide.placeholders[1].text_frame
            for k, piece in enumerate(pieces[part]):
                paragraph = frame.add_paragraph() if k else frame.paragraphs[0]
                (paragraph.space_after,) = emu(10)
                write(paragraph, " ".join(piece), 20, INK)


def write_slides(report: Report) -> bytes:
    deck, data = _Deck(report), io.BytesIO()
    deck.opening()
    scene = portfolio_scene(report, ROOM / ZOOM, TALL / ZOOM).enlarged(ZOOM)
    deck.slide(scene.title, scene)
    for table in filter(None, (report.moves, report.areas, report.limits, report.risk)):
        deck.table(table)
    if report.curve:
        deck.slide(report.curve.title, frontier_scene(report.curve, ROOM / ZOOM, TALL / ZOOM).enlarged(ZOOM))
    deck.assumptions()
    deck.file.save(data)
    return data.getvalue()
