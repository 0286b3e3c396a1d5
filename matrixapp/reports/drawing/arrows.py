"""Arrows from marker to marker. One that would run through another marker or a title bows round it."""

import math

import numpy as np

from matrixapp.charts.style import ACCENT
from matrixapp.reports.drawing.scene import Box, Dot, Line
from matrixapp.reports.drawing.touching import discs_of, edges_of, passing, pierced, segments_of, within

BOWS = (0, 16, -16, 26, -26, 40, -40)  # pixels from the straight line, half way
MOST_BOWED = 24  # of more arrows than this, all are straight
PIECES = 8  # of a bowed arrow
A_MARKER, A_TITLE = 100, 45  # what crossing one costs, in pixels of bow


def straight(start: Dot, end: Dot, colour: str = ACCENT, weight: float = 1.5) -> Line:
    """From the rim of one marker to that of the other."""
    length = math.hypot(end.x - start.x, end.y - start.y) or 1
    dx, dy = (end.x - start.x) / length, (end.y - start.y) / length
    drawn = max(length - start.radius - end.radius - 2, 1)
    x, y = start.x + dx * start.radius, start.y + dy * start.radius
    return Line(x, y, [(dx * drawn, dy * drawn)], colour, weight, arrow=True)


def _bowed(start: Dot, end: Dot, bow: float) -> Line:
    """A parabola, whose last piece is long enough for the arrowhead."""
    first, last = np.array([start.x, start.y]), np.array([end.x, end.y])
    length = float(np.linalg.norm(last - first))
    aside = (last - first)[::-1] * (1, -1) / length
    pace = math.hypot(length, 4 * bow)  # pixels for each share of the way, at the ends
    stop = 1 - (end.radius + 2) / pace
    shares = np.append(np.linspace(start.radius / pace, stop - 10 / pace, PIECES), stop)[:, None]
    points = first + shares * (last - first) + 4 * bow * shares * (1 - shares) * aside
    x, y = points[0].tolist()
    return Line(x, y, [(px - x, py - y) for px, py in points[1:].tolist()], ACCENT, 1.5, arrow=True)


def routed(moves: list[tuple[Dot, Dot]], markers: list[Dot], titles: list[Box], frame: Box) -> list[Line]:
    """An arrow for each start and end."""
    if len(moves) > MOST_BOWED:
        return [straight(*move) for move in moves]
    boxes = edges_of(titles)

    def best(start: Dot, end: Dot) -> Line:
        others = discs_of(
            [dot for dot in markers if (dot.x, dot.y) not in ((start.x, start.y), (end.x, end.y))]
        )
        free = math.hypot(end.x - start.x, end.y - start.y) - start.radius - end.radius
        ways = {bow: _bowed(start, end, bow) for bow in BOWS[1:] if abs(bow) < 0.42 * free}

        def cost(bow: int) -> float:
            segments = segments_of([ways[bow]])
            if bow and not within(segments[:, [2, 3, 2, 3]], frame).all():
                return math.inf
            touched = (passing(segments, others) < others[:, 2] + 2).any(axis=0).sum()
            return float(abs(bow) + A_MARKER * touched + A_TITLE * pierced(boxes, segments).any())

        ways[0] = straight(start, end)
        return ways[min(ways, key=cost)]

    return [best(*move) for move in moves]
