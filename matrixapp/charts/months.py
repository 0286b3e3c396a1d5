"""A share's mean growth, month by month."""

from collections.abc import Mapping

from matrixapp.charts.style import ACCENT, AXIS, INK, MUTED, Chart, layout
from matrixapp.study.numbers.exact import Number
from matrixapp.study.selection.months import Month, per_cent

FALL = "#c75300"


def months_chart(means: Mapping[Month, Number], mean: Number) -> Chart:
    """A bar for each month, and a dashed line at their mean, labelled in the margin."""
    bars = {
        "type": "bar",
        "x": [month.brief for month in means],
        "y": [100 * float(each) for each in means.values()],
        "marker": {"color": [FALL if each < 0 else ACCENT for each in means.values()]},
        "hovertext": [f"{month}<br><b>{per_cent(each)}%</b>" for month, each in means.items()],
        "hoverinfo": "text",
    }
    height = 100 * float(mean)
    level = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": height, "y1": height}
    label = {"xref": "paper", "x": 1, "xanchor": "left", "y": height, "text": "Mean", "showarrow": False}
    return {
        "data": [bars],
        "layout": layout(
            xaxis=AXIS | {"type": "category", "nticks": 7, "showgrid": False},
            yaxis=AXIS | {"ticksuffix": "%", "zeroline": True, "zerolinecolor": MUTED},
            margin={"l": 48, "b": 28, "t": 8, "r": 48},
            shapes=[level | {"line": {"color": INK, "width": 1, "dash": "dash"}}],
            annotations=[label | {"font": {"color": INK}}],
        ),
    }
