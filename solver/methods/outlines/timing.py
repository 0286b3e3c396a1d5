"""Whether the kinds of a draft fit the rows stage by stage: each takes one of its schedules."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solver.arrays import Index, Ints, integers, minima, starts_of
from solver.methods.outlines.relaxing import Draft, Relaxed
from solver.outline import Schedules, Sketches
from solver.problem import Choice, Problem, Rows

THRIFTS = (100, 30, 9, 3, 1)  # a draft's slack is divided by each in turn, until a kind has enough schedules
ENOUGH = 1200  # schedules of all kinds together
MOST_COMPARED, MOST_SKETCHES = 1500, 40  # of one kind, before and after those that others beat are dropped


class Timing(NamedTuple):
    """If it `is_whole`, whatever wanted plan takes the kinds, this has one that is worth no less."""

    problem: Problem
    is_whole: bool
    barred: Callable[[Choice], Index]  # the details that do not go with a plan of it


def _unbeaten(amounts: Ints) -> Index:
    """The rows but those of which another has no more in any column. Of equal ones, the first."""
    no_more = (amounts[:, None] <= amounts).all(axis=2)
    return np.flatnonzero(~((no_more & ~no_more.T) | np.triu(no_more & no_more.T, 1)).any(axis=0))


def _lightest(schedules: Schedules, most: Ints, count: int) -> Schedules:
    """Those whose totals are the least, as shares of `most`."""
    shares = schedules.totals.astype(float) / (np.abs(most.astype(float)) + 1)
    kept = np.argsort(shares.sum(axis=(1, 2)), kind="stable")[:count]
    return Schedules(schedules.totals[kept], lambda k: schedules.barred(int(kept[k])))


class Timer:
    def __init__(self, relaxed: Relaxed) -> None:
        self._relaxed = relaxed
        self._plenty = np.array([int(each.sum()) for each in relaxed.outline.burdens], dtype=object)
        self._listed: dict[tuple[int, ...], tuple[Ints, Schedules]] = {}

    def _allowances(self, sketches: Sketches, wanted: int, thrift: int = 1) -> Ints:
        """Each kind's greatest running totals: its own least, and the slack that all the least leave."""
        relaxed, (kind, least) = self._relaxed, sketches
        kinds, firsts = np.unique(kind, return_index=True)
        starts = np.append(firsts, len(kind))
        most = np.zeros((len(kinds), *least.shape[1:]), dtype=object) + self._plenty[:, None]
        for charge, amounts, bound in [*relaxed.totals, *relaxed.demanding(wanted)]:
            own = minima(relaxed.charged(charge, kind, least), starts).astype(object)
            slack = bound - int(amounts[kinds].sum()) - own.sum()
            counted = np.isin(relaxed.owner[kinds], charge.objects)
            allowed = (own[counted] + slack // thrift) * charge.rate.denominator // charge.rate.numerator
            span = counted, charge.burden, slice(charge.last + 1)
            most[span] = np.minimum(most[span], allowed[:, None])
        return integers(most.ravel()).reshape(most.shape)

    def _schedules(self, kind: int, switched: Sequence[int], most: Ints) -> Schedules | None:
        """Those within a larger allowance serve too, so they are kept."""
        key = (kind, *switched)
        if key in self._listed and (most <= self._listed[key][0]).all():
            return self._listed[key][1]
        if found := self._relaxed.outline.schedules(kind, switched, most):
            self._listed[key] = most, found
        return found

    def _of_each(self, draft: Draft, kinds: Index, allowances: Ints) -> list[Schedules] | None:
        listed = []
        for kind, most in zip(kinds.tolist(), allowances, strict=True):
            if (schedules := self._schedules(kind, draft.switched, most)) is None:
                return None
            listed.append(schedules)
        return listed

    def _enough(self, kind: int, switched: Sequence[int], ladder: Ints, count: float) -> Schedules | None:
        """Within the first of the allowances that gives so many, or the last that does not give too many."""
        found = None
        for most in ladder:
            if (more := self._schedules(kind, switched, most)) is None:
                break
            found = more
            if len(found.totals) >= count or (len(found.totals) and not found.totals.any()):
                break
        return found

    def _timing(self, kinds: Index, listed: list[Schedules], *, is_whole: bool) -> Timing:
        relaxed, counts = self._relaxed, [len(each.totals) for each in listed]
        starts, kind = starts_of(counts), kinds.repeat(counts)
        totals = np.concatenate([each.totals for each in listed])
        rows = Rows.stack([relaxed.row(each, kind, totals) for each in relaxed.charged_rows])

        def barred(choice: Choice) -> Index:
            own = zip(listed, (choice - starts[:-1]).tolist(), strict=True)
            return np.concatenate([schedules.barred(k) for schedules, k in own])

        return Timing(
            Problem(starts, relaxed.worth(kind, totals), np.zeros_like(kind), rows), is_whole, barred
        )

    def timing(self, draft: Draft, chosen: Sketches, wanted: int) -> Timing | None:
        """The whole one, or else one that keeps near to the chosen sketches. None if both are too large."""
        kinds, is_alike = chosen.kind, np.isin(draft.kind, chosen.kind)
        every = Sketches(draft.kind[is_alike], draft.least[is_alike])
        if listed := self._of_each(draft, kinds, self._allowances(every, wanted)):
            return self._timing(kinds, listed, is_whole=True)
        ladders = np.stack([self._allowances(chosen, wanted, thrift) for thrift in THRIFTS], axis=1)
        near = []
        for kind, ladder in zip(kinds.tolist(), ladders, strict=True):
            if (schedules := self._enough(kind, draft.switched, ladder, ENOUGH / len(kinds))) is None:
                return None
            near.append(_lightest(schedules, ladder[0], 4 * ENOUGH // len(kinds) + 4))
        return self._timing(kinds, near, is_whole=False)

    def _refined(self, least: Ints, most: Ints, schedules: Schedules) -> Ints:
        """A way to take the kind is one of the schedules, or passes one of the allowances."""
        charges = [each.charge for each in (*self._relaxed.totals, *self._relaxed.demanding(0))]
        counted = sorted({(charge.burden, charge.last) for charge in charges})
        parts = [schedules.totals]
        for burden, stage in counted:
            parts.append(beyond := least.copy())
            beyond[:, burden, stage:] = np.maximum(beyond[:, burden, stage:], most[burden, stage] + 1)
        every = np.concatenate(parts)
        if not counted or len(every) > MOST_COMPARED:
            return least
        kept = _unbeaten(every[:, *np.transpose(counted)])
        return every[kept] if len(kept) <= max(MOST_SKETCHES, len(least)) else least

    def refined(self, draft: Draft, kinds: Index) -> Sketches:
        """The draft's sketches, with what the schedules of these kinds have shown."""
        is_kept, owners, parts = np.ones(len(draft.kind), dtype=bool), [], []
        for kind in kinds.tolist():
            if listed := self._listed.get((kind, *draft.switched)):
                is_kept[draft.kind == kind] = False
                parts.append(self._refined(draft.least[draft.kind == kind], *listed))
                owners += [kind] * len(parts[-1])
        every = np.array([*draft.kind[is_kept], *owners])
        order = np.argsort(every, kind="stable")
        return Sketches(every[order], np.concatenate([draft.least[is_kept], *parts])[order])
