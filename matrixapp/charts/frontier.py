"""The best score against a limit, as steps."""

from typing import Any

from matrixapp.charts.scales import round_scale
from matrixapp.charts.style import ACCENT, GRID, INK, MUTED, Chart, axis_title, layout
from matrixapp.questions.frontier import Curve
from matrixapp.study.numbers.exact import Number, plain, shown

MARKS = {
    "Today": ("circle", "#ffffff", INK),
    "Doing nothing": ("circle", "#ffffff", INK),
    "The plan": ("diamond", INK, "#ffffff"),
    "My plan": ("square", "#c75300", "#ffffff"),
}
"""Each marked plan's symbol, fill and edge."""


def _mark(label: str, amount: Number, value: Number) -> dict[str, Any]:
    symbol, fill, edge = MARKS[label]
    size = 15 if symbol == "diamond" else 12
    return {
        "x": [float(amount)],
        "y": [float(value)],
        "mode": "markers",
        "name": f"{label}: {shown(value)} for {shown(amount)}",
        "marker": {"symbol": symbol, "color": fill, "size": size, "line": {"color": edge, "width": 1.5}},
        "hoverinfo": "skip",
    }


def _short_ticks(values: list[float]) -> dict[str, Any]:
    """Millions in full would leave a phone no room for the plot."""
    if max(map(abs, values)) < 1e6:
        return {}
    ticks = round_scale("", values).ticks
    return {"tickvals": [tick.at for tick in ticks], "ticktext": [tick.text for tick in ticks]}


def _bound(most: float) -> dict[str, Any]:
    across = {"type": "line", "x0": most, "x1": most, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    return across | {"line": {"color": MUTED, "width": 1, "dash": "dash"}}


def _note(most: Number, middle: float) -> dict[str, Any]:
    return {
        "x": float(most),
        "yref": "paper",
        "y": 0,
        "text": f"Limit now:<br>{shown(most)}",
        "showarrow": False,
        "xanchor": "left" if most < middle else "right",
        "yanchor": "bottom",
        "borderpad": 4,
    }


def frontier_chart(curve: Curve, worth: str = "score") -> Chart:
    """The second trace has a marker for each step, with the step's exact amount as its `customdata`."""
    points, now = curve.frontier.points, [] if curve.most is None else [curve.most]
    xs, ys = [float(point.used) for point in points], [float(point.plan.value) for point in points]
    everything = [*xs, *map(float, now), *(float(x) for _, x, _ in curve.marks)]
    low, high = min(everything), max(everything)
    margin = (high - low) * 0.04 or 1
    line = {"shape": "hv", "color": ACCENT, "width": 2}
    data: list[dict[str, Any]] = [
        {
            "x": [*xs, high + margin],
            "y": [*ys, ys[-1]],
            "mode": "lines",
            "line": line,
            "hoverinfo": "skip",
            "showlegend": False,
        },
        {
            "x": xs,
            "y": ys,
            "mode": "markers",
            "name": f"Least amount for a higher {worth}" if curve.frontier.exact else "A sampled plan",
            "marker": {"color": ACCENT, "size": 9 if len(xs) <= 80 else 4},
            "customdata": [plain(point.used) for point in points],
            "text": [
                f"<b>{shown(point.used)}</b> buys a {worth} of <b>{shown(point.plan.value)}</b>"
                for point in points
            ],
            "hoverinfo": "text",
        },
    ]
    data += [_mark(label, amount, value) for label, amount, value in curve.marks]
    axis = {
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        "tickformat": ",~f" if high < 1e15 else "",
    }
    return {
        "data": data,
        "layout": layout(
            xaxis=axis
            | _short_ticks(everything)
            | {"title": axis_title(curve.name), "range": [low - margin, high + margin]},
            yaxis=axis
            | _short_ticks([*ys, *(float(y) for _, _, y in curve.marks)])
            | {"title": axis_title(f"Best {worth}")},
            margin={"l": 56, "b": 48, "t": 8, "r": 12},
            showlegend=True,
            legend={
                "orientation": "h",
                "y": 1,
                "yanchor": "bottom",
                "x": 0,
                "itemclick": False,
                "itemdoubleclick": False,
            },
            shapes=[_bound(float(most)) for most in now],
            annotations=[_note(most, (low + high) / 2) for most in now],
        ),
    }
