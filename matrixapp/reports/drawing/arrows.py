"""Arrows from marker to marker. One that would run through another marker or a title bows round it."""

import math
from itertools import product

import numpy as np

from matrixapp.charts.style import ACCENT
from matrixapp.reports.drawing.scene import Box, Dot, Line
from matrixapp.reports.drawing.touching import discs_of, edges_of, passing, pierced, segments_of

BOWS = (12, -12, 18, -18, 26, -26, 36, -36, 48, -48)  # pixels from the straight line, half way
LEANS = (0, 0.9, -0.9)  # of a bow towards its end, to pass a marker that is near one end
MOST_BOWED = 24  # of more arrows than this, all are straight
PIECES = 12  # of a bowed arrow
WIDE_OF = 6  # pixels from a marker's rim, at which an arrow is plainly clear of it
A_MARKER, A_TITLE = 200, 45  # what crossing one costs, in pixels of bow
NEARER = 8  # and each pixel by which it is nearer to a marker than WIDE_OF


def straight(start: Dot, end: Dot, colour: str = ACCENT, weight: float = 1.5) -> Line:
    """From the rim of one marker to that of the other."""
    length = math.hypot(end.x - start.x, end.y - start.y) or 1
    dx, dy = (end.x - start.x) / length, (end.y - start.y) / length
    drawn = max(length - start.radius - end.radius - 2, 1)
    x, y = start.x + dx * start.radius, start.y + dy * start.radius
    return Line(x, y, [(dx * drawn, dy * drawn)], colour, weight, arrow=True)


def _bowed(start: Dot, end: Dot, bow: float, lean: float) -> Line:
    """A curve, whose last piece is long enough for the arrowhead."""
    first, last = np.array([start.x, start.y]), np.array([end.x, end.y])
    length = float(np.linalg.norm(last - first))
    aside = (last - first)[::-1] * (1, -1) / length
    # Pixels for each share of the way, at the two ends.
    leaving, landing = (math.hypot(length, 4 * bow * (1 + side * lean)) for side in (-1, 1))
    stop = 1 - (end.radius + 2) / landing
    shares = np.append(np.linspace(start.radius / leaving, stop - 10 / landing, PIECES), stop)[:, None]
    swing = 4 * bow * shares * (1 - shares) * (1 + lean * (2 * shares - 1))
    points = first + shares * (last - first) + swing * aside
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
            gaps = passing(segments, others).min(axis=0) - others[:, 2]
            markers_cost = A_MARKER * (gaps < 1).sum() + NEARER * np.maximum(WIDE_OF - gaps, 0).sum()
            return float(markers_cost + A_TITLE * pierced(boxes, segments).any())

        chosen = straight(start, end)
        least = cost(chosen)
        free = math.hypot(end.x - start.x, end.y - start.y) - start.radius - end.radius
        for bow, lean in product(BOWS, LEANS):
            if abs(bow) >= min(least, 0.42 * free):
                break
            line = _bowed(start, end, bow, lean)
            is_inside = all(frame.holds(line.x + x, line.y + y) for x, y in line.steps)
            if is_inside and (total := abs(bow) + cost(line)) < least:
                chosen, least = line, total
        return chosen

    return [best(*move) for move in moves]
