"""The stretches of the matrix within which a position changes neither the area nor the worth."""

from bisect import bisect_right
from collections import Counter
from decimal import Decimal
from functools import cache

import numpy as np

from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.matrix.placement import band_of
from matrixapp.study.matrix.softness import PERCENT, band_shares
from matrixapp.study.model.numbering import Numbering, index
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Axis, Matrix, Object
from solver.arrays import Index, Ints, integers

# Where the higher band's share rises by one per cent, as multiples of the margin from the threshold.
_RISES = [Decimal(2 * share - 1) / PERCENT - 1 for share in range(1, PERCENT + 1)]


def _cuts(axis: Axis) -> list[Number]:
    thresholds = axis.thresholds or []
    soft = ((at, margin) for at, margin in zip(thresholds, axis.margins or (), strict=False) if margin)
    return sorted(
        [*thresholds, *(total([at, times(rise, margin)]) for at, margin in soft for rise in _RISES)]
    )


class Zones:
    """Along an axis, zone k begins at the k-th of its `cuts`. A zone of the matrix is one of each axis.

    `bands` has the band of each zone of each axis, and `cells` the area of each band of y and band of x.
    """

    def __init__(self, matrix: Matrix, numbering: Numbering) -> None:
        self.cuts = _cuts(matrix.x), _cuts(matrix.y)
        self.cells = np.array([numbering.areas(row) for row in reversed(matrix.cells)])
        self.bands, self._shares = [], []
        for axis, cuts in zip((matrix.x, matrix.y), self.cuts, strict=True):
            points = [total([cuts[0] if cuts else 0, -1]), *cuts]
            self.bands.append(index([band_of(axis, point) for point in points]))
            self._shares.append([band_shares(axis, point) for point in points])
        self._memberships = cache(self._memberships_in)

    def number(self, across: Index, up: Index) -> Index:
        return across * len(self.bands[1]) + up

    def of(self, item: Object) -> int:
        """That of an object with a position."""
        across, up = (bisect_right(cuts, at) for cuts, at in zip(self.cuts, (item.x, item.y), strict=True))  # type: ignore[type-var]
        return across * len(self.bands[1]) + up

    def areas(self, zones: Index) -> Index:
        across, up = np.divmod(zones, len(self.bands[1]))
        return self.cells[self.bands[1][up], self.bands[0][across]]

    def _memberships_in(self, zone: int) -> list[tuple[int, int]]:
        across, up = divmod(zone, len(self.bands[1]))
        shares = Counter[int]()
        for column, first in self._shares[0][across].items():
            for row, second in self._shares[1][up].items():
                shares[int(self.cells[row, column])] += first * second
        return list(shares.items())

    def blended(self, zones: Index, ranks: Ints) -> Ints:
        """The areas' ranks weighted by each zone's memberships, in units of a membership."""
        distinct, inverse = np.unique(zones, return_inverse=True)
        listed = ranks.tolist()
        blends = [
            sum(share * listed[area] for area, share in self._memberships(k)) for k in distinct.tolist()
        ]
        return integers(integers(blends)[inverse])
