"""What the report's charts share: scales, numbered axes, a legend, and labels that do not overlap."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from matrixapp.charts.geometry import round_step
from matrixapp.charts.style import GRID, MUTED
from matrixapp.reports.drawing.scene import Box, Dot, Line, Scene, Text, shortened, width_of
from matrixapp.study.numbers.exact import shown

LEGEND = 26  # pixels under a chart


class Plot:
    """A part of a scene, `frame`, that shows the ranges `across` and `up`."""

    def __init__(self, scene: Scene, frame: Box, across: Sequence[float], up: Sequence[float]) -> None:
        self.scene = scene
        self.frame = frame
        self.across, self.up = across, up
        self.taken: list[Box] = []  # a label must not touch these
        self.crossed: list[Box] = []  # and should avoid these

    def at(self, x: float, y: float) -> tuple[float, float]:
        left, right = self.across
        low, high = self.up
        return (
            self.frame.x + (x - left) / (right - left) * self.frame.width,
            self.frame.y + (high - y) / (high - low) * self.frame.height,
        )

    def mark(self, shape: Dot | Text) -> None:
        self.scene.add(shape)
        self.taken.append(shape.box)

    def cross(self, line: Line) -> None:
        self.scene.add(line)
        for (x0, y0), (x1, y1) in zip([(0.0, 0.0), *line.steps], line.steps, strict=False):
            count = int(math.hypot(x1 - x0, y1 - y0) / 5) + 1
            points = ((x0 + (x1 - x0) * k / count, y0 + (y1 - y0) * k / count) for k in range(count))
            self.crossed += [Box(line.x + x - 2, line.y + y - 2, 4, 4) for x, y in points]

    def _has_room(self, box: Box) -> bool:
        frame = self.frame
        return (
            frame.x <= box.x <= frame.x + frame.width - box.width
            and frame.y <= box.y <= frame.y + frame.height - box.height
            and not any(map(box.overlaps, self.taken))
        )

    def put_first(self, candidates: list[Text]) -> None:
        """Write the first that has room, if any does. One that no line crosses is preferred."""
        if free := [text for text in candidates if self._has_room(text.box)]:
            uncrossed = (text for text in free if not any(map(text.box.overlaps, self.crossed)))
            self.mark(next(uncrossed, free[0]))

    def label(self, dot: Dot, *, faint: bool = False) -> None:
        name = Text(0, 0, shortened(dot.name, 150, 12, bold=not faint, tail=7), bold=not faint)
        if faint:
            name = replace(name, colour=MUTED)
        side, corner = dot.radius + 4, dot.radius + 1
        spots = [(side, 0.0, 0.0), (-side, 0, 1), (0, side + 6, 0.5), (0, -side - 6, 0.5)]
        spots += [(x * corner, y * (corner + 7), (1 - x) / 2) for x in (1, -1) for y in (1, -1)]
        self.put_first([replace(name, x=dot.x + x, y=dot.y + y, align=align) for x, y, align in spots])


def round_ticks(values: Sequence[float]) -> dict[float, str]:
    """Round numbers that enclose the values, each with its text."""
    low, high = min(values, default=0), max(values, default=1)
    step = round_step((high - low) / 6 or abs(high) / 4 or 1)
    if all(value == int(value) for value in values):
        step = max(step, 1)
    first = math.floor(low / step)
    ticks = (k * step for k in range(first, max(math.ceil(high / step), first + 1) + 1))
    return {tick: shown(Decimal(f"{tick:.12g}")) for tick in ticks}


def _padded_range(ticks: dict[float, str]) -> tuple[float, float]:
    low, high = min(ticks), max(ticks)
    return low - (high - low) * 0.03, high + (high - low) * 0.04


def numbered_plot(
    scene: Scene, across: dict[float, str], up: dict[float, str], titles: Sequence[str]
) -> Plot:
    """Axes with these ticks, filling the scene above its legend."""
    left = max(width_of(text, 12) for text in up.values())
    widest = max(width_of(text, 12) for text in across.values())
    frame = Box(left + 34, 8, scene.width - left - 42 - widest / 2, scene.height - LEGEND - 56)
    plot = Plot(scene, frame, _padded_range(across), _padded_range(up))
    bottom = frame.y + frame.height
    for k, (x, text) in enumerate(across.items()):
        pixel = plot.at(x, 0)[0]
        scene.add(Line(pixel, frame.y, [(0, frame.height)], GRID))
        if k % math.ceil(len(across) * (widest + 24) / frame.width) == 0:
            scene.add(Text(pixel, bottom + 13, text, colour=MUTED, align=0.5))
    for y, text in up.items():
        pixel = plot.at(0, y)[1]
        scene.add(
            Line(frame.x, pixel, [(frame.width, 0)], GRID),
            Text(frame.x - 6, pixel, text, colour=MUTED, align=1),
        )
    title = shortened(titles[0], frame.width, 13, bold=True)
    scene.add(
        Text(frame.x + frame.width / 2, bottom + 34, title, 13, bold=True, align=0.5),
        Text(10, frame.y + frame.height / 2, titles[1], 13, bold=True, align=0.5, turned=True),
    )
    return plot


def legend(scene: Scene, left: float, entries: list[tuple[Dot | None, str]]) -> None:
    y = scene.height - LEGEND / 2 + 2
    for dot, words in entries:
        if dot:
            scene.add(replace(dot, x=left + 6, y=y))
            left += 18
        scene.add(Text(left, y, shortened(words, scene.width - left, 12), colour=MUTED))
        left += width_of(words, 12) + 14
