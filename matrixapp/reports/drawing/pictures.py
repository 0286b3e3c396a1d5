"""A scene as SVG or PNG."""

import math
import re
import warnings
from collections.abc import Callable
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, tostring

import resvg_py

from matrixapp.reports.drawing.fonts import FontWarning, font_warning, missing_letters
from matrixapp.reports.drawing.scene import PITCH, Box, Dot, Line, Scene, Shape, Text, writable
from matrixapp.study.errors import StudyError
from matrixapp.study.wording.direction import with_marks

FONTS = "Arial, Helvetica, 'Liberation Sans', Arimo, 'Noto Sans', 'DejaVu Sans', FreeSans, sans-serif"
RIGHT_TO_LEFT_FONTS = f"Arial, 'DejaVu Sans', {FONTS}"
ZOOM = 2  # sharp on a slide and in print
FOOT = 24  # pixels for a warning below the picture
_UNUSUAL = re.compile(r"[^\n -ÿ–—−…→←€≤]")  # every one of the fonts has the others
_RIGHT_TO_LEFT = re.compile(r"([\u0590-\u06ff]+)")

Warn = Callable[[str], object]


def _add(parent: Element, tag: str, **attributes: float | str | None) -> Element:
    written = {
        name.replace("_", "-"): value if isinstance(value, str) else f"{round(value, 2):g}"
        for name, value in attributes.items()
        if value is not None
    }
    return SubElement(parent, tag, written)


def _path(points: list[tuple[float, float]]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)


def _line(parent: Element, line: Line) -> None:
    points = [(line.x + x, line.y + y) for x, y in [(0.0, 0.0), *line.steps]]
    if line.arrow:
        (x0, y0), (x, y) = points[-2:]
        angle, size = math.atan2(y - y0, x - x0), 6 + 2 * line.weight
        wings = [
            (x - size * math.cos(angle + turn), y - size * math.sin(angle + turn)) for turn in (-0.42, 0.42)
        ]
        _add(parent, "polygon", points=_path([(x, y), *wings]), fill=line.colour)
        points[-1] = (x - 0.8 * size * math.cos(angle), y - 0.8 * size * math.sin(angle))
    dashes = "4 4" if line.dashed else None
    _add(
        parent,
        "polyline",
        points=_path(points),
        fill="none",
        stroke=line.colour,
        stroke_width=line.weight,
        stroke_dasharray=dashes,
    )


def _fill(element: Element, line: str) -> None:
    """Hebrew and Arabic name their own fonts, or resvg may set the whole line in a wider one."""
    element.text, *rest = _RIGHT_TO_LEFT.split(line)
    for run, after in zip(rest[::2], rest[1::2], strict=True):
        span = _add(element, "tspan", font_family=RIGHT_TO_LEFT_FONTS)
        span.text, span.tail = run, after


def _text(parent: Element, text: Text) -> None:
    if text.backing:
        box = text.box
        _draw(parent, Box(box.x - 2, box.y, box.width + 4, box.height, text.backing))
    lines = [with_marks(writable(line)) for line in text.lines]
    baseline = text.y + (0.35 - PITCH * (len(lines) - 1) / 2) * text.size
    element = _add(
        parent,
        "text",
        x=text.x,
        y=baseline,
        font_size=text.size,
        font_weight="bold" if text.bold else None,
        fill=text.colour,
        text_anchor={0: None, 0.5: "middle", 1: "end"}[text.align],
        transform=f"rotate(-90 {text.x:.2f} {text.y:.2f})" if text.turned else None,
    )
    if len(lines) == 1:
        _fill(element, lines[0])
        return
    for k, line in enumerate(lines):
        _fill(_add(element, "tspan", x=text.x, y=baseline + PITCH * text.size * k), line)


def _dot(parent: Element, dot: Dot) -> None:
    if dot.diamond:
        reach = 1.25 * dot.radius
        corners = [(dot.x + reach * x, dot.y + reach * y) for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))]
        element = _add(parent, "polygon", points=_path(corners))
    else:
        element = _add(parent, "circle", cx=dot.x, cy=dot.y, r=dot.radius)
    element.attrib |= {"fill": dot.fill, "stroke": dot.edge, "stroke-width": f"{dot.rim:g}"}


def _draw(parent: Element, shape: Shape) -> None:
    if isinstance(shape, Box):
        _add(
            parent,
            "rect",
            x=shape.x,
            y=shape.y,
            width=shape.width,
            height=shape.height,
            fill=shape.fill or "none",
            stroke=shape.edge,
            opacity=None if shape.opacity == 1 else shape.opacity,
        )
    elif isinstance(shape, Dot):
        _dot(parent, shape)
    elif isinstance(shape, Line):
        _line(parent, shape)
    else:
        _text(parent, shape)


def svg_element(scene: Scene) -> Element:
    size = {"width": f"{scene.width:g}", "height": f"{scene.height:g}"}
    box = f"0 0 {size['width']} {size['height']}"
    root = Element(
        "svg",
        size | {"xmlns": "http://www.w3.org/2000/svg", "viewBox": box, "font-family": FONTS, "role": "img"},
    )
    SubElement(root, "title").text = writable(scene.title)
    for shape in [Box(0, 0, scene.width, scene.height, "#ffffff"), *scene.shapes]:
        _draw(root, shape)
    return root


def page_svg(scene: Scene, behind: int) -> str:
    """With what a page's script needs: names, widths, and a group for the crowd after `behind` shapes."""
    root = svg_element(replace(scene, shapes=scene.shapes[:behind]))
    SubElement(root, "g", {"class": "crowd"})
    for shape in scene.shapes[behind:]:
        _draw(root, shape)
        if isinstance(shape, Dot):
            root[-1].set("class", "marker")
        if isinstance(shape, Dot | Text) and shape.name:
            root[-1].set("data-name", writable(shape.name))
        if isinstance(shape, Text):
            root[-1].set("data-width", f"{shape.box.width:.1f}")
    return tostring(root, "unicode")


def write_svg(scene: Scene) -> bytes:
    return tostring(svg_element(scene), "utf-8", xml_declaration=True)


def _painted(scene: Scene) -> bytes:
    return resvg_py.svg_to_bytes(svg_string=tostring(svg_element(scene), "unicode"), zoom=ZOOM)


def write_png(scene: Scene, warn: Warn | None = None) -> bytes:
    """Letters without a font are noted in the picture, and told to `warn` or else as a FontWarning."""
    # resvg leaves out any text for which it finds no font, without a word.
    if _painted(Scene(20, 20, "", [Text(4, 10, "A")])) == _painted(Scene(20, 20, "")):
        raise StudyError(
            "This machine has no font to draw a PNG with. Install Liberation Sans, or choose SVG."
        )
    doubtful: list[Shape] = [s for s in scene.shapes if isinstance(s, Text) and _UNUSUAL.search(s.text)]
    if letters := doubtful and missing_letters(write_svg(Scene(scene.width, scene.height, "", doubtful))):
        words = font_warning(letters)
        warn(words) if warn else warnings.warn(words, FontWarning, stacklevel=2)
        note = Text(16, scene.height + FOOT / 3, words, 11)
        scene = Scene(scene.width, scene.height + FOOT, scene.title, [*scene.shapes, note])
    return _painted(scene)
