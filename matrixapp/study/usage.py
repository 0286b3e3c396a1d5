"""How much of each limit a plan uses, for display."""

from dataclasses import dataclass
from fractions import Fraction

from matrixapp.study.answer import Answer, LimitUse
from matrixapp.study.numbers import Number
from matrixapp.study.schema import Limit, Study


@dataclass(frozen=True)
class Gauge:
    """One limit. Of a limit with several sums, `use` is the one nearest its bound."""

    limit: Limit
    use: LimitUse | None
    others: list[LimitUse]  # all of its sums, nearest first, if it has several

    @property
    def used(self) -> Number | None:
        return self.use.used if self.use else None

    @property
    def percent(self) -> int:
        used, bound = self.used, self.limit.min if self.limit.max is None else self.limit.max
        if used is None or bound is None:
            return 0
        return (
            max(0, min(100, int(100 * Fraction(used) / Fraction(bound))))
            if bound > 0
            else 100 * (used >= bound)
        )

    @property
    def state(self) -> str:
        used = self.used
        return (
            ""
            if used is None
            else "full"
            if used == self.limit.max
            else "just met"
            if used == self.limit.min
            else ""
        )


def gauges(study: Study, answer: Answer | None) -> list[Gauge]:
    uses: dict[str, list[LimitUse]] = {}
    for use in answer.limits if answer else ():
        if use.used is not None:
            uses.setdefault(use.name, []).append(use)
    found = []
    for limit in study.limits:
        if limit.enabled:
            sums = sorted(
                uses.get(limit.name, []), key=lambda use: use.used or 0, reverse=limit.max is not None
            )
            found.append(Gauge(limit, sums[0] if sums else None, sums if len(sums) > 1 else []))
    return found
