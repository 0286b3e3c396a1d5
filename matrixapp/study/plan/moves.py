"""What a plan changes: its moves, each with its gain and its cost."""

from dataclasses import dataclass

import numpy as np

from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number, unscaled
from solver.arrays import Index, first_maxima, starts_of
from solver.problem import Choice

Places = dict[str, str | None]
"""Each object's area, by name. None is outside."""


@dataclass(frozen=True, slots=True)
class PlannedMove:
    object: str
    origin: str | None
    to: str | None
    gain: Number
    cost: Number


def choice_of(options: Options, plan: Places) -> Choice:
    """The options that a checked plan takes."""
    ends = np.array([options.area_number[plan[name]] for name in options.object_number], dtype=np.int64)
    return np.searchsorted(options.keys, options.key(np.arange(len(ends)), ends))


def _described(options: Options, taken: Index) -> list[PlannedMove]:
    value, value_places = options.measure("value")
    cost, cost_places = options.measure("cost")
    names, objects = options.area_names, options.study.objects
    owner = options.owner[taken]
    columns = (
        owner,
        options.current[owner],
        options.area[taken],
        value[taken] - options.staying[0][owner],
        cost[taken],
    )
    return [
        PlannedMove(
            objects[k].name,
            names[origin],
            names[to],
            unscaled(gain, value_places),
            unscaled(paid, cost_places),
        )
        for k, origin, to, gain, paid in zip(*(column.tolist() for column in columns), strict=True)
    ]


def planned_moves(options: Options, plan: Places) -> list[PlannedMove]:
    """Every move, and every stay that has a price, largest gain first."""
    choice = choice_of(options, plan)
    gain = options.measure("value")[0][choice] - options.staying[0]
    is_move = options.area[choice] != options.current
    has_price = options.measure("cost")[0][choice] != 0
    listed = np.flatnonzero(is_move | has_price)
    return _described(options, choice[listed[np.argsort(-gain[listed], kind="stable")]])


def choices_for(options: Options, name: str) -> list[PlannedMove]:
    """All that one object may do, staying included."""
    number = options.object_number[name]
    return _described(options, np.arange(options.starts[number], options.starts[number + 1]))


def cheapest_offers(options: Options) -> dict[str, PlannedMove]:
    """Each object's cheapest way into an area, if it has any."""
    inside = np.flatnonzero(options.area != options.outside)
    if not len(inside):
        return {}
    counts = np.bincount(options.owner[inside])
    cheapest = first_maxima(-options.measure("cost")[0][inside], starts_of(counts[counts > 0]))
    return {offer.object: offer for offer in _described(options, inside[cheapest])}


def differences(first: Places, second: Places) -> Places:
    """Where the second plan puts the objects that it places differently from the first."""
    return {name: area for name, area in second.items() if first[name] != area}


def disputed(plans: list[Places]) -> set[str]:
    """The objects that the plans do not all put in the same place."""
    return {name for plan in plans[1:] for name in differences(plans[0], plan)}


def common_moves(today: Places, plans: list[Places]) -> Places:
    """The moves that are in every one of the plans."""
    moves = differences(today, plans[0]) if plans else {}
    return {name: area for name, area in moves.items() if all(plan[name] == area for plan in plans)}
