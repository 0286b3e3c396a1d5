"""A frame with two scales, and the text along them."""

import math
from dataclasses import dataclass, replace

from matrixapp.charts.diagram import Point, Scale, Tick
from matrixapp.charts.style import GRID, INK, MUTED
from matrixapp.reports.drawing.scene import Box, Line, Scene, Text, words_of, wrapped
from matrixapp.reports.drawing.widths import width_of

TICK = 11.5  # the size of type
SLIMMEST_BAND = 26  # pixels; a slimmer one has no room for its name
RIM = 2  # pixels around a plot
LEAST = 110  # pixels across and up a plot


class CrampedError(Exception):
    """What must be written leaves too little room for the plot."""


@dataclass
class Plot:
    """A part of a scene, `frame`, that shows the scales `across` and `up`."""

    scene: Scene
    frame: Box
    across: Scale
    up: Scale

    def at(self, x: float, y: float) -> tuple[float, float]:
        across, up, frame = self.across, self.up, self.frame
        return (
            frame.x + (x - across.low) / (across.high - across.low) * frame.width,
            frame.y + (up.high - y) / (up.high - up.low) * frame.height,
        )

    def shows(self, point: Point) -> bool:
        return self.across.low <= point[0] <= self.across.high and self.up.low <= point[1] <= self.up.high

    def clipped(self, corner: Point, opposite: Point) -> Box | None:
        """What the frame shows of a rectangle, from its lower left corner to the opposite one."""
        (left, bottom), (right, top) = self.at(*corner), self.at(*opposite)
        left, top = max(left, self.frame.x), max(top, self.frame.y)
        right, bottom = min(right, self.frame.right), min(bottom, self.frame.bottom)
        return Box(left, top, right - left, bottom - top) if left <= right and top <= bottom else None


def _tick_width(tick: Tick) -> float:
    return width_of(tick.text, TICK, bold=tick.is_threshold)


class _Side:
    """The text along a scale that is `length` pixels long: ticks, then bands' names, then the title."""

    def __init__(self, scale: Scale, length: float, *, upright: bool) -> None:
        self.scale, self.length, self.upright = scale, length, upright
        self.ticks = [tick for tick in scale.ticks if scale.low <= tick.at <= scale.high]
        self.bands = self._bands()
        title = "\n".join(wrapped(scale.title, length, 12.5, bold=True))
        self.title = Text(0, 0, title, 12.5, bold=True, align=0.5, turned=upright)
        widest = max(map(_tick_width, self.ticks), default=0)
        self.tick_depth = (widest + 8 if upright else 20) if self.ticks else 3
        self.band_depth = max((text.box.height + 3 for _, text in self.bands), default=0)
        self.depth = self.tick_depth + self.band_depth + (self.title.box.height + 3 if title else 0)

    def _bands(self) -> list[tuple[float, Text]]:
        """The middle of what is shown of each, and its name."""
        scale, found = self.scale, []
        pixels = self.length / (scale.high - scale.low)
        words = [word for name in scale.bands for word in words_of(name)]
        widest = max((width_of(word, 1) for word in words), default=0)
        size = next((each for each in (TICK, 10) if widest * each <= pixels - 4), 9)
        for k, name in enumerate(scale.bands):
            low, high = max(k, scale.low), min(k + 1, scale.high)
            if (high - low) * pixels >= SLIMMEST_BAND:
                lines = "\n".join(wrapped(name, (high - low) * pixels - 4, size))
                found.append(
                    ((low + high) / 2, Text(0, 0, lines, size, MUTED, align=0.5, turned=self.upright))
                )
        return found

    def _spaced_ticks(self) -> list[Tick]:
        """As many as stand clear of each other, thresholds first."""
        pixels = self.length / (self.scale.high - self.scale.low)
        usual = max((_tick_width(tick) for tick in self.ticks if not tick.is_threshold), default=0)

        def extent(tick: Tick) -> float:
            if self.upright:
                return TICK + 6
            return 10 + (_tick_width(tick) if tick.is_threshold else usual)

        kept: list[Tick] = []
        for tick in sorted(self.ticks, key=lambda tick: not tick.is_threshold):
            if all(abs(tick.at - other.at) * pixels >= (extent(tick) + extent(other)) / 2 for other in kept):
                kept.append(tick)
        return kept

    def write(self, plot: Plot) -> None:
        frame, scene = plot.frame, plot.scene

        def put(text: Text, along: float, out: float) -> None:
            x, y = plot.at(along, along)
            box = text.box
            if not self.upright and 0 <= x - box.width / 2 <= scene.width - box.width:
                scene.add(replace(text, x=x, y=frame.bottom + out))
            elif self.upright and (text.turned or box.height / 2 <= y <= scene.height - box.height / 2):
                scene.add(replace(text, x=frame.x - out, y=y))

        for tick in self._spaced_ticks():
            colour = INK if tick.is_threshold else MUTED
            text = Text(0, 0, tick.text, TICK, colour, tick.is_threshold, align=1 if self.upright else 0.5)
            put(text, tick.at, 5 if self.upright else 11)
        for middle, text in self.bands:
            put(text, middle, self.tick_depth + text.box.height / 2)
        middle = (self.scale.low + self.scale.high) / 2
        put(self.title, middle, self.depth - 1 - self.title.box.height / 2)


def framed(scene: Scene, across: Scale, up: Scale) -> Plot:
    """A plot that fills the scene, with all the text along its scales."""
    left = below = float(RIM)
    while True:  # a deeper side leaves the other shorter, which may then need more lines
        frame = Box(left, RIM, scene.width - left - RIM, scene.height - below - RIM)
        if min(frame.width, frame.height) < LEAST:
            raise CrampedError
        sides = _Side(across, frame.width, upright=False), _Side(up, frame.height, upright=True)
        if sides[0].depth <= below and sides[1].depth <= left:
            break
        below, left = max(below, math.ceil(sides[0].depth)), max(left, math.ceil(sides[1].depth))
    plot = Plot(scene, frame, across, up)
    for side in sides:
        side.write(plot)
    return plot


def rule(plot: Plot) -> None:
    """Draw a grid line at each tick."""
    frame = plot.frame
    for tick in plot.across.ticks:
        if plot.shows((tick.at, plot.up.low)):
            plot.scene.add(Line(plot.at(tick.at, 0)[0], frame.y, [(0, frame.height)], GRID))
    for tick in plot.up.ticks:
        if plot.shows((plot.across.low, tick.at)):
            plot.scene.add(Line(frame.x, plot.at(0, tick.at)[1], [(frame.width, 0)], GRID))
