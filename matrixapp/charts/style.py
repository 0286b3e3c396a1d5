"""What every chart shares."""

import html
import textwrap
from typing import Any

from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.styles import styled

Chart = dict[str, Any]

ACCENT = "#1d5aa6"
UNDER_WAY, AHEAD = "#fbd98a", "#9a6400"  # an object that is on its way, and its rim and arrow
INK = "#1c2733"
MUTED = "#566372"
GRID = "#e3e7ec"
EDGE = "#aab3bd"
WHITE = "#ffffff"
FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif'
MARKER = 17  # pixels across, which hold a number of two digits
TITLE_LETTERS = 36
AXIS = {
    "gridcolor": GRID,
    "zeroline": False,
    "automargin": True,
    "fixedrange": True,
    "exponentformat": "none",
    "separatethousands": True,
}


def text(words: str) -> str:
    """Users' text, made safe for Plotly, which interprets HTML in every label."""
    return html.escape(words, quote=False)


def axis_title(words: str) -> dict[str, Any]:
    """In lines that fit a phone, since Plotly would cut a long one."""
    return {"text": "<br>".join(map(text, textwrap.wrap(words, TITLE_LETTERS))), "standoff": 12}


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
