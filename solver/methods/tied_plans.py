"""BISSA's last step: of the plans that tie at its price, the one that spends most of the budget.

The paper scans them all. Only their sums matter, so this lists the distinct sums of two halves of the tied
sets, and pairs them off (Horowitz and Sahni's meeting in the middle). Two lists of a million sums stand for
a million million plans. It ends early once the budget is spent to the last unit.
"""

from collections.abc import Iterator

import numpy as np

from solver.arrays import Index, Ints, Mask, divisor, integers, maxima, minima, starts_of
from solver.clock import Clock
from solver.problem import Choice, Problem

MOST_SUMS = 2_100_000  # of one half, before equal ones are merged
LONG = 8  # times the memory and the work, where sums are too long for a machine's integers
TICKS = 3000


class _Half:
    """The distinct sums of changes to some sets, ascending. Changing none of them gives 0."""

    def __init__(self, change: Ints, least: int, most: int) -> None:
        self.change = change
        self.least = least
        self.most = most
        self.sums: Ints = np.zeros(1, dtype=change.dtype)
        self.last: Index = np.full(1, -1)  # the change by which each sum was first reached

    def add(self, changes: Index) -> None:
        """Take in one more set, to which one of these changes may be made."""
        sums = np.append(self.sums, self.change[changes][:, None] + self.sums)
        last = np.append(self.last, changes.repeat(len(self.sums)))
        useful = np.flatnonzero((sums >= self.least) & (sums <= self.most))
        order = useful[np.argsort(sums[useful], kind="stable")]
        first = order[np.append(True, np.diff(sums[order]) != 0)]
        self.sums, self.last = sums[first], last[first]

    def changes_for(self, total: int) -> Iterator[int]:
        while total:
            yield (last := int(self.last[np.searchsorted(self.sums, total)]))
            total -= int(self.change[last])


def _best_pair(one: Ints, other: Ints, room: int) -> tuple[int, int]:
    """A sum from each half, together as near to the room as fits."""
    one = one[one <= room - int(other[0])]
    partners = other[np.searchsorted(other, room - one, side="right") - 1]
    best = int((one + partners).argmax())
    return int(one[best]), int(partners[best])


def _in_turn(change: Ints, starts: Index) -> list[int]:
    """The sets in an order in which a few of them already give sums close to any room.

    The smallest changes give fine steps, and a fixed random draw gives sizes that differ. Sets that can
    spend less alternate with the rest, so that their sums cancel.
    """
    by_size = np.argsort(minima(np.abs(change), starts), kind="stable")
    drawn = np.random.default_rng(0).permutation(len(by_size))
    mixed = by_size[np.argsort(np.minimum(np.arange(len(drawn)), drawn), kind="stable")]
    saves = (minima(change, starts) < 0)[mixed]
    turn = np.where(saves, np.cumsum(saves), np.cumsum(~saves))
    return mixed[np.argsort(turn, kind="stable")].tolist()


def _fill(change: Ints, starts: Index, room: int, clock: Clock) -> list[int]:
    """At most one change of each set, with the highest sum within the room."""
    most_saved = -int(np.minimum(minima(change, starts), 0).sum())
    most_added = int(np.maximum(maxima(change, starts), 0).sum())
    halves = [_Half(change, -most_added, room + most_saved) for _ in range(2)]
    dearness = LONG if change.dtype == object else 1
    for number in _in_turn(change, starts):
        half, changes = min(halves, key=lambda each: len(each.sums)), np.arange(*starts[number : number + 2])
        size = len(half.sums) * (len(changes) + 1) * dearness
        if clock.out or (size > MOST_SUMS and len(half.sums) > 1):
            break
        half.add(changes)
        clock.tick(0.1 + size / 20_000)
        if sum(_best_pair(halves[0].sums, halves[1].sums, room)) == room:
            break
    pair = _best_pair(halves[0].sums, halves[1].sums, room)
    return [each for half, total in zip(halves, pair, strict=True) for each in half.changes_for(total)]


def fullest(problem: Problem, choice: Choice, tied: Mask, amounts: Ints, most: int, clock: Clock) -> Choice:
    """Of the plans that take only `tied` options, as `choice` does, the one with the highest sum to `most`.

    If the lists outgrow their memory or their allowance of work, it is the best over the sets in them.
    """
    change = amounts - amounts[choice][problem.owner]
    options = np.flatnonzero(tied & (change != 0))
    unit = divisor(change[options])
    room = (most - int(amounts[choice].sum())) // unit
    if not len(options) or not room:
        return choice
    starts = starts_of(np.unique(problem.owner[options], return_counts=True)[1])
    taken = options[_fill(integers(change[options] // unit), starts, room, clock.stage(TICKS))]
    choice = choice.copy()
    choice[problem.owner[taken]] = taken
    return choice
