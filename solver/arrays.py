"""Exact integer arrays, and sums and maxima over their consecutive segments.

A segmented array comes with `starts`, shape (segments + 1,): segment i is `starts[i]:starts[i + 1]`.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
"""int64 where no sum of the entries can overflow, otherwise Python integers."""
Index = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

ROOM = 2**60  # an eighth of int64, so that differences of sums fit too


def largest(values: Ints) -> int:
    """The largest magnitude, or 0 for an empty array."""
    return max(int(values.max()), -int(values.min())) if len(values) else 0


def integers(values: Sequence[int] | Ints, terms: int = 0) -> Ints:
    """The fastest exact array in which all entries, or `terms` of them, can be added up."""
    try:
        array = np.asarray(values, dtype=np.int64)
    except OverflowError:
        return np.asarray(values, dtype=object)
    return array if largest(array) * max(len(array), terms) < ROOM else array.astype(object)


def product(left: Ints, right: Ints | int) -> Ints:
    """Entry-wise product, without overflow."""
    if isinstance(right, int) and right == 1:
        return integers(left)
    factor = abs(right) if isinstance(right, int) else largest(right)
    if max(largest(left), 1) * factor >= ROOM:
        left = left.astype(object)
    return integers(left * right)


def divisor(values: Ints) -> int:
    """The greatest common divisor, or 1 if every entry is 0."""
    return abs(int(np.gcd.reduce(values))) or 1 if len(values) else 1


def starts_of(lengths: Sequence[int] | Index) -> Index:
    """Segment starts from segment lengths."""
    starts = np.zeros(len(lengths) + 1, dtype=np.int64)
    np.asarray(lengths, dtype=np.int64).cumsum(out=starts[1:])
    return starts


def segment_of(starts: Index) -> Index:
    """The segment that each entry is in."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def entries_of(starts: Index, segments: Index) -> Index:
    """The positions of all entries of the given segments, in that order."""
    lengths = starts[segments + 1] - starts[segments]
    packed = starts_of(lengths)
    entries = (starts[segments] - packed[:-1]).repeat(lengths)
    entries += np.arange(packed[-1])
    return entries


def places_in(ascending: Index, wanted: Index) -> Index:
    """The position of each wanted number, or -1 where it is not there."""
    if not len(ascending):
        return np.full(len(wanted), -1)
    found = np.searchsorted(ascending, wanted)
    found[ascending.take(found, mode="clip") != wanted] = -1
    return found


def sums(values: Ints, starts: Index) -> Ints:
    """The exact sum of each segment. Segments may be empty."""
    running = np.zeros(len(values) + 1, dtype=np.result_type(values, np.int64))
    np.cumsum(values, out=running[1:])
    return running[starts[1:]] - running[starts[:-1]]


def maxima(values: NDArray[Any], starts: Index) -> NDArray[Any]:
    """The largest entry of each segment. No segment may be empty."""
    return np.maximum.reduceat(values, starts[:-1])


def minima(values: NDArray[Any], starts: Index) -> NDArray[Any]:
    """The smallest entry of each segment. No segment may be empty."""
    return np.minimum.reduceat(values, starts[:-1])


def first_maxima(values: NDArray[Any], starts: Index) -> Index:
    """The position of the first largest entry of each segment. No segment may be empty."""
    hits = np.flatnonzero(values == np.repeat(maxima(values, starts), np.diff(starts)))
    return hits if len(hits) == len(starts) - 1 else hits[np.searchsorted(hits, starts[:-1])]
