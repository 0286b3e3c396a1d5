"""What each option costs and uses, at the low, likely or high end of its amounts."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from msgspec import UNSET

from matrixapp.study.numbers import Column, added, scaled
from matrixapp.study.schema import Amount
from matrixapp.study.uncertain import corner, words_of
from solver.arrays import product

if TYPE_CHECKING:
    from matrixapp.study.options import Options


def given(options: "Options", measure: str) -> list[Sequence[Amount]]:
    """The measure's amounts by move, and for cost by default too. Each list ends with a 0."""
    moves, defaults = options.study.moves, options.study.default_costs
    if measure != "cost":
        return [[*((move.uses or {}).get(measure, 0) for move in moves), 0]]
    rows: list[Iterable[Amount]] = [(move.cost or 0 for move in moves)]
    rows += [(each.cost or 0 for each in defaults), (each.cost_per_size or 0 for each in defaults)] * bool(
        defaults
    )
    return [[*row, 0] for row in rows]


def is_rough(amounts: Sequence[Amount]) -> bool:
    return not set(map(type, amounts)).isdisjoint((list, str))


def column(options: "Options", lists: list[Sequence[Amount]], which: int) -> Column:
    """One end of the amounts that `given` lists, for each option."""
    words = words_of(options.study)
    (own, places), *defaults = (
        scaled([corner(amount, which, words) for amount in each] if is_rough(each) else each)  # type: ignore[arg-type]
        for each in lists
    )
    if not defaults:
        return own[options.move], places
    (flat, flat_places), (rate, rate_places) = defaults
    keys, (sizes, size_places) = options.default_keys, options.sizes
    order, pair = np.argsort(keys), options.key(options.current[options.owner], options.area)
    found = order[np.searchsorted(keys[order], pair).clip(max=len(order) - 1)]
    inherits = np.array([*(move.cost is UNSET for move in options.study.moves), True])[options.move]
    default = np.where(inherits & (keys[found] == pair), found, len(keys))
    by_size = product(rate[default], sizes[options.owner]), rate_places + size_places
    return added([(own[options.move], places), (flat[default], flat_places), by_size])
