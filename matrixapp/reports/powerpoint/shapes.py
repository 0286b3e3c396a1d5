"""Scenes, prose and tables as PowerPoint's own shapes, in the theme's colours and font."""

from typing import Any

from pptx.enum.dml import MSO_LINE
from pptx.enum.shapes import MSO_CONNECTOR, MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Emu

from matrixapp.charts.style import ACCENT, GRID, INK
from matrixapp.reports.drawing.scene import Box, Dot, Line, Scene, Text, writable
from matrixapp.reports.drawing.typesetting import INDENT, INSET, Grid, Prose, Typesetter
from matrixapp.reports.powerpoint.layouts import Page
from matrixapp.study.wording.direction import with_marks

ALIGN = {0: PP_ALIGN.LEFT, 0.5: PP_ALIGN.CENTER, 1: PP_ALIGN.RIGHT}
PLAIN_TABLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"  # PowerPoint's "No Style, No Grid"
_A = nsdecls("a")


def one_line(words: str) -> str:
    """As PowerPoint should get it. A space that must not break stays."""
    return " ".join(filter(None, with_marks(writable(words)).translate({9: 32, 10: 32, 13: 32}).split(" ")))


def add_run(paragraph: Any, words: str) -> Any:
    run = paragraph.add_run()
    run.text = one_line(words)
    return run


def _describe(shape: Any, words: str) -> None:
    """For a screen reader."""
    shape._element.xpath("*/p:cNvPr")[0].set("descr", one_line(words))


class Painter:
    """Draws on one slide. `unit` is the EMU in a pixel."""

    def __init__(self, slide: Any, page: Page, unit: float) -> None:
        self.shapes, self.page, self.unit = slide.shapes, page, unit
        self.shapes.turbo_add_enabled = True  # else each new shape scans all the others for a free number

    def emu(self, *pixels: float) -> list[Emu]:
        return [Emu(round(each * self.unit)) for each in pixels]

    def place(self, box: Box) -> list[Emu]:
        return self.emu(box.x, box.y, box.width, box.height)

    def font_size(self, pixels: float) -> Emu:
        """To the half point below, as a person would choose it."""
        return Emu(max(int(pixels * self.unit / 6350 + 0.05), 2) * 6350)

    def _fill_xml(self, colour: str, opacity: float = 1) -> str:
        return f"<a:solidFill {_A}>{self.page.palette.tone(colour).xml(opacity)}</a:solidFill>"

    def _fill(self, target: Any, colour: str | None, opacity: float = 1) -> None:
        """Fill a shape, a line or a font, or make it clear. python-pptx has no call for opacity."""
        if colour is None:
            target.fill.background()
        else:
            target.fill.solid()
            target.fill._fill._solidFill[:] = parse_xml(self._fill_xml(colour, opacity))

    def _write(self, paragraph: Any, words: str, size: float, colour: str, *, bold: bool) -> None:
        font = add_run(paragraph, words).font
        font.size, font.bold = self.font_size(size), bold
        self._fill(font, colour)

    def _write_lines(self, paragraph: Any, lines: list[str], size: float, colour: str, *, bold: bool) -> None:
        for k, line in enumerate(lines):
            if k:
                paragraph.add_line_break()
                paragraph._p[-1].get_or_add_rPr().sz = self.font_size(size).centipoints
            self._write(paragraph, line, size, colour, bold=bold)

    def _write_within(
        self, paragraph: Any, words: str, room: float, size: float, colour: str, *, bold: bool
    ) -> None:
        lines = Typesetter(self.page.widening).broken(with_marks(words), room, size, bold=bold)
        self._write_lines(paragraph, lines, size, colour, bold=bold)

    def _plain(
        self, shape: Any, inside: str | None, edge: str | None, weight: float, opacity: float = 1
    ) -> Any:
        shape._element.remove(shape._element.find(qn("p:style")))  # the theme's shadow and gradient
        if hasattr(shape, "fill"):
            self._fill(shape, inside, opacity)
        self._fill(shape.line, edge)
        (shape.line.width,) = self.emu(weight)
        return shape

    def _box(self, box: Box) -> Any:
        shape = self.shapes.add_shape(MSO_SHAPE.RECTANGLE, *self.place(box))
        return self._plain(shape, box.fill, box.edge, 1, box.opacity)

    def _dot(self, dot: Dot) -> Any:
        shape = self.shapes.add_shape(
            MSO_SHAPE.DIAMOND if dot.diamond else MSO_SHAPE.OVAL, *self.place(dot.box)
        )
        shape.name = one_line(dot.name) or shape.name
        return self._plain(shape, dot.fill, dot.edge, dot.rim)

    def _line(self, line: Line) -> Any:
        start, *others = [self.emu(line.x + x, line.y + y) for x, y in [(0.0, 0.0), *line.steps]]
        if len(others) == 1:
            shape = self.shapes.add_connector(MSO_CONNECTOR.STRAIGHT, *start, *others[0])
        else:
            shape = (
                self.shapes.build_freeform(*start).add_line_segments(others, close=False).convert_to_shape()
            )
            self.shapes.turbo_add_enabled = True  # again: a freeform takes a number without counting it
        self._plain(shape, None, line.colour, line.weight)
        if line.dashed:
            shape.line.dash_style = MSO_LINE.DASH
        if line.arrow:  # python-pptx has no call for an arrowhead
            outline = shape.line._get_or_add_ln()
            outline.append(outline.makeelement(qn("a:tailEnd"), {"type": "triangle"}))
        return shape

    def _text_box(self, box: Box, across: float, down: float) -> Any:
        """With these margins."""
        shape = self.shapes.add_textbox(*self.place(box))
        frame = shape.text_frame
        frame.margin_left, frame.margin_right = self.emu(across, across)
        frame.margin_top, frame.margin_bottom = self.emu(down, down)
        frame.auto_size = MSO_AUTO_SIZE.NONE
        if box.fill:
            self._fill(shape, box.fill)
        return shape

    def _label(self, text: Text) -> Any:
        """A chart is laid out for Arial, so a wider font is set smaller."""
        shape = self._text_box(text.box, 0, 0)
        shape.rotation = 270 if text.turned else 0
        shape.text_frame.word_wrap = False
        shape.text_frame.vertical_anchor = MSO_ANCHOR.MIDDLE
        paragraph = shape.text_frame.paragraphs[0]
        paragraph.alignment = ALIGN[text.align]
        size = text.size / self.page.widening
        self._write_lines(paragraph, text.text.split("\n"), size, text.colour, bold=text.bold)
        if text.backing:
            self._fill(shape, text.backing)
        return shape

    def scene(self, scene: Scene) -> None:
        ways: dict[type, Any] = {Box: self._box, Dot: self._dot, Line: self._line, Text: self._label}
        shapes = [ways[type(each)](each) for each in scene.shapes]
        if shapes and scene.title:
            _describe(shapes[0], scene.title)

    def prose(self, prose: Prose) -> None:
        frame = self._text_box(prose.box, INSET, prose.padding).text_frame
        frame.word_wrap = True
        for k, each in enumerate(prose.paragraphs):
            paragraph = frame.add_paragraph() if k else frame.paragraphs[0]
            paragraph.alignment = PP_ALIGN.LEFT
            (paragraph.space_after,) = self.emu(
                each.after * each.size if k + 1 < len(prose.paragraphs) else 0
            )
            if each.bullet:  # python-pptx has no call for one
                (indent,) = self.emu(INDENT * each.size)
                paragraph._pPr.attrib.update({"marL": str(indent), "indent": str(-indent)})
                paragraph._pPr.append(parse_xml(f'<a:buChar {_A} char="•"/>'))
            room = prose.box.width - each.bullet * INDENT * each.size
            self._write_within(paragraph, each.text, room, each.size, each.colour, bold=each.bold)

    def _rule(self, grid: Grid, side: str, below: int) -> Any:
        """The line under a row, as the top (T) or bottom (B) of a cell."""
        last = len(grid.rows) - 1
        if below < 0 or (grid.has_total and below == last):
            return parse_xml(f'<a:ln{side} {_A} w="0"><a:noFill/></a:ln{side}>')
        colour, weight = GRID, 1.0
        if grid.has_header and below == 0:
            colour, weight = ACCENT, 2
        elif grid.has_total and below == last - 1:
            colour, weight = INK, 1.3
        return parse_xml(f'<a:ln{side} {_A} w="{self.emu(weight)[0]}">{self._fill_xml(colour)}</a:ln{side}>')

    def grid(self, grid: Grid) -> None:
        box = Box(grid.x, grid.y, sum(grid.widths), grid.height)
        frame = self.shapes.add_table(len(grid.rows), len(grid.widths), *self.place(box))
        _describe(frame, grid.title)
        table = frame.table
        table._tbl.tblPr[0].text = PLAIN_TABLE
        table.first_row, table.last_row, table.horz_banding = grid.has_header, grid.has_total, False
        for column, width in zip(table.columns, self.emu(*grid.widths), strict=True):
            column.width = width
        for k, (row, height) in enumerate(zip(table.rows, self.emu(*grid.heights), strict=True)):
            row.height = height
            for c, cell in enumerate(row.cells):
                colour = ACCENT if grid.is_heading(k, c) else INK
                cell.vertical_anchor = MSO_ANCHOR.MIDDLE
                cell.margin_left, cell.margin_right = self.emu(INSET + grid.indent(c), INSET)
                cell.margin_top, cell.margin_bottom = self.emu(2, 2)
                cell._tc.tcPr.extend([self._rule(grid, "T", k - 1), self._rule(grid, "B", k)])
                paragraph = cell.text_frame.paragraphs[0]
                paragraph.alignment = ALIGN[grid.kinds[c] == "n"]
                words = grid.rows[k][c].strip() or "\u00a0"  # an empty cell would keep the default size
                room = grid.widths[c] - grid.indent(c)
                self._write_within(paragraph, words, room, grid.size, colour, bold=grid.is_bold(k, c))
