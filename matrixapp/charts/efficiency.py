"""Efficiency scores as ranked bars, and the best combinations over a range of budgets."""

from collections.abc import Mapping
from typing import Any

from matrixapp.charts.style import ACCENT, GRID, Chart, layout, text
from matrixapp.questions.efficiency_range import BudgetRange
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.styles import styled

NAMED = 40  # with more bars than this, names show on hover only
PALE, CHOSEN = "#9dbce0", "#c75300"
HATCHED: dict[str, Any] = {"fillmode": "overlay", "fgcolor": "white", "fgopacity": 0.8}


def efficiency_chart(scores: Mapping[str, Number], chosen: str) -> Chart:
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


def _bars(name: str, colour: str, points: list[tuple[str, Number | None, bool]]) -> dict[str, Any]:
    """Each point is a budget's label, its score, and whether that is proven. An unproven bar is hatched."""
    drawn = [
        (k, label, score, proven) for k, (label, score, proven) in enumerate(points) if score is not None
    ]
    return {
        "type": "bar",
        "name": name,
        "x": [k for k, *_ in drawn],
        "y": [float(score) for _, _, score, _ in drawn],
        "hovertext": [
            f"<b>{name}</b> within {label}<br>"
            + styled(f"{float(score):.4f}")
            + ", not proven" * (not proven)
            for _, label, score, proven in drawn
        ],
        "hoverinfo": "text",
        "marker": {
            "color": colour,
            "pattern": HATCHED | {"shape": ["" if proven else "/" for *_, proven in drawn]},
        },
    }


def range_chart(found: BudgetRange) -> Chart:
    """A pair of bars for each budget. No line joins the pairs, since they cannot be compared."""
    labels = [shown(point.budget) for point in found.points]
    ours, theirs = [], []
    for label, point in zip(labels, found.points, strict=True):
        baseline = point.best.baseline
        ours.append((label, point.best.efficiency, point.best.exact))
        theirs.append(
            (label, baseline.efficiency, bool(baseline.proof)) if baseline else (label, None, False)
        )
    across = {"tickvals": list(range(len(labels))), "ticktext": labels, "range": [-0.5, len(labels) - 0.5]}
    fixed = {"automargin": True, "fixedrange": True}
    return {
        "data": [_bars("Our choice", ACCENT, ours), _bars("Cook and Green's", PALE, theirs)],
        "layout": layout(
            xaxis=fixed | across | {"title": {"text": text(f"{found.input}, at most")}},
            yaxis=fixed | {"gridcolor": GRID, "rangemode": "tozero", "title": {"text": "Efficiency"}},
            margin={"l": 56, "b": 48, "t": 8, "r": 8},
            bargap=0.35,
        ),
    }
