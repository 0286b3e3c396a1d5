"""The matrix without its objects: tinted areas, their captions, and the axes."""

from collections import Counter
from typing import Any

import numpy as np

from matrixapp.charts.geometry import Geometry
from matrixapp.charts.style import BOTH, INK, MUTED, PLAN, TODAY, layout, text, tints
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.styles import styled
from matrixapp.study.schema import Study
from matrixapp.study.wording.results import OUTSIDE

STRIPS = 6  # on each side of a soft threshold


def _line(x0: float, y0: float, x1: float, y1: float, *, within: bool) -> dict[str, Any]:
    style = {"color": "white", "width": 1.5, "dash": "dot"} if within else {"color": "white", "width": 4}
    return {"type": "line", "layer": "below", "x0": x0, "y0": y0, "x1": x1, "y1": y1, "line": style}


def _colours(study: Study) -> dict[str | None, str]:
    return dict(tints({area.name: area.value for area in study.areas}).items())


def _gradients(geometry: Geometry) -> list[dict[str, Any]]:
    """Across a soft threshold, each side's colour fades into the other's."""
    colours, shapes = _colours(geometry.study), []
    at = {(tile.left, tile.bottom): tile.area for tile in geometry.tiles}
    for number, ruler in enumerate(geometry.rulers):
        here, there = ("xy", "yx")[number]
        for k, span in ruler.spans.items():
            line = ruler.line(k)
            ends = sorted(geometry.along(number, end) for end in span)
            for lane in range(geometry.columns if number else geometry.rows):
                areas = [at[(lane, band) if number else (band, lane)] for band in (line - 1, line)]
                across = {"layer": "below", f"{there}0": lane, f"{there}1": lane + 1}
                for end, other in zip(ends, areas[::-1], strict=True) if areas[0] != areas[1] else ():
                    for step in range(STRIPS):
                        edges = sorted(line + (end - line) * share / STRIPS for share in (step, step + 1))
                        look = {
                            "fillcolor": colours[other],
                            "opacity": round((STRIPS - step - 0.5) / STRIPS / 2, 3),
                            "line": {"width": 0},
                        }
                        shapes.append(
                            across | look | {"type": "rect", f"{here}0": edges[0], f"{here}1": edges[1]}
                        )
                    edge = {"color": "#aab3bd", "width": 1, "dash": "dot"}
                    shapes.append(across | {"type": "line", f"{here}0": end, f"{here}1": end, "line": edge})
    return shapes


def _shapes(geometry: Geometry) -> list[dict[str, Any]]:
    colours = _colours(geometry.study)
    at = {(tile.left, tile.bottom): tile.area for tile in geometry.tiles}
    fills, lines = [], []
    soft = {(n, ruler.line(k)) for n, ruler in enumerate(geometry.rulers) for k in ruler.spans}
    for tile in geometry.tiles:
        x0, y0, x1, y1 = tile.left, tile.bottom, tile.left + tile.width, tile.bottom + tile.height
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


def _axis(geometry: Geometry, number: int) -> dict[str, Any]:
    axis = {"range": [0, (geometry.width, geometry.rows)[number]], "showgrid": False, "zeroline": False}
    if not geometry.rulers:
        return axis | {"visible": False}
    ruler, ticks = geometry.rulers[number], {}
    if any(not isinstance(getattr(item, "xy"[number]), str | None) for item in geometry.study.objects):
        for value in ruler.round_values():
            ticks[geometry.along(number, value)] = styled(f"{value:,.6g}").replace("-", "−")
    for k, threshold in enumerate(ruler.axis.thresholds or (), 1):
        number = (
            shown(threshold)
            if len(shown(threshold)) < 8 or not -1000 < threshold < 1000
            else styled(f"{float(threshold):.3g}")
        )
        ticks[ruler.line(k - 1)] = f'<b><span style="color:{INK}">{number}</span></b>'
    return axis | {
        "tickvals": list(ticks),
        "ticktext": list(ticks.values()),
        "tickfont": {"size": 12, "color": MUTED},
    }


def frame(geometry: Geometry) -> dict[str, Any]:
    """The layout, and the text along the axes. Margins are fixed, so that the page can place text."""
    margin, sides = {"l": 4, "b": 4, "t": 4, "r": 4}, []
    axes = [_axis(geometry, number) for number in (0, 1)]
    for number, ruler in enumerate(geometry.rulers):
        axis, ticks = ruler.axis, axes[number]["ticktext"]
        widest = max((len(tick.split(">")[-3][:-6] if "<" in tick else tick) for tick in ticks), default=0)
        offset = (10 + 8 * widest if number else 20) if ticks else 4
        labels = [{"at": ruler.drawn(k) + 0.5, "text": label} for k, label in enumerate(axis.labels or ())]
        arrow = "" if axis.thresholds is None else " ←" if axis.reversed else " →"
        title = axis.name + (" (log scale)" if ruler.log else "") + arrow
        sides.append(
            {"axis": "xy"[number], "offset": offset, "title": title, "bands": axis.bands, "labels": labels}
        )
        margin["bl"[number]] = offset + 24 + 18 * bool(labels)
        axes[number] |= {"automargin": False, "tickangle": 0, "ticklabelstandoff": 3}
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
    study, colours, found = geometry.study, _colours(geometry.study), []
    ranks, room, now, then = (
        {a.name: a.value for a in study.areas},
        _room(study),
        Counter(today),
        Counter(plan),
    )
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
