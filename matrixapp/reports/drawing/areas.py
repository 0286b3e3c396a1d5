"""A matrix's tiles and their captions."""

from dataclasses import dataclass, field, replace
from string import ascii_uppercase

from matrixapp.charts.diagram import Caption, Diagram, View
from matrixapp.charts.style import EDGE, MUTED, WHITE
from matrixapp.reports.drawing.key import Entry
from matrixapp.reports.drawing.plot import CrampedError, Plot
from matrixapp.reports.drawing.scene import Box, Line, Text, words_of, wrapped
from matrixapp.reports.drawing.widths import width_of

SIZES = (13, 11.5, 10, 9)  # of type for a title
DETAIL = 11  # the size of type for a rank and counts
SEAT = 13  # pixels under a caption, which leave room for a marker
LOWEST, FEW_ROWS = 34, 8  # pixels of a row, in a matrix with so few that each must have room for a title
SHARE = 0.45  # of a tile's height that its caption may take


@dataclass
class Areas:
    tiles: list[Box] = field(default_factory=list)
    captions: list[Text] = field(default_factory=list)
    lettered: dict[str, str] = field(default_factory=dict)  # the letter of each title that has no room

    @property
    def entries(self) -> list[Entry]:
        return [Entry(letter, title) for title, letter in self.lettered.items()]


def _room(tile: Box) -> Box:
    """The part of a tile that its caption may take."""
    inset = 8 if tile.width >= 120 else 4
    depth = max(SHARE * tile.height - 4, min(16.5, tile.height - 5 - SEAT))
    return Box(tile.x + inset, tile.y + 5, tile.width - 2 * inset, depth)


def _title(words: str, room: Box, largest: float = SIZES[0]) -> Text | None:
    """In the largest type that fits without breaking a word."""
    for size in SIZES[SIZES.index(largest) :]:
        title = Text(room.x, 0, "\n".join(wrapped(words, room.width, size, bold=True)), size, bold=True)
        widest = max(
            (width_of(word, size, bold=True) for word in words_of(words) if len(word) < 19), default=0
        )
        if max(widest, title.box.width) <= room.width and title.box.height <= room.height:
            return title.under(room.y)
    return None


def _joined(parts: list[str]) -> str:
    return " · ".join(filter(None, parts))


def _details(caption: Caption, view: View, title: Text, room: float, depth: float) -> list[Text]:
    """The rank and the counts beside the title, or else as much as fits below it."""
    found = []
    detail = Text(title.x, 0, "", DETAIL, MUTED, backing=title.backing)
    parts = [caption.counts.get(view, ""), caption.room]
    beside = replace(detail, x=title.box.right + 7, y=title.y + 0.6)
    whole = replace(beside, text=_joined([caption.rank, *parts]))
    if len(title.lines) == 1 and whole.box.right <= title.x + room:
        return [whole] if whole.text else []
    rank = replace(beside, text=caption.rank)
    if len(title.lines) == 1 and rank.box.right <= title.x + room:
        found.append(rank)
    else:
        parts.append(caption.rank)
    while parts and width_of(_joined(parts), DETAIL) > room:
        parts.pop()
    if title.box.height + detail.box.height <= depth:
        found.append(replace(detail, text=_joined(parts)).under(title.box.bottom + 0.5))
    return [text for text in found if text.text]


def _write(areas: Areas, tiles: list[tuple[Caption, Box]], view: View) -> None:
    """Titles are of one size, but for those that need the smallest. One that fits in none gets a letter."""
    sizes = [title.size for caption, tile in tiles if (title := _title(caption.title, _room(tile)))]
    size = max(min(sizes, default=0), SIZES[1])
    for caption, tile in tiles:
        room = _room(tile)
        title = _title(caption.title, room, size)
        if title is None:
            spare = ascii_uppercase[len(areas.lettered) :][:1]
            letter = areas.lettered.get(caption.title, spare)
            if title := _title(letter, room, size) if letter else None:
                areas.lettered[caption.title] = letter
        if title:
            title = replace(title, backing=tile.fill or WHITE)
            areas.captions += [title, *_details(caption, view, title, room.width, room.height)]


def draw_areas(plot: Plot, diagram: Diagram, view: View) -> Areas:
    """The captions are left to the caller, to be drawn over arrows."""
    rows = plot.up.high - plot.up.low
    if diagram.tiles and rows <= FEW_ROWS and plot.frame.height < LOWEST * rows:
        raise CrampedError
    boxes = {}
    for number, patch in enumerate(diagram.tiles + diagram.fades):
        if box := plot.clipped(patch.corner, patch.opposite):
            boxes[number] = replace(
                box, fill=patch.fill, edge=None if patch.fill else EDGE, opacity=patch.opacity
            )
    plot.scene.add(*boxes.values())
    for border in diagram.borders:
        if box := plot.clipped(border.start, border.end):
            steps = [(box.width, box.height)]
            plot.scene.add(Line(box.x, box.y, steps, border.colour, border.weight, dashed=border.dashed))
    areas = Areas([box for number, box in boxes.items() if number < len(diagram.tiles)])
    _write(areas, [(each, boxes[each.tile]) for each in diagram.captions if each.tile in boxes], view)
    return areas
