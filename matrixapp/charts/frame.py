"""The matrix without its objects: tinted areas, their captions, and the axes."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from matrixapp.charts.geometry import Geometry, Ruler
from matrixapp.charts.style import BOTH, INK, MUTED, PLAN, TODAY, layout, text, tints
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.styles import styled
from matrixapp.study.schema import Study
from matrixapp.study.wording.results import OUTSIDE

STRIPS = 6  # on each side of a soft threshold
TICKS = {
    "tickfont": {"size": 12, "color": MUTED},
    "automargin": False,
    "tickangle": 0,
    "ticklabelstandoff": 3,
}


@dataclass(frozen=True)
class _Tick:
    text: str
    is_threshold: bool = False

    @property
    def html(self) -> str:
        return f'<b><span style="color:{INK}">{self.text}</span></b>' if self.is_threshold else self.text


def _line(x0: float, y0: float, x1: float, y1: float, *, within: bool) -> dict[str, Any]:
    style = {"color": "white", "width": 1.5, "dash": "dot"} if within else {"color": "white", "width": 4}
    return {"type": "line", "layer": "below", "x0": x0, "y0": y0, "x1": x1, "y1": y1, "line": style}


def _colours(study: Study) -> dict[str | None, str]:
    return dict(tints({area.name: area.value for area in study.areas}).items())


def _fade(along: str, lane: int, line: int, end: float, colour: str) -> list[dict[str, Any]]:
    """Ever fainter strips of the colour, from the threshold's `line` to the `end` of its margin."""
    across = "y" if along == "x" else "x"
    in_lane = {"layer": "below", f"{across}0": lane, f"{across}1": lane + 1}
    shapes = []
    for step in range(STRIPS):
        low, high = sorted(line + (end - line) * share / STRIPS for share in (step, step + 1))
        opacity = round((STRIPS - step - 0.5) / STRIPS / 2, 3)
        look = {"fillcolor": colour, "opacity": opacity, "line": {"width": 0}}
        shapes.append(in_lane | look | {"type": "rect", f"{along}0": low, f"{along}1": high})
    edge = {"color": "#aab3bd", "width": 1, "dash": "dot"}
    return [*shapes, in_lane | {"type": "line", f"{along}0": end, f"{along}1": end, "line": edge}]


def _gradients(geometry: Geometry) -> list[dict[str, Any]]:
    """Across a soft threshold, each side's colour fades into the other's."""
    colours = _colours(geometry.study)
    at = {(tile.left, tile.bottom): tile.area for tile in geometry.tiles}
    shapes = []
    for number, ruler in enumerate(geometry.rulers):
        along = "xy"[number]
        for k, span in ruler.spans.items():
            line = ruler.line(k)
            low, high = sorted(geometry.along(number, end) for end in span)
            for lane in range(geometry.rows if along == "x" else geometry.columns):
                if along == "x":
                    before, after = at[line - 1, lane], at[line, lane]
                else:
                    before, after = at[lane, line - 1], at[lane, line]
                if before != after:
                    shapes += _fade(along, lane, line, low, colours[after])
                    shapes += _fade(along, lane, line, high, colours[before])
    return shapes


def _shapes(geometry: Geometry) -> list[dict[str, Any]]:
    colours = _colours(geometry.study)
    at = {(tile.left, tile.bottom): tile.area for tile in geometry.tiles}
    fills, lines = [], []
    soft = {(n, ruler.line(k)) for n, ruler in enumerate(geometry.rulers) for k in ruler.spans}
    for tile in geometry.tiles:
        x0, y0 = tile.left, tile.bottom
        x1, y1 = x0 + tile.width, y0 + tile.height
        fill = {"type": "rect", "layer": "below", "x0": x0, "y0": y0, "x1": x1, "y1": y1}
        if tile.area is None:
            fills.append(fill | {"line": {"color": "#aab3bd", "width": 1, "dash": "dash"}})
            continue
        fills.append(fill | {"fillcolor": colours[tile.area], "line": {"width": 0}})
        if (x0 - 1, y0) in at:
            lines.append(_line(x0, y0, x0, y1, within=at[x0 - 1, y0] == tile.area or (0, x0) in soft))
        if y0:
            lines.append(_line(x0, y0, x1, y0, within=at.get((x0, y0 - 1)) == tile.area or (1, y0) in soft))
    return fills + _gradients(geometry) + lines


def _threshold_text(threshold: Number) -> str:
    is_long_fraction = len(shown(threshold)) >= 8 and -1000 < threshold < 1000
    return styled(f"{float(threshold):.3g}") if is_long_fraction else shown(threshold)


def _ticks(geometry: Geometry, number: int) -> dict[float, _Tick]:
    """By their place on the x axis (0) or the y axis (1)."""
    ruler = geometry.rulers[number]
    ticks = {}
    if any(not isinstance(getattr(item, "xy"[number]), str | None) for item in geometry.study.objects):
        for value in ruler.round_values():
            ticks[geometry.along(number, value)] = _Tick(styled(f"{value:,.6g}").replace("-", "−"))
    for k, threshold in enumerate(ruler.axis.thresholds or ()):
        ticks[ruler.line(k)] = _Tick(_threshold_text(threshold), is_threshold=True)
    return ticks


def _side(ruler: Ruler, key: str, ticks: dict[float, _Tick]) -> dict[str, Any]:
    """The text along an axis, which starts `offset` pixels from the plot."""
    axis = ruler.axis
    if not ticks:
        offset = 4
    elif key == "x":
        offset = 20
    else:
        offset = 10 + 8 * max(len(tick.text) for tick in ticks.values())
    title = f"{axis.name} (log scale)" if ruler.log else axis.name
    if axis.thresholds is not None:
        title += " ←" if axis.reversed else " →"
    labels = [{"at": ruler.drawn(k) + 0.5, "text": label} for k, label in enumerate(axis.labels or ())]
    return {"axis": key, "offset": offset, "title": title, "bands": axis.bands, "labels": labels}


def frame(geometry: Geometry) -> dict[str, Any]:
    """The layout, and the text along the axes. Margins are fixed, so that the page can place text."""
    margin = {"l": 4, "b": 4, "t": 4, "r": 4}
    axes, sides = [], []
    for number, (key, length, edge) in enumerate([("x", geometry.width, "b"), ("y", geometry.rows, "l")]):
        bare = {"range": [0, length], "showgrid": False, "zeroline": False}
        if not geometry.rulers:
            axes.append(bare | {"visible": False})
            continue
        ticks = _ticks(geometry, number)
        axes.append(
            bare | {"tickvals": list(ticks), "ticktext": [tick.html for tick in ticks.values()]} | TICKS
        )
        side = _side(geometry.rulers[number], key, ticks)
        sides.append(side)
        margin[edge] = side["offset"] + (42 if side["labels"] else 24)
    return {
        "layout": layout(xaxis=axes[0], yaxis=axes[1], margin=margin, shapes=_shapes(geometry)),
        "sides": sides,
    }


def _room(study: Study) -> dict[str | None, Number]:
    """The most objects that each area may hold, where a limit says so outright."""
    room: dict[str | None, Number] = {}
    for limit in study.limits:
        narrowed = (limit.objects, limit.groups, limit.moves) != (None, None, None)
        if limit.enabled and limit.measure == "count" and limit.max is not None and not narrowed:
            areas = [area.name for area in study.areas] if limit.areas is None else limit.areas
            if limit.per == "area" or (limit.per is None and len(areas) == 1):
                room |= {name: min(limit.max, room.get(name, limit.max)) for name in areas}
    return room


def captions(geometry: Geometry, today: list[str | None], plan: list[str | None]) -> list[dict[str, Any]]:
    """A caption for the first tile of each connected part of an area; the first part also has the counts."""
    study = geometry.study
    colours, room = _colours(study), _room(study)
    ranks = {area.name: area.value for area in study.areas}
    now, then = Counter(today), Counter(plan)
    found = []
    for area, tiles in geometry.tiles_of.items():
        corners = {(tile.left, tile.bottom) for tile in tiles}
        space = f" · room for {shown(room[area])}" if area in room and area is not None else ""
        firsts = [t for t in tiles if not corners & {(t.left - 1, t.bottom), (t.left, t.bottom + 1)}]
        whole = "All parts: " if len(firsts) > 1 else ""
        counts = {
            TODAY: f"{whole}{shown(now[area])} today{space}",
            PLAN: f"{whole}{shown(then[area])} planned{space}",
            BOTH: f"{whole}{shown(now[area])} today → {shown(then[area])}{space}",
        }
        for tile in firsts:
            found.append(
                {
                    "x": tile.left,
                    "y": tile.bottom + tile.height,
                    "width": tile.width,
                    "band": tile.bottom + tile.height - float(np.add(*geometry.room(tile))[1]),
                    "title": area or OUTSIDE,
                    "colour": colours.get(area, "white"),
                    "rank": "" if area is None else f"rank {shown(ranks[area])}",
                    "counts": counts if tile is tiles[0] and today else {},
                }
            )
    return found


def place_name(area: str | None) -> str:
    return text(area or OUTSIDE)
