"""Building the bundles of some objects, one action at a time and for all of them at once.

A state is a bundle so far. States are compared only if all that is still to come will treat them alike: they
have the same context, and on each axis the same position or a zone that they can no longer leave. A context
is an object, the shared actions that it feels, and what has been added to ratings that may yet be cut.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from matrixapp.study.format.sizes import MOST_BUNDLES_AT_ONCE
from matrixapp.study.model.ways.burdens import Burdens
from matrixapp.study.model.ways.lattice import Lattice
from matrixapp.study.model.ways.offers import Offers
from matrixapp.study.model.ways.pruning import packed, unbeaten
from solver.arrays import ROOM, Index, Ints, Mask, entries_of, largest, segment_of, starts_of, sums

GROWTH = 1.5  # states are pruned once there are so many times as many
MOST_WORK = 20 * MOST_BUNDLES_AT_ONCE  # for one batch
AXES = slice(0, 2)  # the rows of a state's numbers that hold its position


class TooManyError(Exception):
    """This batch has more bundles than can be compared."""


class Bundles(NamedTuple):
    """Bundle k takes `offer[starts[k]:starts[k + 1]]`, which ascend, each so many `times`."""

    owner: Index
    zone: Index
    starts: Index
    offer: Index
    times: Index

    def only(self, kept: Index) -> "Bundles":
        entries, starts = entries_of(self.starts, kept), starts_of(np.diff(self.starts)[kept])
        return Bundles(self.owner[kept], self.zone[kept], starts, self.offer[entries], self.times[entries])

    @staticmethod
    def joined(parts: list["Bundles"]) -> "Bundles":
        def column(values: Iterator[Index]) -> Index:
            return np.concatenate([np.zeros(0, dtype=np.int64), *values])

        return Bundles(
            column(part.owner for part in parts),
            column(part.zone for part in parts),
            starts_of(column(np.diff(part.starts) for part in parts)),
            column(part.offer for part in parts),
            column(part.times for part in parts),
        )


class _Contexts(NamedTuple):
    owner: Index  # within the batch
    felt: Index  # the times of each shared action, as the digits of one number
    added: Ints  # (contexts, channels)

    def only(self, kept: Index) -> "_Contexts":
        return _Contexts(self.owner[kept], self.felt[kept], self.added[kept])


class _Trail(NamedTuple):
    """How each state after one action came about: from its `parent`, by a `choice` of offer and times."""

    parent: Index
    choice: Index
    offer: Index
    times: Index


def _rounded_up(distance: Ints, stride: Ints) -> Ints:
    """Strides to cover the distance. Where the stride is 0, none."""
    return np.where(stride != 0, -(-distance // np.where(stride != 0, stride, 1)), 0)


class Batch:
    """`objects` are numbers in the study, and `rows` the same objects' in the lattice."""

    def __init__(
        self, lattice: Lattice, offers: Offers, burdens: Burdens, objects: Index, rows: Index
    ) -> None:
        self.lattice, self.objects = lattice, objects
        self.work = self.peak = self._pruned_at = 0
        self._trails: list[_Trail] = []

        # The offers, with all that each adds to a state.
        self._offer = entries_of(offers.starts, objects)
        self._starts = starts_of(np.diff(offers.starts)[objects])
        self._owner = segment_of(self._starts)
        self._is_felt, self._times = offers.felt[self._offer], offers.times[self._offer]
        self._ratings = lattice.ratings[rows]
        adds = lattice.adds[offers.action[self._offer]]
        self._phase = (adds != 0).argmax(axis=1)  # the first channel that it changes
        is_free = self._never_cut(adds)[self._owner]
        self._adds = adds * ~is_free
        columns = [each[self._offer] for each in (*burdens.equal, *burdens.lower)]
        most = max(map(largest, columns), default=0) * int(sums(self._times, self._starts).max())
        kind = lattice.kind if most < ROOM else object
        self._steps = np.array([*lattice.on_axes(adds * is_free), *columns, ~self._is_felt], dtype=kind)
        self._equal = slice(AXES.stop, AXES.stop + len(burdens.equal))
        self._lower = slice(self._equal.stop, -1)  # the last row counts the object's own actions

        self._waiting: Mask = np.ones(len(self._offer), dtype=bool)
        self._times = self._useful_times(lattice.start[:, rows])

        # One state for each object: today.
        self._context = np.arange(len(objects))
        self._contexts = _Contexts(self._context, np.zeros_like(self._context), np.zeros_like(self._ratings))
        self._numbers = np.zeros((len(self._steps), len(objects)), dtype=kind)
        self._numbers[AXES] = lattice.start[:, rows]

    # What the offers can do

    def _reach(self, adds: Ints, times: Index) -> tuple[Ints, Ints]:
        """The least and the most that each object's offers add up to, in each column."""
        whole = adds * times[:, None]
        firsts = self._starts[:-1]
        return np.add.reduceat(np.minimum(whole, 0), firsts), np.add.reduceat(np.maximum(whole, 0), firsts)

    def _never_cut(self, adds: Ints) -> Mask:
        """For each object and channel. What is added to such a one goes straight to the position."""
        least, most = self._reach(adds, self._times)
        ratings = self._ratings
        return (np.minimum(ratings + least, ratings) >= self.lattice.low) & (
            np.maximum(ratings + most, ratings) <= self.lattice.high
        )

    def _still_to_come(self, contexts: _Contexts) -> tuple[Ints, Ints]:
        """The least and the most by which each context's positions may yet change, shape (2, contexts)."""
        lattice, owner, times = self.lattice, contexts.owner, self._times * self._waiting
        ratings = self._ratings[owner]
        today = lattice.cut(ratings)
        first, second = (
            (lattice.cut(ratings + contexts.added + end[owner]) - today) * lattice.weights
            for end in self._reach(self._adds, times)
        )
        least, most = self._reach(self._steps[AXES].T, times)
        return (
            lattice.by_axis(np.minimum(first, second)) + least[owner].T,
            lattice.by_axis(np.maximum(first, second)) + most[owner].T,
        )

    def _useful_times(self, start: Ints) -> Index:
        """Once more of an action can change nothing, it is left out, unless it would bring some good."""
        lattice, owner = self.lattice, self._owner
        least, most = (self._ratings[owner] + end[owner] for end in self._reach(self._adds, self._times))
        to_the_end = _rounded_up(
            np.where(self._adds > 0, lattice.high - least, lattice.low - most), self._adds
        )
        needed = to_the_end.max(axis=1)
        everyone = np.arange(len(self.objects))
        down, up = self._still_to_come(_Contexts(everyone, everyone, np.zeros_like(self._ratings)))
        for axis, cuts in enumerate(lattice.cuts):
            if len(cuts):
                stride = self._steps[axis]
                ahead, behind = (
                    cuts[-1] - (start + down)[axis, owner],
                    cuts[0] - 1 - (start + up)[axis, owner],
                )
                needed = np.maximum(needed, _rounded_up(np.where(stride > 0, ahead, behind), stride))
        is_a_burden = (self._steps[self._lower] >= 0).all(axis=0) & (self._steps[self._equal] == 0).all(
            axis=0
        )
        capped = np.clip(needed, 0, self._times).astype(np.int64)
        return np.where(is_a_burden & ~self._is_felt, capped, self._times)

    def _slots(self, phase: int) -> Iterator[Index]:
        """The phase's offers, one of each object at a time."""
        offers = np.flatnonzero((self._phase == phase) & (self._times > 0))
        offers = offers[np.lexsort((self._is_felt[offers], self._owner[offers]))]
        owners = self._owner[offers]
        turn = np.arange(len(offers)) - np.searchsorted(owners, owners)
        return (offers[turn == number] for number in range(int(turn.max(initial=-1)) + 1))

    # Growing and pruning

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > MOST_WORK:
            raise TooManyError

    def _take(self, offers: Index) -> None:
        """Each state gets a child for each number of times, from 0, that its object takes its offer."""
        offer, choices = (
            np.zeros(len(self.objects), dtype=np.int64),
            np.ones(len(self.objects), dtype=np.int64),
        )
        offer[self._owner[offers]], choices[self._owner[offers]] = offers, self._times[offers] + 1
        counts = choices[self._contexts.owner]
        children = counts[self._context]
        if (size := int(children.sum())) > MOST_BUNDLES_AT_ONCE:
            raise TooManyError
        self._spend(size)
        self.peak = max(self.peak, size)

        starts = starts_of(counts)
        earlier = segment_of(starts)
        owner, felt, added = self._contexts.only(earlier)
        times, taken = np.arange(len(earlier)) - starts[earlier], offer[owner]
        felt = np.where(self._is_felt[taken], felt * choices[owner] + times, felt)
        self._contexts = _Contexts(owner, felt, added + self._adds[taken] * times[:, None])

        parent = np.repeat(np.arange(len(children)), children)
        self._context = entries_of(starts, self._context)
        self._numbers = self._numbers.take(parent, axis=1)
        self._numbers += (self._steps[:, taken] * times).take(self._context, axis=1)
        self._trails.append(_Trail(parent, self._context, taken, times))
        self._waiting[offers] = False

    def _close(self, channel: int) -> None:
        """No action is left that changes it, so what was added to it is cut and goes to the position."""
        lattice, (owner, _, added) = self.lattice, self._contexts
        if added[:, channel].any():
            ends, ratings = (lattice.low[channel], lattice.high[channel]), self._ratings[owner, channel]
            change = np.clip(ratings + added[:, channel], *ends) - np.clip(ratings, *ends)
            self._numbers[lattice.axis[channel]] += (change * lattice.weights[channel])[self._context]
            added[:, channel] = 0

    def _merge_contexts(self) -> None:
        owner, felt, added = self._contexts
        used = np.flatnonzero(np.bincount(self._context, minlength=len(owner)))
        code = packed([owner[used], felt[used], *added[used].T])
        _, firsts, merged = np.unique(code, return_index=True, return_inverse=True)
        number = np.zeros(len(owner), dtype=np.int64)
        number[used] = merged
        self._contexts, self._context = self._contexts.only(used[firsts]), number[self._context]

    def _zones(self, axis: int, shift: Ints | int = 0) -> Index:
        return np.searchsorted(self.lattice.cuts[axis], self._numbers[axis] + shift, side="right")

    def _keep(self, keys: list[Ints], more_burdens: list[Ints]) -> None:
        """The unbeaten states, and those with no action of their own."""
        numbers = self._numbers
        keys = [self._context, *keys, *numbers[self._equal]]
        is_kept = numbers[-1] == 0
        is_kept[unbeaten(keys, [*numbers[self._lower], *more_burdens], numbers[-1], self._spend)] = True
        kept = np.flatnonzero(is_kept)
        self._context, self._numbers = self._context[kept], numbers.take(kept, axis=1)
        if self._trails:
            last = self._trails[-1]
            self._trails[-1] = last._replace(parent=last.parent[kept], choice=last.choice[kept])
        self._pruned_at = len(kept)

    def _prune(self) -> None:
        self._merge_contexts()
        least, most = self._still_to_come(self._contexts)
        keys = []
        for axis in (0, 1):
            lowest, at = self._zones(axis, least[axis][self._context]), self._numbers[axis]
            is_settled = lowest == self._zones(axis, most[axis][self._context])
            keys.append(np.where(is_settled, at.min() - 1 - lowest.astype(at.dtype), at))
        self._keep(keys, [])

    def _traced(self, zone: Index) -> Bundles:
        state = np.arange(len(self._context))
        found = [(state[:0],) * 3]
        for trail in reversed(self._trails):
            choice = trail.choice[state]
            takers = np.flatnonzero(trail.times[choice])
            found.append((takers, self._offer[trail.offer[choice[takers]]], trail.times[choice[takers]]))
            state = trail.parent[state]
        bundle, offer, times = map(np.concatenate, zip(*found, strict=True))
        order, starts = np.lexsort((offer, bundle)), starts_of(np.bincount(bundle, minlength=len(zone)))
        owner = self.objects[self._contexts.owner[self._context]]
        return Bundles(owner, zone, starts, offer[order], times[order])

    def bundles(
        self,
        zone_of: Callable[[Index, Index], Index],
        merits: Callable[[Index], tuple[list[Ints], list[Ints]]],
    ) -> Bundles:
        """`merits` gives the keys and the burdens by which bundles that end in these zones are compared."""
        for channel in range(len(self.lattice.channels)):
            for offers in self._slots(channel):
                if len(self._context) > GROWTH * self._pruned_at:
                    self._prune()
                self._take(offers)
            self._close(channel)
        self._merge_contexts()
        self._keep(*merits(zone_of(self._zones(0), self._zones(1))))
        return self._traced(zone_of(self._zones(0), self._zones(1)))
