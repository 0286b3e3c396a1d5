"""What a move costs when no cost is typed for it."""

from collections.abc import Hashable, Iterable
from typing import Any

from msgspec import UNSET

from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Amount, Move, Study
from matrixapp.study.uncertain import HIGH, LIKELY, LOW, Words, corner


class BlankCosts:
    """Areas may be given by name or by primary key; None is outside."""

    def __init__(
        self, defaults: Iterable[tuple[Any, Any, Amount | None, Amount | None]], withdrawal: bool
    ) -> None:
        self.defaults = {(origin, to): (flat or 0, each or 0) for origin, to, flat, each in defaults}
        self.withdrawal = withdrawal

    @classmethod
    def of(cls, study: Study) -> "BlankCosts":
        return cls(((d.from_, d.to, d.cost, d.cost_per_size) for d in study.default_costs), study.withdrawal)

    def default(self, here: Hashable, to: Hashable, size: Number, words: Words) -> Amount | None:
        if (here, to) not in self.defaults:
            return None
        flat, rate = self.defaults[here, to]
        if not rate:
            return flat
        low, likely, high = (
            total([corner(flat, end, words), times(corner(rate, end, words), size)])
            for end in (LOW, LIKELY, HIGH)
        )
        return [low, likely, high] if low < high else likely

    def allows(self, here: Hashable, to: Hashable) -> bool:
        """Whether the move is possible with no cost of its own."""
        return to == here or (to is None and self.withdrawal) or (here, to) in self.defaults

    def typed(self, move: Move, here: str | None) -> tuple[Amount | None, bool]:
        """A listed move's cost cell: its cost or None for blank, and whether it is not marked as forbidden.

        In a file, listing a move makes it possible. In a grid only a cost does, its own or an inherited one.
        """
        if move.cost is not UNSET:
            return move.cost, move.allowed
        if self.allows(here, move.to):
            return None, move.allowed
        return (0, True) if move.allowed else (None, move.value is not None or bool(move.uses))

    def set_cell(self, move: Move, here: str | None, cost: Amount | None, allowed: bool) -> None:
        """The reverse of `typed`."""
        move.cost = UNSET if cost is None else cost
        move.allowed = allowed and (cost is not None or self.allows(here, move.to))
