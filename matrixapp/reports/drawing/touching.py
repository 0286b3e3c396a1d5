"""Which of many boxes, segments and discs touch."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from matrixapp.reports.drawing.scene import Box, Dot, Line
from solver.arrays import Floats

Flags = NDArray[np.bool_]


def edges_of(boxes: list[Box]) -> Floats:
    """Rows of left, top, right and bottom."""
    return np.array([(box.x, box.y, box.right, box.bottom) for box in boxes]).reshape(-1, 4)


def segments_of(lines: list[Line]) -> Floats:
    """Rows of the x and y of a start and of an end."""
    rows = [
        (line.x + x0, line.y + y0, line.x + x1, line.y + y1)
        for line in lines
        for (x0, y0), (x1, y1) in pairwise([(0.0, 0.0), *line.steps])
    ]
    return np.array(rows).reshape(-1, 4)


def discs_of(dots: list[Dot]) -> Floats:
    """Rows of x, y and radius."""
    return np.array([(dot.x, dot.y, dot.radius) for dot in dots]).reshape(-1, 3)


def hulls_of(segments: Floats) -> Floats:
    starts, ends = segments[:, :2], segments[:, 2:]
    return np.hstack([np.minimum(starts, ends), np.maximum(starts, ends)])


def within(boxes: Floats, frame: Box) -> Flags:
    left, top, right, bottom = boxes.T
    return (left >= frame.x) & (right <= frame.right) & (top >= frame.y) & (bottom <= frame.bottom)


def shares_within(boxes: Floats, frame: Box) -> Floats:
    """Of each box's area."""
    inner = np.clip(boxes, (frame.x, frame.y) * 2, (frame.right, frame.bottom) * 2)
    return np.asarray((inner[:, 2:] - inner[:, :2]).prod(axis=1) / (boxes[:, 2:] - boxes[:, :2]).prod(axis=1))


# Each of the following compares every row of its first argument with every row of its second.


def overlap(boxes: Floats, others: Floats) -> Flags:
    left, top, right, bottom = boxes.T[:, :, None]
    return (left < others[:, 2]) & (right > others[:, 0]) & (top < others[:, 3]) & (bottom > others[:, 1])


def pierced(boxes: Floats, segments: Floats) -> Flags:
    left, top, right, bottom = boxes.T[:, :, None]
    x0, y0, x1, y1 = segments.T
    aside = np.abs((x1 - x0) * (top + bottom - 2 * y0) - (y1 - y0) * (left + right - 2 * x0))
    reach = np.abs(x1 - x0) * (bottom - top) + np.abs(y1 - y0) * (right - left)
    return overlap(boxes, hulls_of(segments)) & (aside < reach)


def crossed(segments: Floats, others: Floats) -> Flags:
    def straddled(these: Floats, those: Floats) -> Flags:
        x0, y0, x1, y1 = these.T[:, :, None]
        start, end = ((x1 - x0) * (those[:, k + 1] - y0) - (y1 - y0) * (those[:, k] - x0) for k in (0, 2))
        return start * end < 0

    return straddled(segments, others) & straddled(others, segments).T


def distances(boxes: Floats, points: Floats) -> Floats:
    left, top, right, bottom = boxes.T[:, :, None]
    x, y = points[:, 0], points[:, 1]
    return np.hypot(np.clip(x, left, right) - x, np.clip(y, top, bottom) - y)


def passing(segments: Floats, points: Floats) -> Floats:
    """How near the segments come to the points."""
    x0, y0, x1, y1 = segments.T[:, :, None]
    dx, dy, x, y = x1 - x0, y1 - y0, points[:, 0] - x0, points[:, 1] - y0
    share = np.clip((x * dx + y * dy) / np.maximum(dx * dx + dy * dy, 1e-9), 0, 1)
    return np.hypot(x - share * dx, y - share * dy)
