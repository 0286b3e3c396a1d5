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
        (x0, y0), (x1, y1), style = (
            plot.at(shape["x0"], shape["y1"]),
            plot.at(shape["x1"], shape["y0"]),
            shape["line"],
        )
        if shape["type"] == "rect":
            plot.scene.add(
                Box(
                    x0,
                    y0,
                    x1 - x0,
                    y1 - y0,
                    shape.get("fillcolor"),
                    style.get("color"),
                    shape.get("opacity", 1),
                )
            )
        else:
            plot.scene.add(
                Line(
                    x0,
                    y0,
                    [(x1 - x0, y1 - y0)],
                    style["color"].replace("white", "#ffffff"),
                    style["width"],
                    dashed="dash" in style,
                )
            )


def _caption(plot: Plot, caption: dict[str, Any]) -> None:
    x, y = plot.at(caption["x"], caption["y"])
    room = plot.at(caption["x"] + caption["width"], 0)[0] - x - 12
    size = next((s for s in (13, 11) if width_of(caption["title"], s, bold=True) <= room), 10)
    lines = wrapped(caption["title"], room, size, bold=True)
    lines = lines if len(lines) <= 2 else [lines[0], shortened(" ".join(lines[1:]), room, size, bold=True)]
    note = Text(x + 7, y + 14, "", 11.5, MUTED, backing=caption["colour"].replace("white", "#ffffff"))
    for k, line in enumerate(lines):
        plot.mark(replace(note, y=note.y + 13 * k, text=line, size=size, colour=INK, bold=True))
    if len(lines) == 1:
        beside = width_of(lines[0], size, bold=True) + 6
        rank_beside = beside + width_of(caption["rank"], note.size) <= room
        parts = [*[caption["rank"]] * (not rank_beside), *caption["counts"].get(BOTH, "").split(" · ")]
        while width_of(words := " · ".join(filter(None, parts)), note.size) > room and parts:
            parts.pop()
        plot.mark(replace(note, x=note.x + beside, text=caption["rank"] * rank_beside))
        plot.mark(replace(note, y=note.y + 16, text=words))


def _side(plot: Plot, side: dict[str, Any], axis: dict[str, Any]) -> None:
    frame, upright = plot.frame, side["axis"] == "y"

    def put(text: Text, along: float, out: float) -> None:
        x, y = plot.at(along, along)
        spot = {"x": frame.x - out, "y": y} if upright else {"x": x, "y": frame.y + frame.height + out}
        plot.scene.add(replace(text, **spot))  # type: ignore[arg-type]

    for at, tick in zip(axis["tickvals"], axis["ticktext"], strict=True):
        threshold = tick.startswith("<b>")
        words = Text(
            0, 0, re.sub("<.*?>", "", tick), 12, INK if threshold else MUTED, threshold, 1 if upright else 0.5
        )
        put(words, at, 5 if upright else 11)
    band = frame.height / plot.up[1] if upright else frame.width / plot.across[1]
    for label in side["labels"]:
        words = Text(0, 0, shortened(label["text"], band - 4, 12), 12, MUTED, align=0.5, turned=upright)
        put(words, label["at"], side["offset"] + 9)
    title = shortened(side["title"], band * side["bands"], 13, bold=True)
    out = side["offset"] + 12 + 18 * bool(side["labels"])
    put(Text(0, 0, title, 13, bold=True, align=0.5, turned=upright), side["bands"] / 2, out)


def _arrow(plot: Plot, arrow: dict[str, Any]) -> Line:
    (x0, y0), (x1, y1), (before, after) = plot.at(*arrow["from"]), plot.at(*arrow["to"]), arrow["gaps"]
    length = math.hypot(x1 - x0, y1 - y0) or 1
    dx, dy, drawn = (x1 - x0) / length, (y1 - y0) / length, max(length - before - after, 4)
    colour = MUTED if "text" in arrow else ACCENT
    return Line(
        x0 + dx * before, y0 + dy * before, [(dx * drawn, dy * drawn)], colour, arrow["width"], arrow=True
    )


def _dots(plot: Plot, chart: Chart, every: int = 1) -> list[Dot]:
    dots = [
        replace(
            SOLID if trace["meta"]["solid"] else HOLLOW,
            x=x,
            y=y,
            radius=size / 2,
            name=name,
            diamond=symbol == "diamond",
        )
        for trace in chart["data"]
        if BOTH in trace["meta"]["views"]
        for (x, y), size, name, symbol in zip(
            map(plot.at, trace["x"][::every], trace["y"][::every]),
            trace["marker"]["size"][::every],
            trace["meta"]["names"][::every],
            trace["marker"].get("symbol", [""] * len(trace["x"]))[::every],
            strict=True,
        )
    ]
    for dot in dots:
        plot.mark(dot)
    return dots


def _labels(plot: Plot, chart: Chart, dots: list[Dot]) -> None:
    for dot in reversed(dots) if chart["labelled"] else ():
        plot.label(dot, faint=dot.fill != ACCENT)


def _matrix(scene: Scene, chart: Chart) -> None:
    layout, edge = chart["layout"], chart["layout"]["margin"]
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
        (dx, dy), count = (
            line.steps[0],
            Text(0, 0, arrow.get("text", ""), bold=True, align=0.5, backing="#ffffff"),
        )
        plot.put_first(
            [replace(count, x=line.x + dx * k, y=line.y + dy * k) for k in (0.5, 0.35, 0.65, 0.25, 0.75)]
            * bool(count.text)
        )
    _labels(plot, chart, dots)
    entries: list[tuple[Dot | None, str]] = (
        [(HOLLOW, "Today"), (SOLID, "Planned. A move picks an area, not a point in it.")] if few else []
    )
    entries += [(replace(HOLLOW, diamond=True), "Borderline")] * (few and chart["borderline"])
    entries += [(None, "Arrows count the largest flows.")] * chart["flows"]
    legend(scene, frame.x, entries + [(None, "A bubble's area shows its size.")] * (few and chart["sized"]))


def portfolio_scene(report: Report, width: float, height: float) -> Scene:
    chart, scene = (
        portfolio_chart(report.options, report.plan),
        Scene(width, height, report.chart_title),
    )
    if chart["kind"] == "matrix":
        _matrix(scene, chart)
        return scene
    axes, ticks = [chart["layout"][f"{key}axis"] for key in "xy"], []
    for key, axis in zip("xy", axes, strict=True):
        given = dict(zip(axis.get("tickvals", ()), axis.get("ticktext", ()), strict=True))
        ticks.append(given or round_ticks([0, *(each for trace in chart["data"] for each in trace[key])]))
    plot = numbered_plot(scene, ticks[0], ticks[1], [html.unescape(axis["title"]["text"]) for axis in axes])
    every = sum(len(trace["x"]) for trace in chart["data"]) // MARKERS + 1
    _labels(plot, chart, _dots(plot, chart, every))
    sample = f"One in {shown(every)} is drawn." * (every > 1)
    legend(scene, plot.frame.x, [(SOLID, "Chosen"), (HOLLOW, "Not chosen"), (None, sample)])
    return scene


def frontier_scene(curve: Curve, width: float, height: float) -> Scene:
    scene = Scene(width, height, curve.title)
    steps = [(float(point.used), float(point.plan.value)) for point in curve.frontier.points]
    marks, most = [(label, float(x), float(y)) for label, x, y in curve.marks], float(curve.limit.max or 0)
    xs, ys = zip(*steps, *(mark[1:] for mark in marks), strict=True)
    plot = numbered_plot(scene, round_ticks([*xs, most]), round_ticks(ys), (curve.limit.name, "Best score"))
    frame, pixels = plot.frame, [plot.at(*step) for step in steps]
    bound = plot.at(most, 0)[0]
    plot.cross(Line(bound, frame.y, [(0, frame.height)], MUTED, dashed=True))
    ends = [*(x for x, _ in pixels[1:]), frame.x + frame.width]
    (x0, y0), corners = (
        pixels[0],
        [(end, y) for (x, y), last in zip(pixels, ends, strict=True) for end in (x, last)],
    )
    plot.cross(Line(x0, y0, [(x - x0, y - y0) for x, y in corners[1:]], ACCENT, 2))
    for x, y in pixels if len(pixels) <= 60 else ():
        plot.mark(Dot(x, y, 3.5, ACCENT, ACCENT))
    dots = [Dot(*plot.at(x, y), 7, *MARKS[label][1:], name=label) for label, x, y in marks]
    for dot in dots:
        plot.mark(dot)
    for dot in dots:
        plot.label(dot)
    note = Text(0, frame.y + frame.height - 12, "The limit now", colour=MUTED)
    plot.put_first([replace(note, x=bound + 5), replace(note, x=bound - 5, align=1)])
    legend(scene, frame.x, [(None, f"{curve.frontier.verdict}.")])
    return scene
