"""What a plan changes: its moves, each with its gain and its cost."""

from dataclasses import dataclass

import numpy as np

from matrixapp.study.numbers import Number, unscaled
from matrixapp.study.options import Options
from solver.problem import Choice

Places = dict[str, str | None]
"""Each object's area, by name. None is outside."""


@dataclass(frozen=True, slots=True)
class Change:
    object: str
    origin: str | None
    to: str | None
    gain: Number
    cost: Number


def choice_of(options: Options, plan: Places) -> Choice:
    """The options that a checked plan takes."""
    ends = np.array([options.area_number[plan[name]] for name in options.object_number], dtype=np.int64)
    return np.searchsorted(options.key(options.owner, options.area), options.key(np.arange(len(ends)), ends))


def changes(options: Options, plan: Places) -> list[Change]:
    """Every move, and every stay that has a price, largest gain first."""
    choice = choice_of(options, plan)
    (value, value_places), (cost, cost_places) = options.measure("value"), options.measure("cost")
    gain, cost, ends = value[choice] - options.staying[0], cost[choice], options.area[choice]
    listed = np.flatnonzero((ends != options.current) | (cost != 0))
    listed = listed[np.argsort(-gain[listed], kind="stable")]
    names, objects = options.area_names, options.study.objects
    columns = (array[listed].tolist() for array in (options.current, ends, gain, cost))
    return [
        Change(
            objects[k].name,
            names[origin],
            names[to],
            unscaled(more, value_places),
            unscaled(paid, cost_places),
        )
        for k, origin, to, more, paid in zip(listed.tolist(), *columns, strict=True)
    ]


def differences(first: Places, second: Places) -> Places:
    """Where the second plan puts the objects that it places differently from the first."""
    return {name: area for name, area in second.items() if first[name] != area}


def common_moves(today: Places, plans: list[Places]) -> Places:
    """The moves that are in every one of the plans."""
    moves = differences(today, plans[0]) if plans else {}
    return {name: area for name, area in moves.items() if all(plan[name] == area for plan in plans)}
