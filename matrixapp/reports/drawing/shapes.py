"""A scene as PowerPoint's own shapes. A pixel is 1/96 inch."""

from typing import Any

from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_LINE
from pptx.enum.shapes import MSO_CONNECTOR, MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.oxml.ns import qn
from pptx.util import Emu, Pt

from matrixapp.reports.drawing.scene import Box, Dot, Line, Scene, Text, writable

ALIGN = {0: PP_ALIGN.LEFT, 0.5: PP_ALIGN.CENTER, 1: PP_ALIGN.RIGHT}


def emu(*pixels: float) -> list[Emu]:
    return [Emu(round(each * 9525)) for each in pixels]


def fill(target: Any, colour: str | None) -> None:
    """Fill a shape, a cell, a line or a font, or make it clear."""
    if colour is None:
        target.fill.background()
    else:
        target.fill.solid()
        target.fill.fore_color.rgb = RGBColor.from_string(colour[1:].upper())


def write(
    paragraph: Any, words: str, size: float, colour: str, *, bold: bool = False, align: float = 0
) -> None:
    run = paragraph.add_run()
    paragraph.alignment = ALIGN[align]
    run.text = " ".join(writable(words).split())
    run.font.size = Pt(size * 0.75)
    run.font.bold = bold
    fill(run.font, colour)


def _plain(shape: Any, inside: str | None, edge: str | None, weight: float) -> Any:
    shape._element.remove(shape._element.find(qn("p:style")))  # the theme's shadow and gradient
    if hasattr(shape, "fill"):
        fill(shape, inside)
    fill(shape.line, edge)
    (shape.line.width,) = emu(weight)
    return shape


def _box(shapes: Any, box: Box) -> None:
    size = emu(box.x, box.y, box.width, box.height)
    shape = _plain(shapes.add_shape(MSO_SHAPE.RECTANGLE, *size), box.fill, box.edge, 1)
    if box.opacity < 1:  # python-pptx has no call for opacity
        colour = shape._element.xpath(".//a:srgbClr")[0]
        colour.append(colour.makeelement(qn("a:alpha"), {"val": str(round(box.opacity * 100_000))}))


def _dot(shapes: Any, dot: Dot) -> None:
    kind = MSO_SHAPE.DIAMOND if dot.diamond else MSO_SHAPE.OVAL
    size = emu(dot.box.x, dot.box.y, dot.box.width, dot.box.height)
    shape = _plain(shapes.add_shape(kind, *size), dot.fill, dot.edge, dot.rim)
    shape.name = " ".join(writable(dot.name).split()) or shape.name


def _line(shapes: Any, line: Line) -> None:
    points = [emu(line.x + x, line.y + y) for x, y in [(0.0, 0.0), *line.steps]]
    if len(points) == 2:
        shape = shapes.add_connector(MSO_CONNECTOR.STRAIGHT, *points[0], *points[1])
    else:
        shape = (
            shapes.build_freeform(*points[0]).add_line_segments(points[1:], close=False).convert_to_shape()
        )
    _plain(shape, None, line.colour, line.weight)
    if line.dashed:
        shape.line.dash_style = MSO_LINE.DASH
    if line.arrow:  # python-pptx has no call for an arrowhead
        outline = shape.line._get_or_add_ln()
        outline.append(outline.makeelement(qn("a:tailEnd"), {"type": "triangle"}))


def _text(shapes: Any, text: Text) -> None:
    box = text.box
    shape = shapes.add_textbox(*emu(box.x, box.y, box.width, box.height))
    shape.rotation = 270 if text.turned else 0
    frame = shape.text_frame
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    frame.word_wrap = False
    frame.auto_size = MSO_AUTO_SIZE.NONE
    frame.vertical_anchor = MSO_ANCHOR.MIDDLE
    write(frame.paragraphs[0], text.text, text.size, text.colour, bold=text.bold, align=text.align)
    if text.backing:
        fill(shape, text.backing)


def draw(shapes: Any, scene: Scene) -> None:
    """Add the scene to a slide's shapes."""
    shapes.turbo_add_enabled = True  # else each new shape scans all the others for a free number
    for each in scene.shapes:
        if isinstance(each, Box):
            _box(shapes, each)
        elif isinstance(each, Dot):
            _dot(shapes, each)
        elif isinstance(each, Line):
            _line(shapes, each)
        else:
            _text(shapes, each)
    shapes.turbo_add_enabled = False
