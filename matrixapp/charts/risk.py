"""What caution costs, and today's score as a threshold moves."""

from matrixapp.charts.style import ACCENT, AXIS, INK, MUTED, Chart, axis_title, layout, text
from matrixapp.questions.risk import Level
from matrixapp.study.matrix.thresholds import Sweep
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.uncertain import caution

MARKED = 2000  # objects along a threshold's axis


def _upright(x: float, **line: object) -> dict[str, object]:
    return {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": line}


def caution_chart(levels: list[Level], now: Number, worth: str = "score") -> Chart:
    planned = [(level, level.value) for level in levels if level.value is not None]
    trace = {
        "x": [float(level.confidence) for level, _ in planned],
        "y": [float(value) for _, value in planned],
        "mode": "lines+markers",
        "line": {"color": ACCENT, "width": 1.5, "dash": "dot"},
        "marker": {"color": ACCENT, "size": 9},
        "text": [
            f"{caution(level.confidence)}<br>Best {worth} <b>{shown(value)}</b>" for level, value in planned
        ],
        "hoverinfo": "text",
    }
    ticks = {
        "tickvals": [0, 0.5, 1],
        "ticktext": ["Optimistic", "Likely", "Worst case"],
        "range": [-0.06, 1.06],
    }
    note = {"yref": "paper", "showarrow": False, "yanchor": "bottom"}
    none = (level for level in levels if level.value is None and level.proven)
    return {
        "data": [trace],
        "layout": layout(
            xaxis=AXIS | ticks,
            yaxis=AXIS | {"title": axis_title(f"Best {worth}")},
            margin={"l": 56, "b": 30, "t": 22, "r": 16},
            shapes=[_upright(float(now), color=MUTED, width=1, dash="dash")],
            annotations=[
                note | {"x": float(now), "y": 1, "text": "Now"},
                *(
                    note | {"x": float(level.confidence), "y": 0, "text": "no plan", "textangle": -90}
                    for level in none
                ),
            ],
        ),
    }


def sweep_chart(sweep: Sweep, title: str, score: Number, now: Number, *, soft: bool) -> Chart:
    """The last shape is the line that static/objects/thresholds.js moves."""
    scores = [float(score) + change for change in sweep.changes]
    marked = sweep.objects[:: len(sweep.objects) // MARKED + 1]
    line = {"shape": "linear" if soft else "vh", "color": ACCENT, "width": 2}
    objects = {
        "x": [x for _, x in marked],
        "y": [0] * len(marked),
        "yaxis": "y2",
        "mode": "markers",
        "marker": {"symbol": "line-ns-open", "size": 14, "color": INK},
        "text": [text(name) for name, _ in marked],
        "hoverinfo": "text+x",
    }
    return {
        "data": [
            {"x": sweep.positions, "y": scores, "mode": "lines", "line": line, "hoverinfo": "skip"},
            objects,
        ],
        "layout": layout(
            xaxis=AXIS
            | {
                "title": axis_title(title),
                "range": [sweep.positions[0], sweep.positions[-1]],
                "anchor": "y2",
            },
            yaxis=AXIS | {"title": axis_title("Today's score"), "domain": [0.09, 1]},
            yaxis2={"domain": [0, 0.07], "visible": False, "fixedrange": True},
            margin={"l": 56, "b": 48, "t": 12, "r": 16},
            dragmode=False,
            shapes=[
                _upright(float(now), color=MUTED, width=1, dash="dash"),
                _upright(float(now), color="#c75300", width=3),
            ],
        ),
    }
