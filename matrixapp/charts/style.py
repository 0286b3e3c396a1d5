"""What every chart shares."""

import html
from typing import Any

from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.styles import styled

Chart = dict[str, Any]

ACCENT = "#1d5aa6"
INK = "#1c2733"
MUTED = "#566372"
GRID = "#e3e7ec"
FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif'
LABELLED = 60  # with more points than this, names show on hover and search only
WEBGL = 1000  # with more points than this, WebGL draws them
AXIS = {
    "gridcolor": GRID,
    "zeroline": False,
    "automargin": True,
    "fixedrange": True,
    "exponentformat": "none",
    "separatethousands": True,
}

TODAY, PLAN, BOTH = "today", "plan", "both"


def text(words: str) -> str:
    """Users' text, made safe for Plotly, which interprets HTML in every label."""
    return html.escape(words, quote=False)


def tints(ranks: dict[str, Number], strength: float = 1) -> dict[str, str]:
    """Each area's colour, from near white for the lowest rank to blue for the highest."""
    low, high = min(ranks.values(), default=0), max(ranks.values(), default=0)

    def tint(share: float) -> str:
        ends = zip((244, 244, 241), (193, 217, 243), strict=True)
        return "#" + "".join(f"{round(a + (b - a) * share * strength):02x}" for a, b in ends)

    return {
        area: tint(float((rank - low) / (high - low)) if high > low else 0.4) for area, rank in ranks.items()
    }


def layout(**settings: Any) -> dict[str, Any]:
    return {
        "font": {"family": FONT, "size": 13, "color": MUTED},
        "separators": styled(".,"),
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "showlegend": False,
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "bordercolor": MUTED, "align": "left", "font": {"color": INK}},
        **settings,
    }


def points(
    views: list[str], xy: Any, names: list[str], notes: list[str], sizes: Any, *, solid: bool, crowd: int
) -> dict[str, Any]:
    """A trace shown in the given views. `crowd` is how many points the whole chart has.

    The page makes each hover label from the plain name and the note, which is HTML.
    """
    many = crowd > WEBGL
    edge, thin_edge = (1, 0.0) if solid else (2, 0.6)
    distinct = {note: k for k, note in enumerate(dict.fromkeys(notes))}
    return {
        "type": "scattergl" if many else "scatter",
        "mode": "markers",
        "x": xy[:, 0].round(4).tolist(),
        "y": xy[:, 1].round(4).tolist(),
        "hoverinfo": "text",
        "cliponaxis": False,
        "marker": {
            "size": sizes.round(1).tolist(),
            "color": ACCENT if solid else "rgba(255,255,255,0.85)",
            "opacity": 0.55 if many else 0.92,
            "line": {
                "color": "white" if solid else ACCENT,
                "width": thin_edge if many else edge,
            },
        },
        "meta": {
            "views": views,
            "names": names,
            "solid": solid,
            "notes": list(distinct),
            "note": [distinct[n] for n in notes],
        },
    }
