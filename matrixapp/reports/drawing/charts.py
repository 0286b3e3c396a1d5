"""The report's charts. Today against the plan is the page's own chart, redrawn as plain shapes."""

import html
import math
import re
from dataclasses import replace
from typing import Any

from matrixapp.charts.frontier import MARKS
from matrixapp.charts.portfolio import portfolio_chart
from matrixapp.charts.style import ACCENT, BOTH, INK, MUTED, Chart
from matrixapp.questions.frontier import Curve
from matrixapp.reports.content import Report
from matrixapp.reports.drawing.plot import LEGEND, Plot, legend, numbered_plot, round_ticks
from matrixapp.reports.drawing.scene import Box, Dot, Line, Scene, Text, shortened, width_of, wrapped
from matrixapp.study.numbers.exact import shown

MARKERS = 600  # with more, the matrix shows counts and flows alone, and a scatter a sample
HOLLOW, SOLID = Dot(0, 0, 5, "#ffffff", ACCENT), Dot(0, 0, 5.5, ACCENT, "#ffffff")


def _areas(plot: Plot, chart: Chart) -> None:
    for shape in chart["layout"]["shapes"]:
        left, top = plot.at(shape["x0"], shape["y1"])
        right, bottom = plot.at(shape["x1"], shape["y0"])
        width, height = right - left, bottom - top
        style = shape["line"]
        if shape["type"] == "rect":
            opacity = shape.get("opacity", 1)
            plot.scene.add(Box(left, top, width, height, shape.get("fillcolor"), style.get("color"), opacity))
        else:
            colour = style["color"].replace("white", "#ffffff")
            plot.scene.add(Line(left, top, [(width, height)], colour, style["width"], dashed="dash" in style))


def _as_many_as_fit(parts: list[str], room: float, size: float) -> str:
    kept = list(filter(None, parts))
    while kept and width_of(" · ".join(kept), size) > room:
        kept.pop()
    return " · ".join(kept)


def _caption(plot: Plot, caption: dict[str, Any]) -> None:
    x, y = plot.at(caption["x"], caption["y"])
    room = plot.at(caption["x"] + caption["width"], 0)[0] - x - 12
    size = next((each for each in (13, 11) if width_of(caption["title"], each, bold=True) <= room), 10)
    lines = wrapped(caption["title"], room, size, bold=True)
    if len(lines) > 2:
        lines = [lines[0], shortened(" ".join(lines[1:]), room, size, bold=True)]
    note = Text(x + 7, y + 14, "", 11.5, MUTED, backing=caption["colour"].replace("white", "#ffffff"))
    for k, line in enumerate(lines):
        plot.mark(replace(note, y=note.y + 13 * k, text=line, size=size, colour=INK, bold=True))
    if len(lines) == 1:
        beside = width_of(lines[0], size, bold=True) + 6
        below = caption["counts"].get(BOTH, "").split(" · ")
        if beside + width_of(caption["rank"], note.size) <= room:
            rank = caption["rank"]
        else:
            rank = ""
            below.insert(0, caption["rank"])
        plot.mark(replace(note, x=note.x + beside, text=rank))
        plot.mark(replace(note, y=note.y + 16, text=_as_many_as_fit(below, room, note.size)))


def _side(plot: Plot, side: dict[str, Any], axis: dict[str, Any]) -> None:
    frame = plot.frame
    upright = side["axis"] == "y"

    def put(text: Text, along: float, out: float) -> None:
        x, y = plot.at(along, along)
        if upright:
            plot.scene.add(replace(text, x=frame.x - out, y=y))
        else:
            plot.scene.add(replace(text, x=x, y=frame.y + frame.height + out))

    for at, tick in zip(axis["tickvals"], axis["ticktext"], strict=True):
        is_threshold = tick.startswith("<b>")
        colour = INK if is_threshold else MUTED
        words = Text(
            0, 0, re.sub("<.*?>", "", tick), 12, colour, bold=is_threshold, align=1 if upright else 0.5
        )
        put(words, at, 5 if upright else 11)
    band = frame.height / plot.up[1] if upright else frame.width / plot.across[1]
    for label in side["labels"]:
        words = Text(0, 0, shortened(label["text"], band - 4, 12), 12, MUTED, align=0.5, turned=upright)
        put(words, label["at"], side["offset"] + 9)
    title = shortened(side["title"], band * side["bands"], 13, bold=True)
    out = side["offset"] + 12 + (18 if side["labels"] else 0)
    put(Text(0, 0, title, 13, bold=True, align=0.5, turned=upright), side["bands"] / 2, out)


def _arrow(plot: Plot, arrow: dict[str, Any]) -> Line:
    x0, y0 = plot.at(*arrow["from"])
    x1, y1 = plot.at(*arrow["to"])
    before, after = arrow["gaps"]
    length = math.hypot(x1 - x0, y1 - y0) or 1
    dx, dy = (x1 - x0) / length, (y1 - y0) / length
    drawn = max(length - before - after, 4)
    colour = MUTED if "text" in arrow else ACCENT
    return Line(
        x0 + dx * before, y0 + dy * before, [(dx * drawn, dy * drawn)], colour, arrow["width"], arrow=True
    )


def _count(plot: Plot, line: Line, text: str) -> None:
    """Write on an arrow, as near to its middle as there is room."""
    dx, dy = line.steps[0]
    count = Text(0, 0, text, bold=True, align=0.5, backing="#ffffff")
    shares = (0.5, 0.35, 0.65, 0.25, 0.75)
    plot.put_first([replace(count, x=line.x + dx * share, y=line.y + dy * share) for share in shares])


def _dots(plot: Plot, chart: Chart, every: int = 1) -> list[Dot]:
    dots = []
    for trace in chart["data"]:
        meta, marker = trace["meta"], trace["marker"]
        if BOTH not in meta["views"]:
            continue
        look = SOLID if meta["solid"] else HOLLOW
        for k in range(0, len(trace["x"]), every):
            x, y = plot.at(trace["x"][k], trace["y"][k])
            diamond = "symbol" in marker and marker["symbol"][k] == "diamond"
            dot = replace(
                look, x=x, y=y, radius=marker["size"][k] / 2, name=meta["names"][k], diamond=diamond
            )
            plot.mark(dot)
            dots.append(dot)
    return dots


def _labels(plot: Plot, chart: Chart, dots: list[Dot]) -> None:
    if chart["labelled"]:
        for dot in reversed(dots):
            plot.label(dot, faint=dot.fill != ACCENT)


def _matrix_legend(chart: Chart, *, has_dots: bool) -> list[tuple[Dot | None, str]]:
    entries: list[tuple[Dot | None, str]] = []
    if has_dots:
        entries += [(HOLLOW, "Today"), (SOLID, "Planned. A move picks an area, not a point in it.")]
    if has_dots and chart["borderline"]:
        entries.append((replace(HOLLOW, diamond=True), "Borderline"))
    if chart["flows"]:
        entries.append((None, "Arrows count the largest flows."))
    if has_dots and chart["sized"]:
        entries.append((None, "A bubble's area shows its size."))
    return entries


def _matrix(scene: Scene, chart: Chart) -> None:
    layout = chart["layout"]
    edge = layout["margin"]
    frame = Box(edge["l"], 2, scene.width - edge["l"] - 2, scene.height - edge["b"] - LEGEND)
    plot = Plot(scene, frame, layout["xaxis"]["range"], layout["yaxis"]["range"])
    _areas(plot, chart)
    lines = [_arrow(plot, arrow) for arrow in chart["arrows"]]
    few = len(chart["data"][-1]["x"]) <= MARKERS
    for line in lines:
        plot.cross(line)
    dots = _dots(plot, chart) if few else []
    for caption in chart["captions"]:
        _caption(plot, caption)
    for side in chart["sides"]:
        _side(plot, side, layout[f"{side['axis']}axis"])
    for arrow, line in zip(chart["arrows"], lines, strict=True):
        if arrow.get("text"):
            _count(plot, line, arrow["text"])
    _labels(plot, chart, dots)
    legend(scene, frame.x, _matrix_legend(chart, has_dots=few))


def _ticks(chart: Chart, key: str) -> dict[float, str]:
    """The chart's own ticks on this axis, or else round ones."""
    axis = chart["layout"][f"{key}axis"]
    if given := dict(zip(axis.get("tickvals", ()), axis.get("ticktext", ()), strict=True)):
        return given
    values = [value for trace in chart["data"] for value in trace[key]]
    return round_ticks([0, *values])


def _scatter(scene: Scene, chart: Chart) -> None:
    titles = [html.unescape(chart["layout"][axis]["title"]["text"]) for axis in ("xaxis", "yaxis")]
    plot = numbered_plot(scene, _ticks(chart, "x"), _ticks(chart, "y"), titles)
    every = sum(len(trace["x"]) for trace in chart["data"]) // MARKERS + 1
    _labels(plot, chart, _dots(plot, chart, every))
    sample = f"One in {shown(every)} is drawn." if every > 1 else ""
    legend(scene, plot.frame.x, [(SOLID, "Chosen"), (HOLLOW, "Not chosen"), (None, sample)])


def portfolio_scene(report: Report, width: float, height: float) -> Scene:
    chart = portfolio_chart(report.options, report.plan)
    scene = Scene(width, height, report.chart_title)
    if chart["kind"] == "matrix":
        _matrix(scene, chart)
    else:
        _scatter(scene, chart)
    return scene


def _staircase(plot: Plot, steps: list[tuple[float, float]]) -> None:
    """Each step runs level to the next, and the last one to the plot's edge."""
    pixels = [plot.at(*step) for step in steps]
    ends = [x for x, _ in pixels[1:]] + [plot.frame.x + plot.frame.width]
    corners = []
    for (x, y), end in zip(pixels, ends, strict=True):
        corners += [(x, y), (end, y)]
    x0, y0 = corners[0]
    plot.cross(Line(x0, y0, [(x - x0, y - y0) for x, y in corners[1:]], ACCENT, 2))
    if len(pixels) <= 60:
        for x, y in pixels:
            plot.mark(Dot(x, y, 3.5, ACCENT, ACCENT))


def frontier_scene(curve: Curve, width: float, height: float) -> Scene:
    scene = Scene(width, height, curve.title)
    steps = [(float(point.used), float(point.plan.value)) for point in curve.frontier.points]
    marks = [(label, float(x), float(y)) for label, x, y in curve.marks]
    most = float(curve.limit.max or 0)
    xs, ys = zip(*steps, *(mark[1:] for mark in marks), strict=True)
    plot = numbered_plot(scene, round_ticks([*xs, most]), round_ticks(ys), (curve.limit.name, "Best score"))
    frame = plot.frame
    bound = plot.at(most, 0)[0]
    plot.cross(Line(bound, frame.y, [(0, frame.height)], MUTED, dashed=True))
    _staircase(plot, steps)
    dots = [Dot(*plot.at(x, y), 7, *MARKS[label][1:], name=label) for label, x, y in marks]
    for dot in dots:
        plot.mark(dot)
    for dot in dots:
        plot.label(dot)
    note = Text(0, frame.y + frame.height - 12, "The limit now", colour=MUTED)
    plot.put_first([replace(note, x=bound + 5), replace(note, x=bound - 5, align=1)])
    legend(scene, frame.x, [(None, f"{curve.frontier.verdict}.")])
    return scene
