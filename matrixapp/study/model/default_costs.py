"""The moves that default costs allow. A few defaults can stand for millions, so they are counted first."""

import numpy as np

from solver.arrays import Index, Mask, entries_of, places_in, starts_of


class Defaults:
    """`origins` and `ends` are area numbers below `width`, in the study's order of its default costs."""

    def __init__(self, origins: Index, ends: Index, width: int) -> None:
        keys = origins * width + ends
        self.width = width
        self._order = np.argsort(keys)
        self._keys = keys[self._order]
        self._ends = ends[self._order]
        self.counts = np.bincount(origins, minlength=width)  # from each area
        self._starts = starts_of(self.counts)

    def number(self, origins: Index, ends: Index) -> Index:
        """The default for each pair of areas, or else the number after the last."""
        return np.append(self._order, len(self._order))[places_in(self._keys, origins * self.width + ends)]

    def has(self, origins: Index, ends: Index) -> Mask:
        return self.number(origins, ends) < len(self._order)

    def keys(self, objects: Index, origins: Index) -> Index:
        """The object's number times `width` plus the end, for each move that defaults give these objects."""
        keys = self._ends[entries_of(self._starts, origins)]
        keys += np.repeat(objects * self.width, self.counts[origins])
        return keys
