"""What each option costs and uses, at the low, likely or high end of its amounts."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from msgspec import UNSET

from matrixapp.study.numbers.exact import Column, added, scaled
from matrixapp.study.schema import Amount, Study
from matrixapp.study.uncertain import Words, corner
from solver.arrays import product

if TYPE_CHECKING:
    from matrixapp.study.model.options import Options, Picks

Uses = tuple[list[int], list[Amount]]
"""The numbers of the moves that use a resource, and how much each uses."""


def costs_given(study: Study) -> list[Sequence[Amount]]:
    """The costs by move, and by default too if there are any. Each list ends with a 0."""
    defaults = study.default_costs
    rows: list[Iterable[Amount]] = [(move.cost or 0 for move in study.moves)]
    if defaults:
        rows += [(each.cost or 0 for each in defaults), (each.cost_per_size or 0 for each in defaults)]
    return [[*row, 0] for row in rows]


def uses_given(study: Study) -> dict[str, Uses]:
    found: dict[str, Uses] = {}
    for number, move in enumerate(study.moves):
        for name, amount in move.uses.items() if move.uses else ():
            numbers, amounts = found.get(name) or found.setdefault(name, ([], []))
            numbers.append(number)
            amounts.append(amount)
    return found


def is_rough(amounts: Sequence[Amount]) -> bool:
    return not set(map(type, amounts)).isdisjoint((list, str))


def one_end(amounts: Sequence[Amount], which: int, words: Words) -> Column:
    return scaled([corner(each, which, words) for each in amounts] if is_rough(amounts) else amounts)  # type: ignore[arg-type]


def costs(options: "Options", picks: "Picks", lists: list[Sequence[Amount]], which: int) -> Column:
    """One end of the amounts that `costs_given` lists, for each of the picks."""
    (own, places), *defaults = (one_end(each, which, options.words) for each in lists)
    if not defaults:
        return own[picks.move], places
    (flat, flat_places), (rate, rate_places) = defaults
    sizes, size_places = options.sizes
    default = options.defaults.number(options.current[picks.owner], picks.area)
    inherits = np.array([*(move.cost is UNSET for move in options.study.moves), True])
    default[~inherits[picks.move]] = len(flat) - 1
    by_size = product(rate[default], sizes[picks.owner]), rate_places + size_places
    return added([(own[picks.move], places), (flat[default], flat_places), by_size])
