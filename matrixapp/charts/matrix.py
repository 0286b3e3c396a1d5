"""Today against the plan, on the matrix."""

import math
from collections import Counter
from collections.abc import Collection, Mapping

import numpy as np
from msgspec import to_builtins

from matrixapp.charts.diagram import NAMED, Diagram, Flow, Mark
from matrixapp.charts.frame import frame
from matrixapp.charts.geometry import Geometry
from matrixapp.charts.style import MARKER, Chart
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.matrix.softness import borderline_words, is_soft, memberships
from matrixapp.study.numbers.exact import brief, shown
from matrixapp.study.schema import Object, Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import move_text, place
from solver.arrays import Floats

ARROWS = 30  # with more moves than this in a crowd, arrows join areas instead of objects
FLOWS = 8  # the largest flows are drawn; the table has them all
DETAILED = 5000  # with more objects than this, a note gives the area alone
DIAMETERS = ((NAMED, MARKER), (1000, 9), (20_000, 4), (math.inf, 2.5))  # for up to so many objects


def diameters(study: Study) -> Floats:
    """In pixels. A bubble's area shows its size."""
    sizes, count = np.array([float(item.size) for item in study.objects]), len(study.objects)
    usual = next(diameter for most, diameter in DIAMETERS if count <= most)
    if not count or sizes.min() == sizes.max():
        return np.full(count, float(usual))
    return np.maximum(np.sqrt(sizes / sizes.max()) * usual * 2.4, usual * 0.45).round(1)


def figure_lines(study: Study, item: Object, after: Object | None) -> list[str]:
    """Its position and its size, for a note."""
    lines = []
    if len(study.objects) <= DETAILED:
        if study.matrix and item.x is not None and item.y is not None:
            for key, axis in study.axes().items():
                ends = dict.fromkeys(getattr(each, key) for each in (item, after or item))
                words = (value if isinstance(value, str) else brief(value) for value in ends)
                lines.append(f"{isolated(axis.name)}: {' → '.join(words)}")
        if item.size != 1:
            lines.append(f"Size: {brief(item.size)}")
    return lines


def _note(study: Study, item: Object, here: str | None, there: str | None, after: Object | None) -> str:
    way = place(here, study.kind) if here == there else move_text(here, there, study.kind)
    return "\n".join([way, *figure_lines(study, item, after)])


def planned_points(
    geometry: Geometry,
    xy: Floats,
    sizes: Floats,
    plan: list[str | None],
    movers: list[int],
    after: dict[int, Object],
) -> Floats:
    """Each object's position in the plan: its true one `after` actions.

    A move picks no point, so of a few objects, each other mover lands clear of the rest.
    """
    ends, placed = xy.copy(), list(after)
    for k, item in after.items():
        ends[k] = [geometry.along(axis, getattr(item, key)) for axis, key in enumerate("xy")]
    movers = [k for k in movers if k not in after]
    if len(xy) <= NAMED:
        taken, radii = np.vstack([xy, ends[placed]]), np.append(sizes, sizes[placed]) / 2
        for k in movers:
            ends[k] = geometry.clear_spot(plan[k], xy[k], taken, radii + sizes[k] / 2 + 22)
            taken, radii = np.vstack([taken, ends[k]]), np.append(radii, sizes[k] / 2)
        return ends
    arrivals: dict[str | None, list[int]] = {}
    for k in movers:
        arrivals.setdefault(plan[k], []).append(k)
    for area, members in arrivals.items():
        ends[members] = geometry.arrivals(area, xy[members])
    return ends


def _flows(geometry: Geometry, pairs: Counter[tuple[str | None, str | None]]) -> list[Flow]:
    flows, most = [], max(pairs.values())
    for (here, there), count in pairs.most_common(FLOWS):
        start, end = geometry.centre(here), geometry.centre(there)
        way = (end - start) * geometry.pixels
        apart = 24 * max(np.abs(end - start).max(), 1) - 14  # keeps A→B off B→A, and off a longer flow
        aside = np.array([way[1], -way[0]]) / np.linalg.norm(way) * apart / geometry.pixels
        (x0, y0), (x1, y1) = (start + aside).tolist(), (end + aside).tolist()
        flows.append(Flow((x0, y0), (x1, y1), 1.6 + 2.4 * count / most, shown(count)))
    return flows


def _is_off_scale(geometry: Geometry, item: Object) -> bool:
    positions = zip(geometry.rulers, (item.x, item.y), strict=False)
    return any(not isinstance(value, str | None) and ruler.is_off(value) for ruler, value in positions)


def off_scale_note(geometry: Geometry) -> str:
    names = [isolated(item.name) for item in geometry.study.objects if _is_off_scale(geometry, item)]
    if not names:
        return ""
    verb = "is" if len(names) == 1 else "are"
    return f"A log scale has no place for 0 or less, so {listing(names, 'and')} {verb} drawn at its low edge."


def _mark_borderline(study: Study, marks: list[Mark]) -> None:
    for item, mark in zip(study.objects, marks, strict=True):
        if shares := memberships(study.matrix, item):
            mark.borderline = True
            mark.note += f"\nBorderline today: {borderline_words(shares)}"


def with_marks(
    diagram: Diagram,
    geometry: Geometry,
    marks: list[Mark],
    changed: Collection[int],
    ways: list[tuple[str | None, str | None]],
) -> Diagram:
    """`changed` are the numbers of the objects that the plan touches, and `ways` each one's two areas."""
    if is_soft(geometry.study.matrix):
        _mark_borderline(geometry.study, marks)
    if len(marks) <= NAMED:
        diagram.marks = marks
    elif len(changed) <= ARROWS:
        diagram.marks = [mark for mark in marks if mark.takes_a_step]
        diagram.crowd = [mark for mark in marks if not mark.takes_a_step]
    else:
        diagram.crowd = marks
        pairs = Counter(way for way in ways if way[0] != way[1])
        diagram.flows = _flows(geometry, pairs) if pairs else []
    diagram.borderline = any(mark.borderline for mark in marks)
    diagram.sized = len({mark.diameter for mark in marks}) > 1
    diagram.off_scale = off_scale_note(geometry)
    return diagram


def matrix_diagram(
    study: Study, plan: dict[str, str | None] | None = None, changed: Mapping[str, Object] | None = None
) -> Diagram:
    """Today's positions, and with a plan the planned ones. In a crowd, only a few movers are named.

    `changed` has the objects that take or feel actions, as they are afterwards.
    """
    after = (
        {k: changed[item.name] for k, item in enumerate(study.objects) if item.name in changed}
        if changed
        else {}
    )
    today = [area_of(study.matrix, item) for item in study.objects]
    ends = today if plan is None else [plan[item.name] for item in study.objects]
    movers = [k for k, (here, there) in enumerate(zip(today, ends, strict=True)) if here != there]
    geometry = Geometry(study, with_outside=None in today or None in ends, planned=after.values())
    xy, sizes = geometry.today(today), diameters(study)
    journeys = (
        np.column_stack([xy, planned_points(geometry, xy, sizes, ends, movers, after)]).round(4).tolist()
    )
    marks = []
    for k, item in enumerate(study.objects):
        x0, y0, x1, y1 = journeys[k]
        to = None if plan is None else (x1, y1)
        note = _note(study, item, today[k], ends[k], after.get(k))
        short = item.short_name or ""
        marks.append(Mark(item.name, (x0, y0), to, float(sizes[k]), note, short_name=short, number=k + 1))
    ways = list(zip(today, ends, strict=True))
    return with_marks(frame(geometry, today, ends), geometry, marks, {*movers, *after}, ways)


def matrix_chart(study: Study) -> Chart:
    """Today's matrix, for a page."""
    chart: Chart = to_builtins(matrix_diagram(study))
    return chart
