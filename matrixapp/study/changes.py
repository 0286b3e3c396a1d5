"""What a plan changes: its moves, each with its gain and its cost."""

from dataclasses import dataclass

import numpy as np

from matrixapp.study.numbers import Number, unscaled
from matrixapp.study.options import Options
from solver.problem import Choice


@dataclass(frozen=True, slots=True)
class Change:
    object: str
    origin: str | None
    to: str | None
    gain: Number
    cost: Number


def choice_of(options: Options, plan: dict[str, str | None]) -> Choice:
    """The options that a checked plan takes."""
    ends = np.array([options.area_number[plan[name]] for name in options.object_number], dtype=np.int64)
    return np.searchsorted(options.key(options.owner, options.area), options.key(np.arange(len(ends)), ends))


def changes(options: Options, plan: dict[str, str | None]) -> list[Change]:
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
