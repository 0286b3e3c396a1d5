"""The look of a deck that has no organisation's template. It is a template like any other."""

import io
import re
from functools import cache
from typing import Any

from pptx import Presentation
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

from matrixapp.charts.style import ACCENT, INK, MUTED
from matrixapp.reports.drawing.typesetting import PALE

PIXEL = 9525  # EMU
WIDTH, HEIGHT = 1280, 720
EDGE = 48
ROOM = WIDTH - 2 * EDGE
COLOURS = {
    "dk1": INK,
    "dk2": "#12345f",
    "lt2": PALE,
    "accent1": ACCENT,
    "accent2": "#c75300",
    "accent3": MUTED,
}
PLACES = {
    "title": (EDGE, 24, ROOM, 92),
    "body": (EDGE, 126, ROOM, 536),
    "ftr": (EDGE, 672, 880, 30),
    "dt": (940, 672, 190, 30),
    "sldNum": (WIDTH - EDGE - 90, 672, 90, 30),
    "ctrTitle": (96, 120, 1088, 230),
    "subTitle": (96, 400, 1088, 250),
}
LAYOUTS = ("Title Slide", "Title and Content", "Title Only")


def _set_theme(master: Any) -> None:
    theme = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    xml = theme.blob.decode().replace('latin typeface="Calibri"', 'latin typeface="Arial"')
    for name, colour in COLOURS.items():
        xml = re.sub(
            f"<a:{name}>.*?</a:{name}>", f'<a:{name}><a:srgbClr val="{colour[1:]}"/></a:{name}>', xml
        )
    theme._blob = xml.encode()


def _place(owner: Any) -> None:
    for shape in owner.placeholders:
        if shape._element.xpath("p:spPr/a:xfrm"):
            place = PLACES[shape._element.ph.get("type")]
            shape.left, shape.top, shape.width, shape.height = (each * PIXEL for each in place)


def _set_style(shape: Any, points: int, colour: str, align: str = "l") -> None:
    """Of the text that a slide puts in this placeholder."""
    style = (
        f'<a:lvl1pPr {nsdecls("a")} marL="0" indent="0" algn="{align}"><a:buNone/><a:defRPr sz="{points}00">'
        f"<a:solidFill>{colour}</a:solidFill></a:defRPr></a:lvl1pPr>"
    )
    shape._element.xpath(".//a:lstStyle")[0][:] = [parse_xml(style)]


def _set_master(master: Any) -> None:
    titles = master._element.xpath("p:txStyles/p:titleStyle/a:lvl1pPr")[0]
    titles.set("algn", "l")
    titles.find("{*}defRPr").attrib.update({"sz": "2200", "b": "1"})
    faint = '<a:schemeClr val="accent3"/>'
    _, _, day, footer, number = master.placeholders
    for shape, align in ((footer, "l"), (day, "r"), (number, "r")):
        _set_style(shape, 10, faint, align)


def _set_cover(cover: Any) -> None:
    cover.background.fill.solid()
    cover.background.fill.fore_color.theme_color = MSO_THEME_COLOR.TEXT_2
    title, subtitle, *footers = cover.placeholders
    white = '<a:schemeClr val="bg1"/>'
    _set_style(title, 36, white)
    _set_style(subtitle, 24, white)
    title._element.xpath(".//a:bodyPr")[0].set("anchor", "b")
    for footer in footers:
        footer._element.getparent().remove(footer._element)
    rule = cover.shapes._spTree.add_autoshape(20, "Rule", "rect", *(n * PIXEL for n in (106, 372, 120, 6)))
    rule.remove(rule.xpath("p:style")[0])
    light_accent = '<a:schemeClr val="accent1"><a:lumMod val="50000"/><a:lumOff val="50000"/></a:schemeClr>'
    rule.spPr.append(parse_xml(f"<a:solidFill {nsdecls('a')}>{light_accent}</a:solidFill>"))


@cache
def plain_template() -> bytes:
    """python-pptx's own, widened, in our colours, and with only the layouts that are of use."""
    file: Any = Presentation()
    file.slide_width, file.slide_height = WIDTH * PIXEL, HEIGHT * PIXEL
    del file.element.sldSz.attrib["type"]  # it says 4:3
    for layout in list(file.slide_layouts):
        if layout.name not in LAYOUTS:
            file.slide_layouts.remove(layout)
    master, cover = file.slide_master, file.slide_layouts[0]
    _place(master)
    _place(cover)
    _set_theme(master)
    _set_master(master)
    _set_cover(cover)
    data = io.BytesIO()
    file.save(data)
    return data.getvalue()
