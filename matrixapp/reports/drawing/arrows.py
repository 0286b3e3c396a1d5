"""Arrows from marker to marker. One that would run through another marker or a title bows round it."""

import math

import numpy as np

from matrixapp.charts.style import ACCENT
from matrixapp.reports.drawing.scene import Box, Dot, Line
from matrixapp.reports.drawing.touching import discs_of, edges_of, passing, pierced, segments_of

BOWS = (16, -16, 26, -26, 40, -40)  # pixels from the straight line, half way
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

        def cost(line: Line) -> float:
            segments = segments_of([line])
            touched = (passing(segments, others) < others[:, 2] + 2).any(axis=0).sum()
            return float(A_MARKER * touched + A_TITLE * pierced(boxes, segments).any())

        chosen = straight(start, end)
        least = cost(chosen)
        free = math.hypot(end.x - start.x, end.y - start.y) - start.radius - end.radius
        for bow in BOWS:
            if abs(bow) >= min(least, 0.42 * free):
                break
            line = _bowed(start, end, bow)
            is_inside = all(frame.holds(line.x + x, line.y + y) for x, y in line.steps)
            if is_inside and (total := abs(bow) + cost(line)) < least:
                chosen, least = line, total
        return chosen

    return [best(*move) for move in moves]
