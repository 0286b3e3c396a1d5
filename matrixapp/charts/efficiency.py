"""Efficiency scores as ranked bars."""

from collections.abc import Mapping

from matrixapp.charts.style import ACCENT, GRID, Figure, layout, text
from matrixapp.study.numbers import Number
from matrixapp.study.styles import styled

NAMED = 40  # with more bars than this, names show on hover only
PALE, CHOSEN = "#9dbce0", "#c75300"


def efficiency_figure(scores: Mapping[str, Number], chosen: str) -> Figure:
    """`scores` are in descending order. Each bar has its plain name as `customdata`."""
    names, few = list(scores), len(scores) <= NAMED
    bars = {
        "type": "bar",
        "x": list(range(len(names))),
        "y": [float(score) for score in scores.values()],
        "customdata": names,
        "hovertext": [
            f"<b>{text(name)}</b><br>" + styled(f"{float(score):.4f}") for name, score in scores.items()
        ],
        "hoverinfo": "text",
        "marker": {
            "color": [CHOSEN if n == chosen else ACCENT if s == 1 else PALE for n, s in scores.items()],
            "line": {"width": 0},
        },
    }
    ticks = {
        "tickvals": bars["x"],
        "tickangle": -45 if len(names) > 6 else 0,
        "ticklabeloverflow": "allow",
        "ticktext": [text(name if len(name) < 20 else f"{name[:18]}…") for name in names],
    }
    across = ticks if few else {"showticklabels": False, "title": {"text": "From most to least efficient"}}
    return {
        "data": [bars],
        "layout": layout(
            xaxis=across | {"automargin": True, "fixedrange": True},
            yaxis={
                "range": [0, 1.02],
                "dtick": 0.25,
                "gridcolor": GRID,
                "fixedrange": True,
                "title": {"text": "Efficiency"},
            },
            margin={"l": 56, "b": 30, "t": 8, "r": 8},
            bargap=0.25 if len(names) <= 200 else 0,
            hovermode="x",
        ),
    }
