"""Value against cost, with the chosen options solid."""

import math
from typing import Any

import numpy as np
from msgspec.structs import replace

from matrixapp.charts.frame import place_name
from matrixapp.charts.style import BOTH, GRID, LABELLED, PLAN, TODAY, Chart, layout, points, text
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number, shown, unscaled
from matrixapp.study.plan.moves import Places, choice_of
from solver.arrays import Floats, Index

DRAWN = 20_000  # the most options not taken that are drawn
SIFTED = 400_000  # the most options that they are chosen from
GATHERED = 300  # with no more options than this, those at the same spot share a marker
SKEWED = 25  # an axis is logarithmic if its largest amount is this many times its median

Spot = tuple[Number, Number]


def _options(options: Options, plan: Places | None) -> tuple[Index, Index]:
    """Those not taken, and those taken."""
    inside = np.flatnonzero(options.area != options.outside)
    chosen = inside[:0] if plan is None else choice_of(options, plan)
    chosen = chosen[options.area[chosen] != options.outside]
    # An option that differs from another of its object only in its area would be drawn on top of it.
    if len(inside) > SIFTED:
        inside = np.sort(np.random.default_rng(0).choice(inside, SIFTED, replace=False))
    order = np.append(chosen, np.setdiff1d(inside, chosen))
    columns = (options.owner, options.measure("value")[0], options.measure("cost")[0])
    drawn = np.column_stack([column[order].astype(float) for column in columns])
    others = np.setdiff1d(order[np.unique(drawn, axis=0, return_index=True)[1]], chosen)
    return others[:: len(others) // DRAWN + 1], chosen


def _markers(options: Options, which: Index, *, placed: bool, gather: bool) -> list[tuple[Spot, str, str]]:
    """Each marker's cost and value, its name and its note."""
    value, value_places = options.measure("value")
    cost, cost_places = options.measure("cost")
    study = options.study
    spots: dict[tuple[int, int, int, int], list[str]] = {}
    for k in which.tolist():
        key = int(cost[k]), int(value[k]), int(options.area[k]) if placed else 0, 0 if gather else k
        spots.setdefault(key, []).append(study.objects[options.owner[k]].name)
    markers = []
    for (paid, worth, area, _), names in spots.items():
        spot = unscaled(paid, cost_places), unscaled(worth, value_places)
        name = names[0] if len(names) == 1 else f"{len(names)} {study.noun.many}: {', '.join(names)}"
        note = f"Cost: {shown(spot[0])}<br>Value: {shown(spot[1])}"
        if placed:
            note = f"{place_name(options.area_names[area])}<br>{note}"
        markers.append((spot, name, note))
    return markers


def _axis(title: str, amounts: Floats) -> dict[str, Any]:
    """With `tickvals`, the axis is of the amounts' logarithms."""
    axis = {"gridcolor": GRID, "zerolinecolor": GRID, "automargin": False, "title": {"text": text(title)}}
    if not len(amounts) or amounts.min() <= 0 or amounts.max() < SKEWED * np.median(amounts):
        return axis | {"rangemode": "tozero", "separatethousands": True, "exponentformat": "none"}
    powers = list(range(math.floor(math.log10(amounts.min())), math.ceil(math.log10(amounts.max())) + 1))
    ticks = {"tickvals": powers, "ticktext": [shown(unscaled(1, -power)) for power in powers]}
    return axis | ticks | {"title": {"text": text(f"{title}, log scale")}}


def _sample(options: Options) -> Options:
    """Of so many of the objects as have about SIFTED options."""
    study = options.study
    objects = study.objects[:: options.count // SIFTED]
    names = {item.name for item in objects}
    return Options(replace(study, objects=objects, moves=[m for m in study.moves if m.object in names]))


def value_against_cost(options: Options, plan: Places | None) -> Chart:
    if plan is None and options.count > 2 * SIFTED:  # there may be too many to spell out
        options = _sample(options)
    study = options.study
    others, chosen = _options(options, plan)
    gather = len(others) + len(chosen) <= GATHERED
    hollow = _markers(options, others, placed=study.kind != "selection", gather=gather)
    solid = _markers(options, chosen, placed=True, gather=gather)
    xy = np.array([spot for spot, _, _ in hollow + solid], dtype=float).reshape(-1, 2)
    axes = [
        _axis(f"Cost ({study.currency})" if study.currency else "Cost", xy[:, 0]),
        _axis("Value", xy[:, 1]),
    ]
    for k, axis in enumerate(axes):
        if "tickvals" in axis:
            xy[:, k] = np.log10(xy[:, k])
    size = 13.0 if len(xy) <= LABELLED else 7.0
    covered = {spot for spot, _, _ in solid}  # a hollow marker there is drawn larger, as a ring
    data = []
    for markers, where in ((hollow, xy[: len(hollow)]), (solid, xy[len(hollow) :])):
        is_solid = markers is solid
        sizes = np.array([size * (1.6 if not is_solid and spot in covered else 1) for spot, _, _ in markers])
        names, notes = [name for _, name, _ in markers], [note for _, _, note in markers]
        trace = points([TODAY, PLAN, BOTH], where, names, notes, sizes, solid=is_solid, crowd=len(xy))
        data.append(trace | {"x": where[:, 0].tolist(), "y": where[:, 1].tolist()})
    digits = max((len(shown(spot[1])) for spot, _, _ in (hollow + solid)[:GATHERED]), default=0)
    return {
        "kind": "scatter",
        "data": data,
        "labelled": len(xy) <= LABELLED,
        "layout": layout(
            xaxis=axes[0],
            yaxis=axes[1],
            margin={"l": 44 + 7 * min(max(digits, 3), 13), "b": 48, "t": 16, "r": 24},
        ),
    }
