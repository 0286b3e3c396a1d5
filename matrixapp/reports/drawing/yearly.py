"""Two charts by period, side by side: spending against the budget, and the score against doing nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from matrixapp.charts.diagram import Scale, Tick
from matrixapp.charts.scales import round_scale
from matrixapp.charts.style import ACCENT, EDGE, GRID, INK, MUTED, WHITE
from matrixapp.reports.drawing.diagram import Drawing, shrunk_to_fit
from matrixapp.reports.drawing.key import Legend, footer
from matrixapp.reports.drawing.plot import Plot, framed
from matrixapp.reports.drawing.scene import Box, Dot, Line, Scene, Text
from matrixapp.reports.drawing.typesetting import clipped
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.money import short
from matrixapp.study.plan.yearly import Year

BUDGET, CARRIED = "#c1d9f3", "#dfe4ea"
GAP = 36  # pixels between the charts
NAMED = 8  # with more periods, their names are thinned out like the ticks of a scale
ROOM = 0.1  # of the scale, for the figure over the highest bar or point, and under the lowest


@dataclass(frozen=True)
class Yearly:
    years: list[Year]
    spending: str  # the titles of the upright axes
    score: str
    is_net: bool  # the bars are less income


def has_idle_score(years: list[Year]) -> bool:
    """Doing nothing is not drawn where it is worth nothing, as in most lists."""
    return any(year.idle_value for year in years)


def _periods(years: list[Year]) -> Scale:
    if len(years) <= NAMED:
        return Scale(0, len(years), bands=[clipped(year.period, 40) for year in years])
    return Scale(0, len(years), ticks=[Tick(k + 0.5, clipped(y.period, 16)) for k, y in enumerate(years)])


def _plot(scene: Scene, years: list[Year], title: str, amounts: Sequence[Number]) -> Plot:
    """Its scale starts from zero, so that no difference looks larger than it is."""
    low, high = float(min(0, *amounts)), float(max(0, *amounts))
    room = ROOM * (high - low)
    up = round_scale(title, [low, high])
    up = Scale(min(up.low, low - room) if low else up.low, max(up.high, high + room), title, up.ticks)
    plot = framed(scene, _periods(years), up)
    for tick in up.ticks:
        if plot.shows((0, tick.at)):
            line = [(plot.frame.width, 0.0)]
            scene.add(Line(*plot.at(0, tick.at), line, GRID if tick.at else EDGE))
    return plot


def _bar(plot: Plot, k: int, share: float, ends: tuple[Number, Number], fill: str) -> Box:
    """`share` is of its period's width."""
    left, top = plot.at(k + 0.5 - share / 2, float(max(ends)))
    right, bottom = plot.at(k + 0.5 + share / 2, float(min(ends)))
    return Box(left, top, right - left, bottom - top, fill)


def _figures(plot: Plot, amounts: list[Number], look: Text, are_above: list[bool]) -> list[Text]:
    """Each amount by its point, or none if some are wider than their period."""
    texts = []
    for k, (amount, is_above) in enumerate(zip(amounts, are_above, strict=True)):
        x, y = plot.at(k + 0.5, float(amount))
        texts.append(replace(look, x=x, y=y + (-13 if is_above else 13), text=short(amount), align=0.5))
    room = plot.frame.width / len(amounts) - 2
    return texts if all(text.box.width <= room and plot.frame.holds(text.x, text.y) for text in texts) else []


def _key(colour: str, words: str) -> tuple[Dot, str]:
    return Dot(0, 0, 5, colour, colour), words


def _spending_legend(chart: Yearly) -> Legend:
    years = chart.years
    legend: Legend = [_key(ACCENT, "Spent, less income" if chart.is_net else "Spent")]
    if any(year.budget is not None for year in years):
        legend.append(_key(BUDGET, "Budget"))
    if any(year.carried_in for year in years):
        legend.append(_key(CARRIED, "Carried in"))
    return legend


def _spending(scene: Scene, chart: Yearly) -> None:
    years = chart.years
    spent = [year.spent for year in years]
    bounds = [amount for year in years for amount in (year.budget, year.available) if amount is not None]
    plot = _plot(scene, years, chart.spending, [*spent, *bounds])
    for k, year in enumerate(years):
        if year.budget:
            scene.add(_bar(plot, k, 0.8, (0, year.budget), BUDGET))
        if year.carried_in and year.budget is not None and year.available is not None:
            scene.add(_bar(plot, k, 0.8, (year.budget, year.available), CARRIED))
        if year.spent:
            scene.add(_bar(plot, k, 0.46, (0, year.spent), ACCENT))
    scene.add(*_figures(plot, spent, Text(0, 0, "", 11.5, INK, bold=True), [each >= 0 for each in spent]))


def _series(plot: Plot, amounts: list[Number], colour: str, *, is_plan: bool) -> None:
    (x0, y0), *later = points = [plot.at(k + 0.5, float(amount)) for k, amount in enumerate(amounts)]
    if later:
        steps = [(x - x0, y - y0) for x, y in later]
        plot.scene.add(Line(x0, y0, steps, colour, 2 if is_plan else 1.5, dashed=not is_plan))
    radius = 4.5 if len(points) <= 2 * NAMED else 2.5
    plot.scene.add(*(Dot(x, y, radius, colour if is_plan else WHITE, colour) for x, y in points))


def _score(scene: Scene, chart: Yearly) -> None:
    planned, idle = [year.value for year in chart.years], [year.idle_value for year in chart.years]
    plot = _plot(scene, chart.years, chart.score, [*planned, *idle])
    if has_idle_score(chart.years):
        _series(plot, idle, MUTED, is_plan=False)
    _series(plot, planned, ACCENT, is_plan=True)
    is_ahead = [year.value >= year.idle_value for year in chart.years]
    scene.add(*_figures(plot, planned, Text(0, 0, "", 11.5, ACCENT, bold=True, backing=WHITE), is_ahead))
    if has_idle_score(chart.years):
        scene.add(
            *_figures(plot, idle, Text(0, 0, "", 11.5, MUTED, backing=WHITE), [not each for each in is_ahead])
        )


def _drawn(chart: Yearly, width: float, height: float) -> Drawing:
    half = (width - GAP) / 2
    scores: Legend = [_key(ACCENT, "With the plan")]
    if has_idle_score(chart.years):
        scores.append((Dot(0, 0, 5, WHITE, MUTED), "Doing nothing"))
    feet = [footer(legend, half) for legend in (_spending_legend(chart), scores)]
    scene = Scene(
        width, height, f"{chart.spending} against the budget, and {chart.score} against doing nothing"
    )
    for left, draw, foot in zip((0, half + GAP), (_spending, _score), feet, strict=True):
        part = Scene(half, height - max(each.height for each in feet), "")
        draw(part, chart)
        part.paste(foot, 0, part.height)
        scene.paste(part, left, 0)
    return Drawing(scene, Box(0, 0, width, height), 0)


def yearly_scene(chart: Yearly, width: float, height: float) -> Scene:
    return shrunk_to_fit(partial(_drawn, chart), width, height).scene
