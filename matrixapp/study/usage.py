"""How much of each limit a plan uses, for display."""

from dataclasses import dataclass
from fractions import Fraction

from matrixapp.study.answer import LimitUse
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
    def broken(self) -> bool:
        return self.state in ("over", "short")

    @property
    def state(self) -> str:
        if (used := self.used) is None:
            return ""
        low, high = self.limit.min, self.limit.max
        sums = [use.used or 0 for use in self.others] or [used]
        if high is not None and max(sums) > high:
            return "over"
        if low is not None and min(sums) < low:
            return "short"
        return "full" if used == high else "just met" if used == low else ""


def gauges(study: Study, listed: list[LimitUse]) -> list[Gauge]:
    uses: dict[str, list[LimitUse]] = {}
    for use in listed:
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
