"""Where and when each option adds to a measure."""

from typing import NamedTuple

import numpy as np

from matrixapp.study.numbers.exact import Column
from solver.arrays import Index, Mask, integers, sums


class Ledger(NamedTuple):
    """Entries, sorted by option. One that belongs to no object or area has NONE for its owner."""

    option: Index
    period: Index
    owner: Index
    area: Index

    def only(self, kept: Index | Mask) -> "Ledger":
        return Ledger(*(column[kept] for column in self))

    def by_option(self, amounts: Column, options: int) -> Column:
        """The sum of each option's entries."""
        numbers, places = amounts
        return integers(sums(numbers, self.option.searchsorted(np.arange(options + 1)))), places
