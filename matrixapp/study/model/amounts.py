"""What each option costs and uses, at the low, likely or high end of its amounts."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

import numpy as np
from msgspec import UNSET

from matrixapp.study.model.default_costs import Defaults
from matrixapp.study.model.destinations import Picks
from matrixapp.study.model.numbering import Numbering, index
from matrixapp.study.numbers.exact import Column, added, scaled
from matrixapp.study.schema import Amount, Study
from matrixapp.study.uncertain import HIGH, LIKELY, LOW, Words, corner, words_of
from solver.arrays import Index, Ints, product

Spread = tuple[list[Ints], int]
"""The low, likely and high amounts in one unit, and that unit's decimal places."""

ENDS = (LOW, LIKELY, HIGH)


def is_rough(amounts: Sequence[Amount]) -> bool:
    return not set(map(type, amounts)).isdisjoint((list, str))


def one_end(amounts: Sequence[Amount], end: int, words: Words) -> Column:
    if is_rough(amounts):
        return scaled([corner(each, end, words) for each in amounts])
    return scaled(amounts)  # type: ignore[arg-type]


class Amounts(Protocol):
    @property
    def are_rough(self) -> bool: ...

    def at(self, end: int) -> Column: ...


def in_one_unit(ends: list[Column]) -> Spread:
    common = max(places for _, places in ends)
    return [product(end, 10 ** (common - places)) for end, places in ends], common


def spread_of(amounts: Amounts) -> Spread:
    return in_one_unit([amounts.at(end) for end in ENDS])


class Costs:
    """A move's own cost, or else the default from the object's area: a flat part and a part by size."""

    def __init__(self, study: Study, numbering: Numbering, defaults: Defaults, picks: Picks) -> None:
        self._study = study
        self._numbering = numbering
        self._defaults = defaults
        self._picks = picks
        # Each list ends with a 0, for no move or no default.
        self._own: list[Amount] = [*(move.cost or 0 for move in study.moves), 0]
        self._flat: list[Amount] = [*(each.cost or 0 for each in study.default_costs), 0]
        self._per_size: list[Amount] = [*(each.cost_per_size or 0 for each in study.default_costs), 0]

    @property
    def are_rough(self) -> bool:
        return any(map(is_rough, (self._own, self._flat, self._per_size)))

    def at(self, end: int) -> Column:
        """For each of the picks."""
        words = words_of(self._study)
        picks = self._picks
        own, own_places = one_end(self._own, end, words)
        if not self._study.default_costs:
            return own[picks.move], own_places
        flat, flat_places = one_end(self._flat, end, words)
        rate, rate_places = one_end(self._per_size, end, words)
        sizes, size_places = self._numbering.sizes
        default = self._inherited_defaults()
        by_size = product(rate[default], sizes[picks.owner]), rate_places + size_places
        return added([(own[picks.move], own_places), (flat[default], flat_places), by_size])

    def _inherited_defaults(self) -> Index:
        """The number of each pick's default, or the number after the last if it takes none."""
        picks = self._picks
        default = self._defaults.number(self._numbering.current[picks.owner], picks.area)
        inherits = np.array([*(move.cost is UNSET for move in self._study.moves), True])
        default[~inherits[picks.move]] = len(self._study.default_costs)
        return default


class Uses:
    """What the options use of one resource. Few use most resources, so only its `users` have an amount."""

    def __init__(self, options: Index, amounts: list[Amount], words: Words) -> None:
        """`options` has the option for each amount, or -1 if its move is not allowed."""
        order = np.argsort(options)
        self._order = order[options[order] >= 0]
        self._amounts = amounts
        self._words = words
        self.users = options[self._order]  # ascending

    @property
    def are_rough(self) -> bool:
        return is_rough(self._amounts)

    def at(self, end: int) -> Column:
        """For each of the users."""
        used, places = one_end(self._amounts, end, self._words)
        return used[self._order], places


class Resources:
    """The uses of each resource, gathered in one pass over the moves."""

    def __init__(self, study: Study, picks: Picks) -> None:
        self._words = words_of(study)
        self._picks = picks
        self._no_move = len(study.moves)
        self._given: dict[str, tuple[list[int], list[Amount]]] = defaultdict(lambda: ([], []))
        self._uses: dict[str, Uses] = {}
        for number, move in enumerate(study.moves):
            if move.uses:
                for name, amount in move.uses.items():
                    moves, amounts = self._given[name]
                    moves.append(number)
                    amounts.append(amount)

    @cached_property
    def _option_of_move(self) -> Index:
        """-1 for a move that is not allowed."""
        found = np.full(self._no_move, -1)
        listed = np.flatnonzero(self._picks.move < self._no_move)
        found[self._picks.move[listed]] = listed
        return found

    def uses_of(self, name: str) -> Uses:
        if name not in self._uses:
            moves, amounts = self._given[name]
            self._uses[name] = Uses(self._option_of_move[index(moves)], amounts, self._words)
        return self._uses[name]
