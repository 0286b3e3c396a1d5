"""Whether the kinds of a draft fit the rows stage by stage: each takes one of its schedules."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solver.arrays import Index, Ints, integers, minima, starts_of
from solver.methods.outlines.relaxing import Draft, Relaxed
from solver.outline import Schedules
from solver.problem import Choice, Problem, Rows

THRIFTS = (1, 3, 9)  # the slack is divided by each in turn, until the schedules are few enough


class Timing(NamedTuple):
    """If it `is_whole`, whatever wanted plan takes the kinds, this has one that is worth no less."""

    problem: Problem
    is_whole: bool
    barred: Callable[[Choice], Index]  # the details that do not go with a plan of it


class Timer:
    def __init__(self, relaxed: Relaxed) -> None:
        self._relaxed = relaxed
        self._plenty = np.array([int(each.sum()) for each in relaxed.outline.burdens], dtype=object)
        self._listed: dict[tuple[int, ...], tuple[Ints, Schedules]] = {}

    def _allowances(self, draft: Draft, kinds: Index, wanted: int, thrift: int) -> Ints:
        """Each kind's greatest running totals: its own least, and the slack that all the least leave."""
        relaxed, sketches = self._relaxed, np.flatnonzero(np.isin(draft.kind, kinds))
        kind, least = draft.kind[sketches], draft.least[sketches]
        starts = np.append(np.searchsorted(kind, kinds), len(kind))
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

    def timing(self, draft: Draft, kinds: Index, wanted: int) -> Timing | None:
        """None if the schedules are too many."""
        for thrift in THRIFTS:
            if listed := self._of_each(draft, kinds, self._allowances(draft, kinds, wanted, thrift)):
                return self._timing(kinds, listed, is_whole=thrift == 1)
        return None
