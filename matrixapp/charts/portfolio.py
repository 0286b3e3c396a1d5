"""The main chart of a study: its matrix, or value against cost if it has no areas to show."""

import numpy as np

from matrixapp.charts.frame import place_name
from matrixapp.charts.matrix import matrix_figure
from matrixapp.charts.style import BOTH, GRID, LABELLED, PLAN, TODAY, Figure, layout, points, text
from matrixapp.study.changes import choice_of
from matrixapp.study.numbers import shown, unscaled
from matrixapp.study.options import Options
from matrixapp.study.schema import Study

TILED = 25  # the most areas that are drawn as tiles when there is no matrix
DRAWN = 20_000  # the most options not taken that are drawn


def has_areas_to_show(study: Study) -> bool:
    occupied = any(item.area is not None for item in study.objects)
    return study.matrix is not None or (study.kind == "matrix" and occupied and len(study.areas) <= TILED)


def portfolio_figure(options: Options, plan: dict[str, str | None] | None = None) -> Figure:
    study = options.study
    return matrix_figure(study, plan) if has_areas_to_show(study) else _value_against_cost(options, plan)


def _value_against_cost(options: Options, plan: dict[str, str | None] | None) -> Figure:
    (value, value_places), (cost, cost_places) = options.measure("value"), options.measure("cost")
    inside = np.flatnonzero(options.area != options.outside)
    chosen = inside[:0] if plan is None else np.intersect1d(choice_of(options, plan), inside)
    others = np.setdiff1d(inside, chosen)
    # An option that differs from another of its object only in its area would be drawn on top of it.
    order = np.append(chosen, others)
    drawn = np.column_stack([column[order].astype(float) for column in (options.owner, value, cost)])
    others = np.setdiff1d(order[np.unique(drawn, axis=0, return_index=True)[1]], chosen)
    others = others[:: len(others) // DRAWN + 1]
    crowd, data = len(chosen) + len(others), []
    for which, solid in ((others, False), (chosen, True)):
        costs = [unscaled(amount, cost_places) for amount in cost[which].tolist()]
        values = [unscaled(amount, value_places) for amount in value[which].tolist()]
        notes = [
            f"{place_name(options.area_names[area])}<br>" * (solid or options.study.kind != "selection")
            + f"Cost: {shown(paid)}<br>Value: {shown(worth)}"
            for area, paid, worth in zip(options.area[which].tolist(), costs, values, strict=True)
        ]
        names = [options.study.objects[k].name for k in options.owner[which].tolist()]
        xy, sizes = (
            np.array([costs, values], dtype=float).T,
            np.full(len(which), 13.0 if crowd <= LABELLED else 7.0),
        )
        trace = points([TODAY, PLAN, BOTH], xy, names, notes, sizes, solid=solid, crowd=crowd)
        data.append(trace | {"x": xy[:, 0].tolist(), "y": xy[:, 1].tolist()})
    currency = options.study.currency
    axis = {"gridcolor": GRID, "zerolinecolor": GRID, "rangemode": "tozero", "automargin": False}
    axis |= {"separatethousands": True}
    return {
        "kind": "scatter",
        "data": data,
        "labelled": crowd <= LABELLED,
        "layout": layout(
            xaxis=axis | {"title": {"text": text(f"Cost ({currency})" if currency else "Cost")}},
            yaxis=axis | {"title": {"text": "Value"}},
            margin={"l": 68, "b": 48, "t": 16, "r": 24},
        ),
    }
