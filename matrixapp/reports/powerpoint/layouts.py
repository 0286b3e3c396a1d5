"""Which of a template's layouts a deck uses, and the room that they leave.

Layouts are told apart by what they hold, since their names and order are the organisation's own. Lengths are
in pixels of a slide that is 720 high, or 960 wide if it is narrower than 4:3.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from matrixapp.reports.drawing.scene import Box
from matrixapp.reports.powerpoint.theme import Palette, Theme
from matrixapp.study.errors import StudyError

POINT = 12_700  # EMU
TITLES = ("title", "ctrTitle")
FOOTERS = ("ftr", "sldNum", "dt")
TEXTS = ("subTitle", "body", "obj")
GAP = 10
MARGIN = 48
LEAST_ROOM = (620, 340)  # for a slide's body
TITLE_HEIGHT = 76  # two lines


@dataclass(frozen=True)
class Slot:
    """A placeholder, and how its text is set."""

    index: int
    box: Box
    size: float
    spacing: float  # from line to line, in sizes
    widening: float  # against Arial in small letters
    is_moved: bool = False  # the layout has it elsewhere


@dataclass(frozen=True)
class Page:
    layout: Any
    title: Slot
    text: Slot | None
    body: Box
    footers: list[tuple[str, Any, Box]]  # each one's kind, placeholder and place
    palette: Palette
    widening: float


@dataclass(frozen=True)
class Design:
    unit: float  # EMU in a pixel
    cover: Page | None
    content: Page


def _kind(placeholder: Any) -> str:
    return str(placeholder._element.ph.get("type", "obj"))


def _area(box: Box) -> float:
    return max(box.width, 0) * max(box.height, 0)


def _between(left: float, top: float, right: float, bottom: float) -> Box:
    return Box(left, top, right - left, bottom - top)


def _edges(box: Box) -> tuple[float, float, float, float]:
    return box.x, box.y, box.right, box.bottom


def _common(first: Box, second: Box) -> Box:
    ours, theirs = _edges(first), _edges(second)
    return _between(*map(max, ours[:2], theirs[:2]), *map(min, ours[2:], theirs[2:]))


def _lies_behind(shape: Box, box: Box) -> bool:
    return _area(_common(shape, box)) >= 0.85 * _area(box)


def _clear_of(box: Box, shapes: list[Box]) -> Box:
    """The box, cut back from each shape on the side where that loses least, or to a shape that it lies on."""
    obstacles = [shape for shape in shapes if not _lies_behind(shape, box)]
    for backdrop in [shape for shape in shapes if shape not in obstacles]:
        box = _common(box, backdrop)
    for obstacle in obstacles:
        if box.overlaps(obstacle):
            left, top, right, bottom = _edges(box)
            before, above, after, below = _edges(obstacle)
            cuts = [
                _between(after + GAP, top, right, bottom),
                _between(left, below + GAP, right, bottom),
                _between(left, top, before - GAP, bottom),
                _between(left, top, right, above - GAP),
            ]
            box = max(cuts, key=_area)
    return box


class _Layout:
    def __init__(self, layout: Any, slide: Box, unit: float) -> None:
        self.layout, self.slide, self.unit = layout, slide, unit
        self.master = layout.slide_master
        self.type = layout._element.get("type", "")
        self.title = next(self.holding(TITLES), None)
        self.others = [each for each in layout.placeholders if _kind(each) not in (*TITLES, *FOOTERS)]

    def _inherited(self, placeholder: Any) -> list[Any]:
        """The placeholder, and the master's that it takes after."""
        kind = _kind(placeholder)
        parent = "title" if kind in TITLES else kind if kind in FOOTERS else "body"
        return [placeholder, *(each for each in self.master.placeholders if _kind(each) == parent)]

    def _own_box(self, shape: Any) -> Box | None:
        place = shape._element.xpath("(p:spPr/a:xfrm | p:grpSpPr/a:xfrm | p:xfrm)[a:off and a:ext]")
        if not place:
            return None
        x, y = (int(place[0].find("{*}off").get(key)) / self.unit for key in ("x", "y"))
        width, height = (int(place[0].find("{*}ext").get(key)) / self.unit for key in ("cx", "cy"))
        if 45 < int(place[0].get("rot", 0)) / 60_000 % 180 < 135:
            return Box(x + (width - height) / 2, y + (height - width) / 2, height, width)
        return Box(x, y, width, height)

    def box(self, placeholder: Any) -> Box | None:
        return next(filter(None, map(self._own_box, self._inherited(placeholder))), None)

    def holding(self, kinds: tuple[str, ...]) -> Iterator[Any]:
        return (each for each in self.layout.placeholders if _kind(each) in kinds and self.box(each))

    def place(self, kinds: tuple[str, ...]) -> Box | None:
        return next(map(self.box, self.holding(kinds)), None)

    def artwork(self) -> list[tuple[Any, Box]]:
        """Logos, bands and fixed text, from the back to the front."""
        shows_master = self.layout._element.get("showMasterSp") not in ("0", "false")
        shapes = [*(self.master.shapes if shows_master else ()), *self.layout.shapes]
        drawn = [
            each for each in shapes if not each.is_placeholder and not each._element.xpath("*/*/@hidden")
        ]
        return [(each._element, box) for each in drawn for box in self._boxes(each)]

    def _boxes(self, shape: Any) -> list[Box]:
        """A group's members count one by one, since a frame of logos and lines spans the whole slide."""
        if (whole := self._own_box(shape)) is None:
            return []
        inner = shape._element.xpath("p:grpSpPr/a:xfrm/a:chOff/@* | p:grpSpPr/a:xfrm/a:chExt/@*")
        if len(inner) != 4:
            return [whole]
        x, y, width, height = (int(each) / self.unit for each in inner)
        across, down = whole.width / (width or 1), whole.height / (height or 1)
        return [
            Box(whole.x + (b.x - x) * across, whole.y + (b.y - y) * down, b.width * across, b.height * down)
            for member in shape.shapes
            for b in self._boxes(member)
        ]

    def slot(self, placeholder: Any, box: Box) -> Slot:
        is_title = _kind(placeholder) in TITLES
        style = "titleStyle" if is_title else "bodyStyle"

        def setting(path: str, default: str) -> str:
            own = (each._element.xpath(f".//a:lvl1pPr/{path}") for each in self._inherited(placeholder))
            general = self.master._element.xpath(f"p:txStyles/p:{style}/a:lvl1pPr/{path}")
            return str([*(value for values in own for value in values), *general, default][0])

        widening = Theme(self.layout).widening("major" if is_title else "minor")
        if setting("a:defRPr/@cap", "none") != "none":
            widening *= 1.25
        size = int(setting("a:defRPr/@sz", "2800")) / 100 * POINT / self.unit
        spacing = 1.2 * int(setting("a:lnSpc/a:spcPct/@val", "100000")) / 100_000
        index = placeholder.placeholder_format.idx
        return Slot(index, box, size, max(spacing, 1.1), widening, is_moved=box != self.box(placeholder))

    @property
    def has_heading(self) -> bool:
        """Whether its title runs along the top."""
        box = self.place(TITLES)
        is_high = box is not None and box.y + box.height < 0.36 * self.slide.height
        return box is not None and is_high and box.width > 0.45 * self.slide.width

    @property
    def is_cover(self) -> bool:
        is_marked = self.type == "title" or self.place(("ctrTitle", "subTitle")) is not None
        is_unmarked = self.type in ("", "cust") and not self.has_heading and len(self.others) <= 3
        return self.title is not None and (is_marked or is_unmarked)

    def _page(self, title: Box, text: Slot | None, body: Box) -> Page:
        theme = Theme(self.layout)
        behind = [shape for shape, box in self.artwork() if _lies_behind(box, body)]
        filled = [
            each
            for each in behind
            if each.xpath("p:blipFill | p:spPr/*[self::a:solidFill or a:gsLst or a:blip or a:fgClr]")
        ]
        footers = [(_kind(each), each, box) for each in self.holding(FOOTERS) if (box := self.box(each))]
        palette = theme.palette(filled[-1] if filled else None)
        heading = self.slot(self.title, title)
        return Page(self.layout, heading, text, body, footers, palette, theme.widening("minor"))

    def as_cover(self) -> Page:
        title = self.place(TITLES) or self.slide
        texts = sorted(self.holding(TEXTS), key=lambda each: _kind(each) != "subTitle")
        text = self.slot(texts[0], self.box(texts[0]) or title) if texts else None
        below = Box(title.x, title.y + title.height + GAP, title.width, 120)
        return self._page(title, text, text.box if text else _common(below, self.slide))

    def as_content(self, usual_body: Box | None) -> Page:
        """`usual_body` is where the template puts a slide's text."""
        if self.title is None:
            self._give_title()
        _, _, width, height = _edges(self.slide)
        obstacles = [box for _, box in self.artwork()]
        title = self.place(TITLES) if self.has_heading else None
        title = title or Box(MARGIN, 28, width - 2 * MARGIN, TITLE_HEIGHT)
        if _area(cleared := _clear_of(title, obstacles)) > 0.6 * _area(title):
            title = cleared
        obstacles += filter(None, map(self.box, self.holding(FOOTERS)))
        top = title.y + title.height + GAP
        wide = _between(max(min(title.x, 2 * MARGIN), GAP), top, width - MARGIN, height - MARGIN)
        usual = _common(usual_body or wide, _between(0, top, width, height - GAP))
        body = _clear_of(usual, obstacles)
        if not _is_roomy(body) or _area(body) < 0.6 * _area(wide):
            body = max(body, _clear_of(wide, obstacles), key=_area)
        return self._page(title, None, body)

    def _give_title(self) -> None:
        """Files from some design tools have only blank layouts."""
        shapes = self.layout.shapes
        title = shapes._spTree.add_textbox(shapes._next_shape_id, "Title", 0, 0, 0, 0)
        title.xpath("p:nvSpPr/p:cNvSpPr")[0].attrib.clear()
        title.xpath(".//a:bodyPr")[0].set("wrap", "square")
        facts = title.xpath("p:nvSpPr/p:nvPr")[0]
        facts.append(facts.makeelement(facts.tag.replace("nvPr", "ph"), type="title"))
        self.title = next(self.holding(TITLES))


def _is_roomy(body: Box) -> bool:
    return body.width >= LEAST_ROOM[0] and body.height >= LEAST_ROOM[1]


def _usual_body(layouts: list[_Layout], chosen: _Layout) -> Box | None:
    """That of the master's plainest layout with a title and one text."""
    plain = [
        each
        for each in layouts
        if each.master.part is chosen.master.part and each.has_heading and len(each.others) == 1
    ]
    plain.sort(key=lambda each: each.type != "obj")
    return next(filter(None, (each.place(("obj", "body")) for each in plain)), None)


def _content(layouts: list[_Layout]) -> Page:
    def unfitness(each: _Layout) -> tuple[object, ...]:
        has_own_look = bool(each.layout._element.xpath("p:cSld/p:bg | .//a:overrideClrMapping"))
        is_special = each.type not in ("titleOnly", "obj")
        return not each.has_heading, each.is_cover, is_special, has_own_look, len(each.others)

    for _, alike in groupby(sorted(layouts, key=unfitness), key=unfitness):
        pages = [each.as_content(_usual_body(layouts, each)) for each in alike]
        if roomy := [page for page in pages if _is_roomy(page.body)]:
            most = max(_area(page.body) for page in roomy)
            return next(page for page in roomy if _area(page.body) > 0.85 * most)
    raise StudyError(
        "No layout of the template leaves room for a chart. In PowerPoint's Slide Master view, add a layout "
        "with a title at the top and nothing below it."
    )


def _unfitness_as_cover(each: _Layout) -> tuple[bool, ...]:
    needs_a_picture = each.place(("pic",)) is not None
    return needs_a_picture, each.type != "title", each.place(("ctrTitle", "subTitle")) is None


def design_of(file: Any) -> Design:
    unit = min(file.slide_height / 720, file.slide_width / 960)
    slide = Box(0, 0, file.slide_width / unit, file.slide_height / unit)
    layouts = [_Layout(each, slide, unit) for master in file.slide_masters for each in master.slide_layouts]
    if not layouts:
        raise StudyError("The template has no slide layouts. Add one in PowerPoint's Slide Master view.")
    covers = [each for each in layouts if each.is_cover]
    cover = min(covers, key=_unfitness_as_cover, default=None)
    return Design(unit, cover.as_cover() if cover else None, _content(layouts))
