"""What is written around a plot: the key to its numbers, its legend and its notes."""

import math
from dataclasses import dataclass, replace
from itertools import accumulate

from matrixapp.charts.style import ACCENT, MUTED
from matrixapp.reports.drawing.scene import PITCH, Dot, Scene, Text, wrapped
from matrixapp.reports.drawing.widths import width_of

GUTTER = 14  # pixels between columns, and beside the plot
INDENT = 20  # from a number to its name, at least
NARROWEST = 140  # a column, unless every name is shorter
MOST_COLUMNS = 8
NOTE = 11.5  # the size of type

Legend = list[tuple[Dot | None, str]]


@dataclass(frozen=True)
class Entry:
    sign: str  # an object's number, or the letter of a marker or an area
    name: str


def _size(entries: list[Entry]) -> float:
    return 12 if len(entries) <= 16 else 11


def _indent(entries: list[Entry]) -> float:
    return max(INDENT, 6 + max(width_of(entry.sign, _size(entries), bold=True) for entry in entries))


def _longest(entries: list[Entry]) -> float:
    return _indent(entries) + 1 + max(width_of(entry.name, _size(entries)) for entry in entries)


def _columns(entries: list[Entry], count: int, width: float) -> Scene:
    """In `count` columns of that width, which are about equally tall."""
    size, indent = _size(entries), _indent(entries)
    names = [
        Text(0, 0, "\n".join(wrapped(entry.name, width - indent, size)), size, name=entry.name)
        for entry in entries
    ]
    heights = [name.box.height + 1.5 for name in names]
    scene = Scene(count * (width + GUTTER) - GUTTER, 0, "")
    tallest = (
        math.ceil(len(entries) / count) * min(heights) if len(set(heights)) == 1 else sum(heights) / count
    )
    tops = [0.0] * count
    for entry, name, height, end in zip(entries, names, heights, accumulate(heights), strict=True):
        column = min(int((end - height / 2) / tallest), count - 1)
        left, top = column * (width + GUTTER) + indent, tops[column]
        sign = Text(left - 5, 0, entry.sign, size, ACCENT, bold=True, align=1, name=entry.name)
        scene.add(sign.under(top), replace(name, x=left).under(top))
        tops[column] += height
    scene.height = max(tops)
    return scene


def key_below(entries: list[Entry], width: float) -> Scene:
    """The lowest key of this width."""
    most = int((width + GUTTER) / (min(_longest(entries), NARROWEST) + GUTTER))
    counts = range(1, max(1, min(most, len(entries), MOST_COLUMNS)) + 1)
    keys = [_columns(entries, count, (width + GUTTER) / count - GUTTER) for count in counts]
    return min(keys, key=lambda key: round(key.height))


def key_beside(entries: list[Entry], widest: float, height: float) -> Scene | None:
    """The narrowest key of this height, if there is one. Names are not wrapped just to make it narrow."""
    longest = _longest(entries)
    widths = [*range(NARROWEST + 50, int(min(longest, widest)), 15), longest]
    shapes = sorted((count * (width + GUTTER), count, width) for count in (1, 2, 3, 4) for width in widths)
    size, indent = _size(entries), _indent(entries)
    lengths = [width_of(entry.name, size) for entry in entries]

    def may_fit(count: int, width: float) -> bool:
        lines = sum(
            math.ceil(length / (1.1 * (width - indent))) for length in lengths
        )  # a break saves a space
        return lines * PITCH * size <= count * height

    keys = (
        _columns(entries, count, width)
        for whole, count, width in shapes
        if whole <= widest and may_fit(count, width)
    )
    return next((key for key in keys if key.height <= height), None)


def footer(legend: Legend, width: float) -> Scene:
    """The entries side by side, on as many lines as they need."""
    scene = Scene(width, 0, "")
    left, top = 0.0, 5.0
    for dot, words in legend:
        indent = 17 if dot else 0
        text = Text(0, 0, "\n".join(wrapped(words, width - indent, NOTE)), NOTE, MUTED)
        if left and left + indent + text.box.width > width:
            left, top = 0, scene.height + 2
        if dot:
            scene.add(replace(dot, x=left + 7, y=top + 7))
        scene.add(replace(text, x=left + indent).under(top))
        left += indent + text.box.width + GUTTER
        scene.height = max(scene.height, top + text.box.height)
    return scene
