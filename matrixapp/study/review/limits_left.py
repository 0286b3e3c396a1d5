"""The limits of the remaining periods, less what the reviewed one used."""

from collections import defaultdict
from typing import Any

from msgspec.structs import replace

from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.periods.spans import SIDES, STOCKS
from matrixapp.study.review.outcome import Outcome
from matrixapp.study.review.usage import Usage
from matrixapp.study.schema import Limit
from matrixapp.study.wording.listing import listing

COUNTS = ("count", "changes")


def is_on_all_periods(limit: Limit, side: str) -> bool:
    """Whether that bound is on one sum for the whole plan."""
    is_stock = limit.measure in STOCKS and limit.actions is None
    return not is_stock and not isinstance(getattr(limit, side), dict | None)


def remembers(limit: Limit) -> bool:
    """Whether what one period uses changes what the later ones may."""
    return limit.carry_over or any(is_on_all_periods(limit, side) for side in SIDES)


class LimitsLeft:
    def __init__(self, outcome: Outcome) -> None:
        self._usage = Usage(outcome)
        self._past, self._next = outcome.study.periods[:2]

    def _bound(self, limit: Limit, side: str, used: Number) -> Any:
        bound = getattr(limit, side)
        if is_on_all_periods(limit, side):
            left = total([bound, -times(used, self._past.weight if limit.measure == "value" else 1)])
            return max(left, 0) if limit.measure in COUNTS else left
        if not isinstance(bound, dict):
            return bound
        later = {period: amount for period, amount in bound.items() if period != self._past.name}
        if limit.carry_over:
            later[self._next.name] = total([later[self._next.name], bound[self._past.name], -used])
        return later or None

    def _less(self, limit: Limit, used: Number) -> Limit:
        return replace(limit, **{side: self._bound(limit, side, used) for side in SIDES})

    def _only_for(self, limit: Limit, subjects: list[str | None]) -> Limit:
        name = f"{limit.name}: {listing([str(each) for each in subjects], 'and', 2)}"
        if limit.per != "project":
            return replace(limit, name=name, **{f"{limit.per}s": subjects})
        wanted = set(subjects)
        members = [each for each in self._usage.admitted(limit) if self._usage.subject(limit, each) in wanted]
        return replace(limit, name=name, objects=members)

    def of(self, limit: Limit) -> list[Limit]:
        """None if it was only about the past. One with `per` splits where its subjects used it unequally."""
        alike: dict[Number, list[str | None]] = defaultdict(list)
        for subject, used in self._usage.of(limit).items() if remembers(limit) else ():
            alike[used].append(subject)
        if len(alike) > 1:
            return [self._less(self._only_for(limit, subjects), used) for used, subjects in alike.items()]
        left = self._less(limit, next(iter(alike), 0))
        return [] if left.min is None and left.max is None else [left]
