"""Value against cost, with the chosen options solid."""

import math

import numpy as np
from msgspec.structs import replace

from matrixapp.charts.diagram import NAMED, Diagram, Mark, Scale
from matrixapp.charts.scales import padded_scale, round_scale, round_ticks
from matrixapp.charts.style import MARKER
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import brief, unscaled
from matrixapp.study.plan.moves import Places, cheapest_ways
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Study
from matrixapp.study.wording.results import place
from solver.arrays import Floats, Index

DRAWN = 20_000  # the most options not taken that are drawn
SIFTED = 400_000  # the most options that they are chosen from
SKEWED = 25  # an axis is logarithmic if its largest amount is this many times its median
SPECK = 7  # pixels across a marker that has no name


def _options(options: Options, plan: PlayedPlan | None) -> tuple[Index, Index]:
    """Those not taken, and those taken."""
    inside = np.flatnonzero(options.area < options.outside)
    chosen = inside[:0] if plan is None else plan.choice
    chosen = chosen[options.area[chosen] < options.outside]
    if options.routes:  # of the starts that lead to one place, the plan's or else the best
        inside = cheapest_ways(options, inside[~np.isin(options.keys[inside], options.keys[chosen])])
    # An option that differs from another of its object only in its area would be drawn on top of it.
    if len(inside) > SIFTED:
        inside = np.sort(np.random.default_rng(0).choice(inside, SIFTED, replace=False))
    order = np.append(chosen, np.setdiff1d(inside, chosen))
    columns = (options.owner, options.measure("value")[0], options.measure("cost")[0])
    drawn = np.column_stack([column[order].astype(float) for column in columns])
    others = np.setdiff1d(order[np.unique(drawn, axis=0, return_index=True)[1]], chosen)
    return others[:: len(others) // DRAWN + 1], chosen


def _marks(options: Options, which: Index, *, chosen: bool) -> list[Mark]:
    """Each at its cost and its value."""
    value, value_places = options.measure("value")
    cost, cost_places = options.measure("cost")
    study = options.study
    marks = []
    for k in which.tolist():
        item = study.objects[options.owner[k]]
        paid, worth = unscaled(int(cost[k]), cost_places), unscaled(int(value[k]), value_places)
        note = f"Cost: {brief(paid)}\nValue: {brief(worth)}"
        if chosen or study.kind != "selection":
            note = f"{place(options.area_names[options.area[k]], study.kind)}\n{note}"
        at = float(paid), float(worth)
        marks.append(Mark(item.name, at, at if chosen else None, MARKER, note, False, item.short_name or ""))
    return marks


def _scale(title: str, amounts: Floats) -> tuple[Scale, Floats]:
    """And the amounts' positions on it, which may be their logarithms."""
    if not len(amounts) or amounts.min() <= 0 or amounts.max() < SKEWED * np.median(amounts):
        return round_scale(title, [0, *amounts.tolist()]), amounts
    positions = np.log10(amounts)
    powers = range(math.floor(positions.min()), math.ceil(positions.max()) + 1)
    ticks = round_ticks({power: unscaled(1, -power) for power in powers})
    return padded_scale(f"{title}, log scale", ticks, powers[0], powers[-1]), positions


def _sample(options: Options) -> Options:
    """Of so many of the objects as have about SIFTED options."""
    study = options.study
    objects = study.objects[:: options.count // SIFTED]
    names = {item.name for item in objects}
    moves = [move for move in study.moves if move.object in names]
    return Options(replace(study, objects=objects, moves=moves, bonuses=[]))


def _named_and_rest(study: Study, marks: list[Mark]) -> tuple[list[Mark], list[Mark]]:
    """Of a few objects, each is named once: at its chosen option, or else at its most valuable."""
    ranked = sorted(marks, key=lambda mark: (mark.to is not None, mark.at[1]))
    main = {mark.name: mark for mark in ranked}
    if len(main) > NAMED:
        return [], marks
    named = [main[item.name] for item in study.objects if item.name in main]
    return named, [mark for mark in marks if mark is not main[mark.name]]


def value_against_cost(options: Options, plan: Places | PlayedPlan | None) -> Diagram:
    """Of the bundles of actions, it shows the plan's alone."""
    plan = PlayedPlan(options, plan) if isinstance(plan, dict) else plan
    if plan:
        options = plan.options
    elif options.study.actions:
        options = Options(replace(options.study, actions=[], limits=[]))
    numbers = {item.name: number for number, item in enumerate(options.study.objects, 1)}
    if plan is None and options.count > 2 * SIFTED:  # there may be too many to spell out
        options = _sample(options)
    study = options.study
    others, chosen = _options(options, plan)
    marks = _marks(options, others, chosen=False) + _marks(options, chosen, chosen=True)
    amounts = np.array([mark.at for mark in marks]).reshape(-1, 2)
    across, xs = _scale(f"Cost ({study.currency})" if study.currency else "Cost", amounts[:, 0])
    up, ys = _scale("Value", amounts[:, 1])
    for mark, at in zip(marks, zip(xs.tolist(), ys.tolist(), strict=True), strict=True):
        mark.at, mark.to = at, mark.to and at
        mark.number = numbers[mark.name]
    named, crowd = _named_and_rest(study, marks)
    for mark in crowd:
        mark.diameter = SPECK
    return Diagram("scatter", across, up, named, crowd)
