"""PowerPoint templates such as organisations have, made from python-pptx's own."""

import io
import re
import zipfile

from PIL import Image, ImageDraw
from pptx import Presentation
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

WIDE, NARROW, SMALL = (12_192_000, 6_858_000), (9_144_000, 6_858_000), (9_144_000, 5_143_500)
LIGHT = {"dk1": "2B2118", "lt1": "FFFDF8", "accent1": "8C1D40", "accent2": "B8860B"}
DARK = {"dk1": "10222B", "lt1": "F2F5F4", "accent1": "3FD0B0", "accent2": "FFB347"}
SAMPLE = "Last year's secret results"
FOOTER = "Northfield University · Confidential"


def _logo(colour):
    image, data = Image.new("RGBA", (200, 200)), io.BytesIO()
    ImageDraw.Draw(image).regular_polygon((100, 100, 96), 6, fill=f"#{colour}")
    ImageDraw.Draw(image).ellipse((65, 65, 135, 135), fill="white")
    image.save(data, "PNG")
    return data


def _restyle(master, colours, font):
    theme = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    xml = theme.blob.decode().replace('latin typeface="Calibri"', f'latin typeface="{font}"')
    for name, colour in colours.items():
        xml = re.sub(f"<a:{name}>.*?</a:{name}>", f'<a:{name}><a:srgbClr val="{colour}"/></a:{name}>', xml)
    theme._blob = xml.encode()
    master._element.xpath("p:txStyles/p:titleStyle/a:lvl1pPr")[0].set("algn", "l")


def _resize(file, size):
    across, down = size[0] / file.slide_width, size[1] / file.slide_height
    file.slide_width, file.slide_height = size
    for owner in (file.slide_master, *file.slide_layouts):
        for part in owner._element.xpath(".//p:sp//a:off | .//p:sp//a:xfrm/a:ext"):
            for key, value in part.attrib.items():
                part.set(key, str(round(int(value) * (across if key.endswith("x") else down))))


def _add_artwork(file, colour, logo_at):
    master, (width, height) = file.slide_master, (file.slide_width, file.slide_height)
    _, key = master.part.get_or_add_image_part(_logo(colour))
    side = height // 9
    corner = round(logo_at[0] * (width - side)), round(logo_at[1] * (height - side))
    master.shapes._spTree.add_pic(90, "Logo", "", key, *corner, side, side)
    band = master.shapes._spTree.add_autoshape(91, "Band", "rect", 0, 0, width // 60, height)
    band.remove(band.xpath("p:style")[0])
    band.spPr.append(parse_xml(f'<a:solidFill {nsdecls("a")}><a:schemeClr val="accent1"/></a:solidFill>'))


def repacked(content, changed):
    """With the named parts replaced, added, or left out for None. A function is given the old part."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as new:
        for name in dict.fromkeys([*old.namelist(), *changed]):
            part = changed.get(name, bytes)
            if part is not None:
                new.writestr(name, part(old.read(name)) if callable(part) else part)
    return copy.getvalue()


def saved(file):
    data = io.BytesIO()
    file.save(data)
    return data.getvalue()


def template(*, size=WIDE, dark=False, font="Georgia", layouts=None, logo_at=(0.98, 0.04), potx=False):
    """`layouts` are the numbers of those to keep, in order. They lose their English names and their types."""
    file, colours = Presentation(), DARK if dark else LIGHT
    _restyle(file.slide_master, colours, font)
    _resize(file, size)
    _add_artwork(file, colours["accent1"], logo_at)
    if dark:
        file.slide_master._element.xpath("p:clrMap")[0].attrib.update(
            {"bg1": "dk1", "tx1": "lt1", "bg2": "dk2", "tx2": "lt2"}
        )
    every = list(file.slide_layouts)
    for layout in every:
        for footer in layout.placeholders:
            if footer._element.ph.get("type") == "ftr":
                footer.text_frame.text = FOOTER
    if layouts is not None:
        order = file.slide_layouts._sldLayoutIdLst
        entries = list(order)
        for number, layout in enumerate(every):
            layout.name = f"Układ {number}"
            del layout._element.attrib["type"]
            if number not in layouts:
                file.slide_layouts.remove(layout)
        order[:] = [entries[number] for number in layouts]
    sample = file.slides.add_slide(file.slide_layouts[0])
    sample.shapes.add_textbox(0, 0, 900_000, 900_000).text = SAMPLE
    sample.notes_slide.notes_text_frame.text = SAMPLE
    if not potx:
        return saved(file)
    as_template = {"[Content_Types].xml": lambda xml: xml.replace(b"presentation.main", b"template.main")}
    return repacked(saved(file), as_template)
