"""A study's main chart before it has a size. A page holds it as JSON, and sends it back to be drawn.

Positions are in the units of the two scales, with y pointing up. The bounds guard against what is sent back.
"""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from matrixapp.study.format.sizes import LONGEST_TEXT, MOST_PERIODS

NAMED = 60  # the most objects that a chart names
MOST_TILES = 5001  # cells, areas beside them, and outside
MOST_PARTS = 20_000  # ticks, patches or lines

View = Literal["today", "plan", "both"]
Position = Annotated[float, Meta(ge=-1e60, le=1e60)]
Point = tuple[Position, Position]
Words = Annotated[str, Meta(max_length=2 * LONGEST_TEXT)]
Colour = Annotated[str, Meta(pattern="^#[0-9a-f]{6}$")]


class Leg(Struct, array_like=True):
    """A part of an object's trail through a roadmap."""

    to: Point
    is_drift: bool


class Mark(Struct, array_like=True):
    """An object. static/charts/diagram.js reads the fields in this order."""

    name: Words
    at: Point  # today
    to: Point | None  # in the plan, if it is part of one
    diameter: Annotated[float, Meta(gt=0, le=60)]  # pixels
    note: str = ""  # lines of plain text, shown on hover
    borderline: bool = False
    short_name: Words = ""
    number: Annotated[int, Meta(ge=0, le=10**9)] = 0  # its place in the study's list, from 1
    trail: Annotated[list[Leg], Meta(max_length=MOST_PERIODS)] = []  # from `at`; the last leg ends at `to`
    heading: Point | None = None  # where it will arrive, if it is on its way

    @property
    def moves(self) -> bool:
        return self.to is not None and self.to != self.at

    @property
    def only_drifts(self) -> bool:
        return bool(self.trail) and all(leg.is_drift for leg in self.trail)

    @property
    def takes_a_step(self) -> bool:
        return self.heading is not None or (self.moves and not self.only_drifts)


class Tick(Struct):
    at: Position
    text: Words
    is_threshold: bool = False


class Scale(Struct):
    low: Position
    high: Position
    title: Words = ""
    ticks: Annotated[list[Tick], Meta(max_length=MOST_PARTS)] = []
    bands: Annotated[list[Words], Meta(max_length=MOST_PARTS)] = []  # the names of each unit, from 0
    is_uneven: bool = False  # a pixel stands for more in one band than in another

    def __post_init__(self) -> None:
        if not self.high - self.low > 1e-60:
            raise ValueError("A scale must end above its start")


class Patch(Struct, array_like=True):
    corner: Point  # the lower left one
    opposite: Point
    fill: Colour | None
    opacity: Annotated[float, Meta(ge=0, le=1)] = 1


class Border(Struct, array_like=True):
    """An upright or a level line."""

    start: Point
    end: Point
    colour: Colour
    weight: Annotated[float, Meta(gt=0, le=10)]
    dashed: bool = False


class Caption(Struct):
    tile: Annotated[int, Meta(ge=0)]
    title: Words
    rank: Words
    counts: dict[View, Words]
    room: Words


class Flow(Struct):
    start: Point
    end: Point
    weight: Annotated[float, Meta(gt=0, le=10)]
    count: Words


class Diagram(Struct):
    kind: Literal["matrix", "scatter"]
    across: Scale
    up: Scale
    marks: Annotated[list[Mark], Meta(max_length=NAMED)]  # each is named, or numbered in a key
    crowd: list[Mark] = []  # found by hover and search
    tiles: Annotated[list[Patch], Meta(max_length=MOST_TILES)] = []
    fades: Annotated[list[Patch], Meta(max_length=MOST_PARTS)] = []
    borders: Annotated[list[Border], Meta(max_length=MOST_PARTS)] = []
    captions: Annotated[list[Caption], Meta(max_length=MOST_TILES)] = []
    flows: Annotated[list[Flow], Meta(max_length=NAMED)] = []
    borderline: bool = False
    sized: bool = False
    off_scale: Words = ""  # a note on the objects that a log scale has no place for

    def __post_init__(self) -> None:
        if any(caption.tile >= len(self.tiles) for caption in self.captions):
            raise ValueError("A caption must be that of a tile")
