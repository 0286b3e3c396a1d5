"""The flip search's walk, under the value that it is looking for."""

from matrixapp.charts.style import ACCENT, AXIS, INK, MUTED, Chart, layout
from matrixapp.questions.methods import Attempt
from matrixapp.study.numbers.exact import Number, shown


def _level(value: Number, label: str) -> dict[str, object]:
    """The layout of a named line across the chart."""
    line = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": float(value), "y1": float(value)}
    note = {"xref": "paper", "x": 1, "y": float(value), "xanchor": "right", "yanchor": "bottom", "yshift": 3}
    return {
        "shapes": [line | {"line": {"color": MUTED, "width": 1, "dash": "dash"}}],
        "annotations": [note | {"text": f"{label} {shown(value)}", "showarrow": False}],
    }


def walk_chart(flip: Attempt, optimum: Attempt) -> Chart:
    """`flip` has visits."""

    def trace(visits: list[tuple[int, Number]], **style: object) -> dict[str, object]:
        return {
            "x": [flips for flips, _ in visits],
            "y": [float(value) for _, value in visits],
            "text": [f"Flip {shown(flips)}<br>Value <b>{shown(value)}</b>" for flips, value in visits],
            "hoverinfo": "text",
            **style,
        }

    label = "The optimum," if optimum.status == "optimal" else "The default method,"
    return {
        "data": [
            trace(flip.visited or [], mode="lines", line={"color": ACCENT, "width": 1.5}),
            trace([flip.peak], mode="markers", marker={"color": INK, "size": 9}),
        ],
        "layout": layout(
            xaxis=AXIS | {"title": {"text": "Flips"}, "showgrid": False, "rangemode": "nonnegative"},
            yaxis=AXIS | {"title": {"text": "Value", "standoff": 8}},
            margin={"l": 56, "b": 44, "t": 12, "r": 8},
            **({} if optimum.value is None else _level(optimum.value, label)),
        ),
    }
