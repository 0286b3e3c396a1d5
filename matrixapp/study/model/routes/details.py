"""The choosers that come after the objects, and the rows that tie them to the routes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from matrixapp.study.model.numbering import index
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.model.ways.links import Link
from solver.arrays import Index, Mask, integers, starts_of
from solver.problem import Rows

ONE = -1  # in place of an option, for a constant
Sum = dict[int, int]
"""An amount for each of some options, counted when that option is taken."""


def combined(*parts: tuple[int, Sum]) -> Sum:
    """Each sum times its factor, added up."""
    whole: Sum = defaultdict(int)
    for factor, part in parts:
        for option, amount in part.items() if factor else ():
            whole[option] += factor * amount
    return {option: amount for option, amount in whole.items() if amount}


def added(parts: Iterable[Sum]) -> Sum:
    return combined(*((1, part) for part in parts))


def any_of(first: int, marked: Mask) -> Sum:
    """1 if one of a chooser's marked options is taken. `first` is its first option."""
    return dict.fromkeys((first + np.flatnonzero(marked)).tolist(), 1)


class Chooser(NamedTuple):
    caption: str
    period: int
    object: int = NONE  # that it belongs to
    action: int = NONE  # that it pays for
    digit: int = 0  # of the action's times in binary, if it chooses no more than one digit


class Detail(NamedTuple):
    """One option of such a chooser."""

    caption: str
    times: int = 0  # that its chooser's action is taken
    area: int = NONE  # in which its object then is, if that counts
    zone: int = NONE  # by which that object is valued
    holds: int = NONE  # a bonus that counts in its chooser's period
    pays: int = NONE  # a bonus that first holds in the period `paid_in`
    paid_in: int = NONE


class Details:
    """Gathers them. Their options are numbered from `first`, after the routes."""

    def __init__(self, first: int) -> None:
        self.first = first
        self.choosers: list[Chooser] = []
        self.options: list[Detail] = []
        self.counts: list[int] = []  # of each chooser's options
        self._rows: dict[str, list[Sum]] = defaultdict(list)

    def add(self, chooser: Chooser, options: Sequence[Detail]) -> range:
        first = self.first + len(self.options)
        self.choosers.append(chooser)
        self.options += options
        self.counts.append(len(options))
        return range(first, first + len(options))

    def at_most(self, name: str, left: Sum, right: Sum) -> None:
        """`name` is that of the object, the shared action or the bonus that the row is about."""
        self._rows[name].append(combined((1, left), (-1, right)))

    def equal(self, name: str, left: Sum, right: Sum) -> None:
        self.at_most(name, left, right)
        self.at_most(name, right, left)

    def column(self, field: str) -> Index:
        """A field of each option, or of its chooser."""
        if field in Detail._fields:
            return index([getattr(each, field) for each in self.options])
        return index([getattr(each, field) for each in self.choosers]).repeat(self.counts)

    def links(self) -> list[Link]:
        return [Link(name, rows_of(sums)) for name, sums in self._rows.items()]


def rows_of(sums: list[Sum]) -> Rows:
    """Each sum is at most 0."""
    options = [sorted(each.keys() - {ONE}) for each in sums]
    amounts = [each[option] for each, own in zip(sums, options, strict=True) for option in own]
    return Rows(
        starts_of([len(own) for own in options]),
        index([option for own in options for option in own]),
        integers(amounts),
        integers([-each.get(ONE, 0) for each in sums]),
    )
