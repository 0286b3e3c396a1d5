"""Today against the plan, on the matrix."""

import math
from collections import Counter
from typing import Any

import numpy as np

from matrixapp.charts.frame import captions, frame, place_name
from matrixapp.charts.geometry import Geometry
from matrixapp.charts.style import BOTH, LABELLED, PLAN, TODAY, Chart, points, text
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.matrix.softness import borderline_words, is_soft, memberships
from matrixapp.study.numbers.exact import shown
from matrixapp.study.schema import Object, Study
from solver.arrays import Floats

ARROWS = 30  # with more moves than this, arrows join areas instead of objects
FLOWS = 8  # the largest flows are drawn; the table has them all
FITTED = 300  # with more objects than this, planned markers are spread evenly instead of fitted in
DIAMETERS = ((LABELLED, 15), (1000, 9), (20_000, 4), (math.inf, 2.5))  # for up to so many objects


def _diameters(study: Study) -> Floats:
    """In pixels. A bubble's area shows its size."""
    sizes, count = np.array([float(item.size) for item in study.objects]), len(study.objects)
    usual = next(diameter for most, diameter in DIAMETERS if count <= most)
    if not count or sizes.min() == sizes.max():
        return np.full(count, float(usual))
    return np.maximum(np.sqrt(sizes / sizes.max()) * usual * 2.8, usual * 0.45)


def _note(study: Study, item: Object, here: str | None, there: str | None) -> str:
    lines = [place_name(here) + ("" if here == there else f" → {place_name(there)}")]
    if len(study.objects) <= 5000:
        if study.matrix and item.x is not None and item.y is not None:
            for axis, value in ((study.matrix.x, item.x), (study.matrix.y, item.y)):
                lines.append(f"{text(axis.name)}: {text(value) if isinstance(value, str) else shown(value)}")
        if item.size != 1:
            lines.append(f"Size: {shown(item.size)}")
    return "<br>".join(lines)


def _planned(
    geometry: Geometry, xy: Floats, sizes: Floats, plan: list[str | None], movers: list[int]
) -> Floats:
    """Each object's position in the plan. A mover lands just inside its area, clear of the others."""
    ends = xy.copy()
    if len(xy) <= FITTED:
        taken, radii = xy, sizes / 2
        for k in movers:
            ends[k] = geometry.clear_spot(plan[k], xy[k], taken, radii + sizes[k] / 2 + 22)
            taken, radii = np.vstack([taken, ends[k]]), np.append(radii, sizes[k] / 2)
        return ends
    arrivals: dict[str | None, list[int]] = {}
    for k in movers:
        arrivals.setdefault(plan[k], []).append(k)
    for area, members in arrivals.items():
        ends[members] = geometry.spread(area, len(members), skipped=len(xy))
    return ends


def _flows(geometry: Geometry, pairs: Counter[tuple[str | None, str | None]]) -> list[dict[str, Any]]:
    arrows, most = [], max(pairs.values())
    for (here, there), count in pairs.most_common(FLOWS):
        start, end = geometry.centre(here), geometry.centre(there)
        way = (end - start) * geometry.pixels
        apart = 24 * max(np.abs(end - start).max(), 1) - 14  # keeps A→B off B→A, and off a longer flow
        aside = np.array([way[1], -way[0]]) / np.linalg.norm(way) * apart / geometry.pixels
        ends = {"from": (start + aside).tolist(), "to": (end + aside).tolist(), "gaps": [22, 22]}
        arrows.append(ends | {"width": 1.6 + 2.4 * count / most, "text": shown(count)})
    return arrows


def _arrow(start: Floats, end: Floats, diameter: float) -> dict[str, Any]:
    gap = diameter / 2 + 2
    return {"from": start.tolist(), "to": end.tolist(), "gaps": [gap, gap], "width": 1.5}


def _is_off_scale(geometry: Geometry, item: Object) -> bool:
    positions = zip(geometry.rulers, (item.x, item.y), strict=False)
    return any(not isinstance(value, str | None) and ruler.is_off(value) for ruler, value in positions)


def matrix_chart(study: Study, plan: dict[str, str | None] | None = None) -> Chart:
    """Today's positions, and with a plan the planned ones and the moves between them."""
    names = [item.name for item in study.objects]
    today = [area_of(study.matrix, item) for item in study.objects]
    ends = today if plan is None else [plan[name] for name in names]
    geometry = Geometry(study, with_outside=None in today or None in ends)
    xy, sizes = geometry.today(today), _diameters(study)
    notes = [_note(study, *row) for row in zip(study.objects, today, ends, strict=True)]
    mixed = [memberships(study.matrix, item) for item in study.objects] if is_soft(study.matrix) else []
    for k, shares in enumerate(mixed):
        if shares:
            notes[k] += f"<br>Borderline today: {text(borderline_words(shares))}"
    movers = [k for k, (here, there) in enumerate(zip(today, ends, strict=True)) if here != there]
    stayers = np.setdiff1d(np.arange(len(names)), movers).tolist()

    def trace(views: list[str], where: Floats, which: list[int], *, solid: bool) -> dict[str, Any]:
        chosen = [names[k] for k in which], [notes[k] for k in which]
        made = points(views, where[which], *chosen, sizes[which], solid=solid, crowd=len(names))
        if any(mixed):  # a move lands firmly in its area
            made["marker"]["symbol"] = [
                "diamond" if mixed[k] and not (solid and today[k] != ends[k]) else "circle" for k in which
            ]
        return made

    data, arrows = [trace([TODAY], xy, stayers, solid=False)], []
    if plan is not None:
        planned = _planned(geometry, xy, sizes, ends, movers)
        data += [trace([TODAY, BOTH], xy, movers, solid=False)]
        data += [trace([PLAN, BOTH], planned, list(range(len(names))), solid=True)]
        if len(movers) > ARROWS:
            arrows = _flows(geometry, Counter((today[k], ends[k]) for k in movers))
        else:
            arrows = [_arrow(xy[k], planned[k], sizes[k]) for k in movers]
    return frame(geometry) | {
        "kind": "matrix",
        "borderline": any(mixed),
        "data": data,
        "arrows": arrows,
        "flows": len(movers) > ARROWS,
        "captions": captions(geometry, today, ends),
        "labelled": len(names) <= LABELLED,
        "sized": len(set(sizes.tolist())) > 1,
        "off_scale": [item.name for item in study.objects if _is_off_scale(geometry, item)],
    }
