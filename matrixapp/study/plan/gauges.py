"""How much of each limit a plan uses, for display."""

from dataclasses import dataclass
from fractions import Fraction

from matrixapp.study.answer import LimitUse
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Limit, Study


@dataclass(frozen=True)
class Gauge:
    """One limit. Of a limit with several sums, `use` is the one nearest its bound."""

    limit: Limit
    use: LimitUse | None
    others: list[LimitUse]  # all of its sums, nearest first, if it has several
    broken: str = ""  # "over" or "short"

    @property
    def used(self) -> Number | None:
        return self.use.used if self.use else None

    @property
    def bound(self) -> Number:
        return (self.limit.min if self.limit.max is None else self.limit.max) or 0

    @property
    def at_risk(self) -> bool:
        """Whether the rough amounts could take it past a bound."""
        if not self.span:
            return False
        lowest, _, highest = self.span
        may_exceed = self.limit.max is not None and highest > self.limit.max
        may_fall_short = self.limit.min is not None and lowest < self.limit.min
        return may_exceed or may_fall_short

    @property
    def percent(self) -> int:
        used, bound = self.used, self.bound
        if used is None:
            return 0
        if bound <= 0:
            return 100 if used >= bound else 0
        return max(0, min(100, int(100 * Fraction(used) / Fraction(bound))))

    @property
    def span(self) -> list[Number]:
        """The low, likely and high sum, if they differ."""
        span = (self.use.range or []) if self.use else []
        return span if len(set(span)) > 1 else []

    @property
    def bar(self) -> dict[str, int]:
        """Where the range, the amount counted and the bound lie on a bar that holds them all, in per cent."""
        marks = dict(
            zip(("low", "likely", "high"), self.span, strict=True), used=self.used or 0, bound=self.bound
        )
        left, right = Fraction(min(0, *marks.values())), Fraction(max(0, *marks.values()))
        return {name: int(100 * (Fraction(mark) - left) / (right - left)) for name, mark in marks.items()}

    @property
    def state(self) -> str:
        if self.used is None or self.broken:
            return self.broken
        if self.used == self.limit.max:
            return "full"
        return "just met" if self.used == self.limit.min else ""


def gauges(study: Study, listed: list[LimitUse], broken: dict[str, str] | None = None) -> list[Gauge]:
    uses: dict[str, list[LimitUse]] = {}
    for use in listed:
        if use.used is not None:
            uses.setdefault(use.name, []).append(use)
    found = []
    for limit in study.limits:
        if not limit.enabled:
            continue
        sums = sorted(uses.get(limit.name, []), key=lambda use: use.used or 0, reverse=limit.max is not None)
        nearest = sums[0] if sums else None
        others = sums if len(sums) > 1 else []
        found.append(Gauge(limit, nearest, others, broken.get(limit.name, "") if broken else ""))
    return found
