"""A roadmap as a drawing: a column for each period, and a lane for each who does anything."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import ceil
from typing import Literal

from matrixapp.charts.style import ACCENT, EDGE, GRID, INK, MUTED, WHITE
from matrixapp.reports.drawing.diagram import Drawing, shrunk_to_fit
from matrixapp.reports.drawing.key import Legend, footer
from matrixapp.reports.drawing.plot import CrampedError
from matrixapp.reports.drawing.scene import PITCH, Box, Dot, Line, Scene, Text, wrapped
from matrixapp.reports.drawing.typesetting import PALE
from matrixapp.reports.drawing.widths import width_of

Kind = Literal["move", "action", "sum", "note"]
LOOKS: dict[Kind, tuple[str | None, str]] = {  # a bar's fill, and the colour of its text
    "move": (ACCENT, WHITE),
    "action": ("#c1d9f3", INK),
    "sum": ("#dfe4ea", INK),
    "note": (None, MUTED),
}
HEADER, LOWEST_LANE, HIGHEST_LANE = 30, 24, 56  # pixels
NAMES = (0.28, 0.42)  # of the width: what long names get at least, and at most
LARGEST = 1.2  # zoom
PADDING = 5
SIZES = (12.5, 11.5, 10.5)  # of type
PIN = Dot(0, 0, 4, WHITE, INK)  # on the corner of a bar


@dataclass(frozen=True)
class Bar:
    start: int
    end: int  # the last of its periods
    kind: Kind
    labels: Sequence[str]  # from the most telling to the shortest. It gets the first that fits
    is_pinned: bool = False


@dataclass(frozen=True)
class Lane:
    name: str
    bars: list[Bar]


@dataclass(frozen=True)
class Timeline:
    periods: list[str]
    lanes: list[Lane]
    meanings: dict[Kind, str]  # for the legend

    @property
    def height_on_paper(self) -> float:
        return HEADER + 32 * len(self.lanes) + 24


def _fitting(labels: Sequence[str], box: Box, look: Text, sizes: Sequence[float] = SIZES) -> Text | None:
    """The first label that the box holds whole, in the largest type."""
    for label in labels:
        for size in sizes:
            lines = [
                line for part in label.split("\n") for line in wrapped(part, box.width, size, bold=look.bold)
            ]
            breaks_no_word = " ".join(lines).split() == label.split()
            if breaks_no_word and len(lines) * PITCH * size <= box.height:
                x = box.x + look.align * box.width
                return replace(look, x=x, y=box.y + box.height / 2, text="\n".join(lines), size=size)
    return None


def _cut_to_fit(words: str, box: Box, look: Text, sizes: Sequence[float] = SIZES) -> Text:
    if whole := _fitting([words], box, look, sizes):
        return whole
    size = SIZES[-1]
    lines = wrapped(words, box.width - size, size, bold=look.bold)
    most = max(int(box.height / (PITCH * size)), 1)
    text = "\n".join(lines[:most]) + ("…" if len(lines) > most else "")
    return replace(look, x=box.x + look.align * box.width, y=box.y + box.height / 2, text=text, size=size)


def _inside(box: Box, across: float, down: float = 0) -> Box:
    return Box(box.x + across, box.y + down, box.width - 2 * across, box.height - 2 * down)


def _columns(scene: Scene, periods: list[str], frame: Box) -> None:
    """Where they are narrow, only every few have a heading."""
    step = frame.width / len(periods)
    wanted = min(max(width_of(name, SIZES[-1], bold=True) for name in periods), 60) + 2 * PADDING
    every = ceil(wanted / step)
    look = Text(0, 0, "", colour=ACCENT, bold=True, align=0.5 if every == 1 else 0)
    for k in range(0, len(periods), 2):
        scene.add(Box(frame.x + k * step, frame.y, step, frame.height, PALE))
    for k in range(0, len(periods) - every + 1, every):
        room = Box(frame.x + k * step, 0, every * step, HEADER - 2)
        scene.add(_cut_to_fit(periods[k], _inside(room, 2), look))


def _bar(scene: Scene, bar: Bar, cell: Box) -> None:
    """`cell` is its lane's in the first period."""
    fill, colour = LOOKS[bar.kind]
    whole = replace(cell, x=cell.x + bar.start * cell.width, width=(bar.end - bar.start + 1) * cell.width)
    box = _inside(whole, min(2, cell.width / 8), max(2.5, (cell.height - 34) / 2))
    if fill:
        scene.add(replace(box, fill=fill))
    if bar.is_pinned:
        scene.add(replace(PIN, x=box.x + PIN.radius / 2, y=box.y + PIN.radius / 2))
    if label := _fitting(bar.labels, _inside(box, PADDING), Text(0, 0, "", colour=colour, align=0.5)):
        scene.add(label)


def _legend(timeline: Timeline) -> Legend:
    kinds = {bar.kind for lane in timeline.lanes for bar in lane.bars}
    legend: Legend = []
    for kind, words in timeline.meanings.items():
        if kind in kinds:
            fill, _ = LOOKS[kind]
            legend.append((Dot(0, 0, 5, fill, fill) if fill else None, words))
    is_pinned = any(bar.is_pinned for lane in timeline.lanes for bar in lane.bars)
    return [*legend, (PIN, "Pinned")] if is_pinned else legend


def _room_for_names(timeline: Timeline, width: float) -> float:
    """They may take more where the bars have little to say."""
    bars = (bar for lane in timeline.lanes for bar in lane.bars)
    needed = max(width_of(bar.labels[0], SIZES[0]) for bar in bars) + 4 * PADDING
    spare = width - needed * len(timeline.periods)
    longest = max(width_of(lane.name, SIZES[0]) for lane in timeline.lanes) + 3 * PADDING
    least, most = (share * width for share in NAMES)
    return min(longest, most, max(spare, least))


def _names(lanes: list[Lane], box: Box) -> list[Text]:
    """All in one size of type. `box` is the first one's."""
    boxes = [replace(box, y=box.y + k * box.height) for k in range(len(lanes))]
    look = Text(0, 0, "")
    size = min(_cut_to_fit(lane.name, box, look).size for lane in lanes)
    return [_cut_to_fit(lane.name, own, look, [size]) for lane, own in zip(lanes, boxes, strict=True)]


def _drawn(timeline: Timeline, width: float, height: float) -> Drawing:
    scene = Scene(width, height, "The roadmap: who does what, and when")
    foot = footer(_legend(timeline), width)
    pitch = min((height - HEADER - foot.height) / len(timeline.lanes), HIGHEST_LANE)
    if pitch < LOWEST_LANE:
        raise CrampedError
    left = _room_for_names(timeline, width)
    frame = Box(left, HEADER, width - left, pitch * len(timeline.lanes))
    _columns(scene, timeline.periods, frame)
    scene.add(Line(0, HEADER, [(width, 0)], EDGE))
    scene.add(*_names(timeline.lanes, Box(0, HEADER, left - 2 * PADDING, pitch)))
    for k, lane in enumerate(timeline.lanes):
        top = HEADER + k * pitch
        scene.add(Line(0, top + pitch, [(width, 0)], GRID))
        for bar in lane.bars:
            _bar(scene, bar, Box(left, top, frame.width / len(timeline.periods), pitch))
    scene.paste(foot, 0, frame.bottom)
    return Drawing(scene, frame, 0)


def timeline_scene(timeline: Timeline, width: float, height: float) -> Scene:
    """One with few lanes is drawn larger, to fill a slide."""
    zoom = min(max(height / (timeline.height_on_paper + 8 * len(timeline.lanes)), 1), LARGEST)
    return shrunk_to_fit(partial(_drawn, timeline), width / zoom, height / zoom).scene.enlarged(zoom)
