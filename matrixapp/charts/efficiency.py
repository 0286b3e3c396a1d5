"""Efficiency scores as ranked bars, and the best combinations over a range of budgets."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from matrixapp.charts.diagram import NAMED
from matrixapp.charts.style import ACCENT, GRID, Chart, axis_title, layout, text
from matrixapp.questions.efficiency_range import BudgetRange
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.styles import styled

MOST_TICKS = 7  # budgets that get a label
LETTERS_ACROSS = 32  # that fit under the plot on a phone
PALE, CHOSEN = "#9dbce0", "#c75300"
HATCHED: dict[str, Any] = {"fillmode": "overlay", "fgcolor": "white", "fgopacity": 0.8}


def _colour(score: Number, *, is_chosen: bool) -> str:
    if is_chosen:
        return CHOSEN
    return ACCENT if score == 1 else PALE


def _upright_bars(scores: Mapping[str, Number], chosen: str) -> Chart:
    """For Plotly. Each bar has its plain name as `customdata`."""
    names = list(scores)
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
            "color": [_colour(score, is_chosen=name == chosen) for name, score in scores.items()],
            "line": {"width": 0},
        },
    }
    across = {"showticklabels": False, "title": axis_title("From most to least efficient")}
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


def efficiency_chart(scores: Mapping[str, Number], chosen: str) -> Chart:
    """For charts/ranking.html. `scores` are in descending order. Of very many, names show on hover only."""
    rows = [
        {
            "name": name,
            "score": score,
            "length": f"{float(score):.1%}",
            "colour": _colour(score, is_chosen=name == chosen),
            "is_chosen": name == chosen,
        }
        for name, score in scores.items()
        if len(scores) <= NAMED
    ]
    return _upright_bars(scores, chosen) | {"rows": rows}


@dataclass(frozen=True)
class _Bar:
    place: int
    budget: Number
    score: Number
    proven: bool


def _hover(name: str, bar: _Bar) -> str:
    score = styled(f"{float(bar.score):.4f}")
    doubt = "" if bar.proven else ", not proven"
    return f"<b>{name}</b> within {shown(bar.budget)}<br>{score}{doubt}"


def _bars(name: str, colour: str, bars: list[_Bar]) -> dict[str, Any]:
    """An unproven bar is hatched."""
    pattern = HATCHED | {"shape": ["" if bar.proven else "/" for bar in bars]}
    return {
        "type": "bar",
        "name": name,
        "x": [bar.place for bar in bars],
        "y": [float(bar.score) for bar in bars],
        "hovertext": [_hover(name, bar) for bar in bars],
        "hoverinfo": "text",
        "marker": {"color": colour, "pattern": pattern},
    }


def _budget_ticks(budgets: list[Number]) -> dict[str, Any]:
    """Few enough labels for a phone, slanted if they would not fit side by side there."""
    stride = math.ceil(len(budgets) / MOST_TICKS)
    places = list(range(0, len(budgets), stride))
    labels = [shown(budgets[k]) for k in places]
    room = LETTERS_ACROSS * stride / len(budgets)
    is_tight = max(map(len, labels)) >= room
    return {"tickvals": places, "ticktext": labels, "tickangle": -45 if is_tight else 0}


def range_chart(found: BudgetRange) -> Chart:
    """A pair of bars for each budget. No line joins the pairs, since they cannot be compared."""
    ours, theirs = [], []
    for place, point in enumerate(found.points):
        best, baseline = point.best, point.best.baseline
        if best.efficiency is not None:
            ours.append(_Bar(place, point.budget, best.efficiency, best.exact))
        if baseline and baseline.efficiency is not None:
            theirs.append(_Bar(place, point.budget, baseline.efficiency, bool(baseline.proof)))
    across = _budget_ticks([point.budget for point in found.points])
    across["range"] = [-0.5, len(found.points) - 0.5]
    fixed = {"automargin": True, "fixedrange": True}
    return {
        "data": [_bars("Our choice", ACCENT, ours), _bars("Cook and Green's", PALE, theirs)],
        "layout": layout(
            xaxis=fixed | across | {"title": axis_title(f"{found.input}, at most")},
            yaxis=fixed | {"gridcolor": GRID, "rangemode": "tozero", "title": {"text": "Efficiency"}},
            margin={"l": 56, "b": 48, "t": 8, "r": 8},
            bargap=0.35,
        ),
    }
