"""An object's way through a roadmap: arrows for its steps, and dashes for drift and for what lies ahead."""

import math
from dataclasses import replace
from itertools import groupby

from matrixapp.charts.diagram import Mark, Point
from matrixapp.charts.style import ACCENT, AHEAD, MUTED, WHITE
from matrixapp.reports.drawing.arrows import straight
from matrixapp.reports.drawing.plot import Plot
from matrixapp.reports.drawing.scene import Dot, Line

HEAD = 10  # pixels that an arrow's last piece needs


def _gap(first: Dot, second: Dot) -> float:
    return math.hypot(first.x - second.x, first.y - second.y) - first.radius - second.radius


def _through(stops: list[Dot], colour: str) -> Line:
    """An arrow from the rim of the first to that of the last."""
    first, last = stops[0], stops[-1]
    between = [stop for stop in stops[1:-1] if _gap(first, stop) > 1 and _gap(stop, last) > HEAD]
    leaving, landing = straight(first, [*between, last][0]), straight([first, *between][-1], last)
    [(dx, dy)] = landing.steps
    points = [*((stop.x, stop.y) for stop in between), (landing.x + dx, landing.y + dy)]
    return replace(leaving, steps=[(x - leaving.x, y - leaving.y) for x, y in points], colour=colour)


def trail_lines(plot: Plot, mark: Mark, markers: list[Dot]) -> list[Line]:
    """`markers` are the object's own, where they have been seated."""

    def stop(point: Point) -> Dot:
        return Dot(*plot.at(*point), 0, WHITE, WHITE)

    def is_seen(stops: list[Dot]) -> bool:
        return _gap(stops[0], stops[-1]) > 3 and all(plot.frame.holds(each.x, each.y) for each in stops)

    stops = [stop(point) for point in (mark.at, *(leg.to for leg in mark.trail))]
    for marker in markers:
        stops[0 if marker.fill == WHITE else -1] = marker
    lines, start = [], 0
    for is_drift, legs in groupby(mark.trail, key=lambda leg: leg.is_drift):
        end = start + len(list(legs))
        if is_seen(spell := stops[start : end + 1]):
            line = _through(spell, MUTED if is_drift else ACCENT)
            lines.append(replace(line, arrow=False, dashed=True, weight=1.2) if is_drift else line)
        start = end
    if mark.heading and is_seen(ahead := [stops[-1], stop(mark.heading)]):
        lines.append(replace(_through(ahead, AHEAD), dashed=True))
    return lines
