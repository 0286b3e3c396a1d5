"""A chapter arranged on a slide: as large as it can be set, and with no more rows than there is room for."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product

from matrixapp.charts.style import ACCENT, GRID, MUTED
from matrixapp.reports.drawing.scene import Box, Scene
from matrixapp.reports.drawing.typesetting import INSET, PALE, Grid, Paragraph, Prose, Typesetter, clipped
from matrixapp.reports.story.parts import Chapter, Figure, KeyNumber, Table

ZOOM, NARROW_ZOOM = 1.25, 1.05  # charts are read from across a room
NARROW = 1000  # a body that is less wide, as on a 4:3 slide
# Sizes of text: a point is 4/3 of a pixel.
LARGE_SIZES, MODEST_SIZES, SMALL_SIZES = (21.33, 18.67), (17.33, 16), (14.67, 12)
SIZES = (*LARGE_SIZES, *MODEST_SIZES)
LIST_SIZE, POINTS_SIZE = 17.33, 18.67
SMALL_PRINT = 14.67
GAP = 18
SIDE = 320  # the least width beside a chart
LOOSEST = 2  # the most by which a row grows to fill a slide, in sizes
MOST_ROWS = 30  # on one slide
FEW_ROWS = 3  # fewer are not worth a table's header
APPENDIX_ROWS, APPENDIX_SLIDES = 60, 3

Block = Prose | Grid


@dataclass
class Arrangement:
    blocks: list[Block] = field(default_factory=list)
    scenes: list[Scene] = field(default_factory=list)  # their shapes are where they go on the slide
    unsaid: list[str] = field(default_factory=list)  # for the speaker's notes
    rows_shown: int = 0  # of the first table
    is_whole: bool = True

    def add(self, other: "Arrangement") -> None:
        self.blocks += other.blocks
        self.scenes += other.scenes
        self.unsaid += other.unsaid
        self.rows_shown = other.rows_shown


def _below(box: Box, height: float) -> Box:
    return replace(box, y=box.y + height + GAP, height=box.height - height - GAP)


def _loosened(grids: list[Grid], spare: float) -> list[Grid]:
    """Rows grow to fill the room, but not so far that they drift apart."""
    rows = sum(len(grid.rows) for grid in grids)
    return [grid.loosened(min(spare / rows, LOOSEST * grid.size)) for grid in grids]


class Arranger:
    def __init__(self, body: Box, widening: float) -> None:
        self.body, self.setter = body, Typesetter(widening)

    # Single parts

    def _fitted(self, table: Table, box: Box, size: float) -> tuple[Grid, int] | None:
        """With as many rows as fit, and their number. A line never stands for just one row."""
        for most in range(min(len(table.rows), MOST_ROWS, int(box.height / size / 1.8)), -1, -1):
            grid = self.setter.grid(table, most, box.width, size)
            if grid.height <= box.height and (most != len(table.rows) - 1 or most <= 1):
                return grid, most
        return None

    def _cards(self, numbers: list[KeyNumber], box: Box) -> tuple[Arrangement, float]:
        """Side by side, and their height. The first stands out."""
        step = (box.width + GAP) / len(numbers)
        width, small = step - GAP, 16 if step > 250 else 14.67
        widest = max(self.setter.width(each.number, 1, bold=True) for each in numbers)
        size = max(min(40, (width - 2 * INSET - 4) / widest), 16)
        cards = []
        for k, each in enumerate(numbers):
            number = Paragraph(each.number, size, bold=True, after=0.05)
            paragraphs = [
                Paragraph(each.label, small, MUTED, after=0.1),
                number if k else replace(number, colour=ACCENT),
                Paragraph(each.detail, small, MUTED),
            ]
            cards.append(self.setter.prose(paragraphs, width, padding=12).at(box.x + k * step, box.y))
        height, bars = max(card.height for card in cards) + 4, Scene(0, 0, "")
        for card, each in zip(cards, numbers, strict=True):
            if each.filled is not None:
                track = Box(card.box.x, box.y + height - 6, width, 6, GRID)
                bars.add(track, replace(track, width=width * each.filled / 100, fill=ACCENT))
        blocks: list[Block] = [replace(c, box=replace(c.box, height=height, fill=PALE)) for c in cards]
        return Arrangement(blocks, [bars]), height

    def _remarks(self, remarks: list[str], box: Box) -> Prose:
        """A long one is cut short, so that they take a quarter of the room at most."""
        for size, most in ((18.67, 400), (16, 600), (14.67, 600), (14.67, 300), (14.67, 150), (12, 70)):
            paragraphs = [Paragraph(clipped(each, most), size, after=0.2) for each in remarks]
            prose = self.setter.prose(paragraphs, box.width - 6, padding=6)
            if prose.height <= self.body.height / 4:
                break
        return prose.at(box.x + 6, box.y)

    def _figure(self, figure: Figure, box: Box) -> Scene:
        zoom = NARROW_ZOOM if self.body.width < NARROW else ZOOM
        drawn = figure.draw(box.width / zoom, box.height / zoom)
        scene = Scene(box.width, box.height, drawn.title)
        scene.paste(drawn.enlarged(zoom), box.x, box.y)
        return scene

    # Tables and points, one below the other

    def _stack(self, chapter: Chapter, box: Box, size: float) -> Arrangement:
        made, room = Arrangement(), box
        points = None
        if chapter.points:
            is_list = len(chapter.points) > 1
            points = self.setter.prose(
                [Paragraph(p, min(size, POINTS_SIZE), bullet=is_list) for p in chapter.points], box.width
            )
            if points.height > box.height * 0.55:
                points, made.unsaid, made.is_whole = None, list(chapter.points), False
            else:
                room = _below(room, points.height)
        grids: list[Grid] = []
        for table in chapter.tables:
            grid, shown = self._fitted(table, room, size) or (None, 0)
            is_enough = shown >= min(len(table.rows), FEW_ROWS)
            if not grids:
                made.rows_shown = shown
            made.is_whole &= is_enough if grids else shown == len(table.rows)
            if grid is None or (grids and not is_enough):
                break
            made.is_whole &= not grid.is_cramped
            grids.append(grid)
            room = _below(room, grid.height)
        blocks: list[Block] = [*_loosened(grids, room.height + GAP)]
        for block in [*blocks, points] if points else blocks:
            made.blocks.append(block.at(box.x, box.y))
            box = _below(box, block.height)
        return made

    def _under_cards(self, chapter: Chapter, box: Box, size: float) -> Arrangement:
        cards, height = self._cards(chapter.numbers, box)
        stack = self._stack(chapter, _below(box, height), size)
        cards.add(stack)
        cards.is_whole = stack.is_whole and height < box.height / 2
        return cards

    def _columns(self, table: Table, most: int, box: Box, size: float, slides: int) -> list[list[Grid]]:
        """On so many slides, in two columns each if its rows are short. Nothing, if it does not fit."""
        half = (box.width - 2 * GAP) / 2
        whole, narrow = (self.setter.grid(table, most, width, size) for width in (box.width, half))
        wrapping = 1.25 if size == SIZES[-1] else 1  # smaller type is better than ragged rows
        ways = [(whole, 1)]
        if table.total and narrow.height <= wrapping * whole.height:
            ways.append((narrow, 2))
        for grid, abreast in ways:
            parts = grid.split(slides * abreast)
            if len(parts) == slides * abreast and all(part.height <= box.height for part in parts):
                extra = min((box.height - part.height) / len(part.rows) for part in parts)
                placed = [
                    part.loosened(min(extra, LOOSEST * size)).at(
                        box.x + k % abreast * (half + 2 * GAP), box.y
                    )
                    for k, part in enumerate(parts)
                ]
                return [placed[k : k + abreast] for k in range(0, len(placed), abreast)]
        return []

    def _abreast(self, chapter: Chapter, box: Box, size: float) -> Iterator[Arrangement]:
        """A long list in two columns."""
        for table in chapter.tables[:1]:
            if table.appendix and 2 * FEW_ROWS < len(table.rows) <= MOST_ROWS:
                for grids in self._columns(table, len(table.rows), box, size, 1):
                    yield Arrangement([*grids], unsaid=list(chapter.points), rows_shown=len(table.rows))

    def _whole_ways(self, chapter: Chapter, box: Box, *, needs_numbers: bool) -> Iterator[Arrangement]:
        """From the best way to the worst."""
        if chapter.numbers:
            sizes = (*SIZES, *SMALL_SIZES) if needs_numbers else SIZES
            yield from (self._under_cards(chapter, box, size) for size in sizes)
        for size in () if needs_numbers else SIZES:
            yield self._stack(chapter, box, size)
            yield from self._abreast(chapter, box, size)

    def _cut_ways(self, chapter: Chapter, box: Box, *, needs_numbers: bool) -> Iterator[Arrangement]:
        is_long_list = any(table.appendix for table in chapter.tables[:1])
        if chapter.numbers and not is_long_list:
            yield self._under_cards(chapter, box, SMALL_SIZES[-1] if needs_numbers else LIST_SIZE)
        yield from (self._stack(chapter, box, size) for size in (LIST_SIZE, *SMALL_SIZES))

    def _text(self, chapter: Chapter, box: Box, *, needs_numbers: bool = False) -> Arrangement:
        ways = self._whole_ways(chapter, box, needs_numbers=needs_numbers)
        if whole := next((way for way in ways if way.is_whole), None):
            return whole
        enough = min(len(chapter.tables[0].rows), FEW_ROWS + 1) if chapter.tables else 0
        return max(
            self._cut_ways(chapter, box, needs_numbers=needs_numbers),
            key=lambda way: min(way.rows_shown, enough),
        )

    def _with_figure(self, chapter: Chapter, figure: Figure, box: Box) -> Arrangement:
        """The tables and points go beside it if they fit there whole."""
        width = max(figure.least_width, 0.56 * box.width)
        side = replace(box, x=box.x + width + 1.5 * GAP, width=box.width - width - 1.5 * GAP)
        if side.width >= SIDE:
            sizes = [*(SIZES[1:] if self.body.width >= NARROW else ()), SMALL_SIZES[0]]
            for told, size in product((chapter, replace(chapter, points=[])), sizes):
                if (made := self._stack(told, side, size)).is_whole:
                    made.unsaid += [point for point in chapter.points if point not in told.points]
                    made.scenes.append(self._figure(figure, replace(box, width=width)))
                    return made
        tables = [
            "\n".join(" · ".join(row) for row in [table.header, *table.as_text(MOST_ROWS, whole=True)])
            for table in chapter.tables
        ]
        return Arrangement(scenes=[self._figure(figure, box)], unsaid=[*chapter.points, *tables])

    # Whole slides

    def chapter(self, chapter: Chapter, *, needs_numbers: bool = False) -> Arrangement:
        """Unless it `needs_numbers`, they give way to its tables."""
        made, box = Arrangement(), self.body
        if chapter.remarks:
            remarks = self._remarks(chapter.remarks, box)
            made.blocks.append(remarks)
            made.scenes.append(Scene(0, 0, "", [Box(box.x, box.y, 5, remarks.height, ACCENT)]))
            said = [each.text for each in remarks.paragraphs]
            made.unsaid += [each for each in chapter.remarks if each not in said]
            box = _below(box, remarks.height)
        if chapter.notes:
            notes = self.setter.prose([Paragraph(" ".join(chapter.notes), SMALL_PRINT, MUTED)], box.width)
            if notes.height <= self.body.height / 8:
                made.blocks.append(notes.at(box.x, box.y + box.height - notes.height))
                box = replace(box, height=box.height - notes.height - GAP / 2)
            else:
                made.unsaid += chapter.notes
        if chapter.figure:
            made.add(self._with_figure(chapter, chapter.figure, box))
        else:
            made.add(self._text(chapter, box, needs_numbers=needs_numbers))
        return made

    def listing(
        self, table: Table, most_rows: int = APPENDIX_ROWS, most_slides: int = APPENDIX_SLIDES
    ) -> tuple[list[list[Grid]], int]:
        """A table alone, on the fewest slides, and how many of its rows they hold."""
        most = min(len(table.rows), most_rows)
        while most:
            for slides in range(1, most_slides + 1):
                for size in SIZES:
                    if found := self._columns(table, most, self.body, size, slides):
                        return found, most
            most = most * 3 // 4
        return [], 0
