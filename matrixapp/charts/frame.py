"""The matrix without its objects: tinted areas, their captions, and the axes."""

from collections import Counter

from matrixapp.charts.diagram import Border, Caption, Diagram, Patch, Point, Scale, Tick, View
from matrixapp.charts.geometry import Geometry
from matrixapp.charts.style import EDGE, WHITE, tints
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.styles import styled
from matrixapp.study.periods.spans import bound_in
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.results import place

STRIPS = 6  # on each side of a soft threshold

Colours = dict[str | None, str]


def _fade(diagram: Diagram, number: int, lane: int, line: int, end: float, colour: str) -> None:
    """Ever fainter strips along axis `number`, from a threshold's `line` to its margin's `end`."""

    def point(along: float, across: float) -> Point:
        return (across, along) if number else (along, across)

    for step in range(STRIPS):
        low, high = sorted(line + (end - line) * share / STRIPS for share in (step, step + 1))
        opacity = round((STRIPS - step - 0.5) / STRIPS / 2, 3)
        diagram.fades.append(Patch(point(low, lane), point(high, lane + 1), colour, opacity))
    diagram.borders.append(Border(point(end, lane), point(end, lane + 1), EDGE, 1, dashed=True))


def _gradients(diagram: Diagram, geometry: Geometry, colours: Colours) -> None:
    """Across a soft threshold, each side's colour fades into the other's."""
    at = {(tile.left, tile.bottom): tile.area for tile in geometry.tiles}
    for number, ruler in enumerate(geometry.rulers):
        for k, span in ruler.spans.items():
            line = ruler.line(k)
            low, high = sorted(geometry.along(number, end) for end in span)
            for lane in range(geometry.columns if number else geometry.rows):
                if number:
                    before, after = at[lane, line - 1], at[lane, line]
                else:
                    before, after = at[line - 1, lane], at[line, lane]
                if before != after:
                    _fade(diagram, number, lane, line, low, colours[after])
                    _fade(diagram, number, lane, line, high, colours[before])


def _border(start: Point, end: Point, *, faint: bool) -> Border:
    return Border(start, end, WHITE, 1.5 if faint else 4, dashed=faint)


def _tiles(diagram: Diagram, geometry: Geometry, colours: Colours) -> None:
    at = {(tile.left, tile.bottom): tile.area for tile in geometry.tiles}
    soft = {(n, ruler.line(k)) for n, ruler in enumerate(geometry.rulers) for k in ruler.spans}
    for tile in geometry.tiles:
        x0, y0 = tile.left, tile.bottom
        x1, y1 = x0 + tile.width, y0 + tile.height
        diagram.tiles.append(Patch((x0, y0), (x1, y1), colours.get(tile.area)))
        if tile.area is None:
            continue
        if (x0 - 1, y0) in at:
            faint = at[x0 - 1, y0] == tile.area or (0, x0) in soft
            diagram.borders.append(_border((x0, y0), (x0, y1), faint=faint))
        if y0:
            faint = at.get((x0, y0 - 1)) == tile.area or (1, y0) in soft
            diagram.borders.append(_border((x0, y0), (x1, y0), faint=faint))


def _threshold_text(threshold: Number) -> str:
    is_long_fraction = len(shown(threshold)) >= 8 and -1000 < threshold < 1000
    return styled(f"{float(threshold):.3g}") if is_long_fraction else shown(threshold)


def _has_numbers(geometry: Geometry, number: int) -> bool:
    return any(not isinstance(getattr(item, "xy"[number]), str | None) for item in geometry.study.objects)


def _ticks(geometry: Geometry, number: int) -> list[Tick]:
    ruler = geometry.rulers[number]
    thresholds = enumerate(ruler.axis.thresholds or ())
    ticks = [Tick(ruler.line(k), _threshold_text(each), is_threshold=True) for k, each in thresholds]
    if ruler.has_off:
        ticks.append(Tick(geometry.along(number, 0), "≤\u00a00"))
    if _has_numbers(geometry, number):
        for value in ruler.round_values():
            text = styled(f"{value:,.12g}").replace("-", "−")
            ticks.append(Tick(geometry.along(number, value), text))
    return ticks


def _scale(geometry: Geometry, number: int) -> Scale:
    """Of the x axis (0) or the y axis (1)."""
    length = geometry.rows if number else geometry.width
    if not geometry.rulers:
        return Scale(0, length)
    ruler = geometry.rulers[number]
    axis = ruler.axis
    title = isolated(axis.name) + (" (log scale)" if ruler.log else "")
    if axis.thresholds is not None:
        title += "\u00a0←" if axis.reversed else "\u00a0→"
    bands = axis.labels or []
    bands = bands[::-1] if axis.reversed else bands
    is_uneven = ruler.is_uneven and _has_numbers(geometry, number)
    return Scale(0, length, title, _ticks(geometry, number), bands, is_uneven)


def _room(study: Study, period: str | None) -> dict[str | None, Number]:
    """The most objects that each area may hold, where a limit says so outright."""
    room: dict[str | None, Number] = {}
    for limit in study.limits:
        narrowed = (limit.objects, limit.groups, limit.moves, limit.actions) != (None,) * 4
        most = None if limit.carry_over and isinstance(limit.max, dict) else bound_in(limit, "max", period)
        if limit.enabled and limit.measure == "count" and most is not None and not narrowed:
            areas = [area.name for area in study.areas] if limit.areas is None else limit.areas
            if limit.per == "area" or (limit.per is None and len(areas) == 1):
                room |= {name: min(most, room.get(name, most)) for name in areas}
    return room


def _captions(
    geometry: Geometry, today: list[str | None], plan: list[str | None], period: str | None
) -> list[Caption]:
    """A caption for the first tile of each connected part of an area; the first part also has the counts."""
    study = geometry.study
    room = _room(study, period)
    ranks = {area.name: area.value for area in study.areas}
    numbers = {tile: k for k, tile in enumerate(geometry.tiles)}
    now, then = Counter(today), Counter(plan)
    found = []
    for area, tiles in geometry.tiles_of.items():
        corners = {(tile.left, tile.bottom) for tile in tiles}
        firsts = [t for t in tiles if not corners & {(t.left - 1, t.bottom), (t.left, t.bottom + 1)}]
        whole = "All parts: " if len(firsts) > 1 else ""
        counts: dict[View, str] = {
            "today": f"{whole}{shown(now[area])} today",
            "plan": f"{whole}{shown(then[area])} planned",
            "both": f"{whole}{shown(now[area])} today → {shown(then[area])}",
        }
        rank = "" if area is None else f"rank {shown(ranks[area])}"
        for tile in firsts:
            is_counted = tile is tiles[0] and bool(today)
            space = f"room for {shown(room[area])}" if is_counted and area in room else ""
            title = place(area, study.kind)
            found.append(Caption(numbers[tile], title, rank, counts if is_counted else {}, space))
    return found


def frame(
    geometry: Geometry, today: list[str | None], plan: list[str | None], period: str | None = None
) -> Diagram:
    """`today` and `plan` are each object's area, which the captions count. The room is the `period`'s."""
    diagram = Diagram("matrix", _scale(geometry, 0), _scale(geometry, 1), marks=[])
    colours: Colours = dict(tints({area.name: area.value for area in geometry.study.areas}).items())
    _tiles(diagram, geometry, colours)
    _gradients(diagram, geometry, colours)
    diagram.captions = _captions(geometry, today, plan, period)
    return diagram
