"""How much of each limit a plan uses, for display."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from msgspec.structs import replace

from matrixapp.study.answer import LimitUse
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.periods.spans import Span, spans_of
from matrixapp.study.schema import Limit, Study

Sums = dict[tuple[str, str | None, Number | None, Number | None], list[LimitUse]]
"""Each span's sums, by its name, period, min and max."""


@dataclass(frozen=True)
class Gauge:
    """One limit, or one period of a limit by period. Of several sums, `use` is the one nearest its bound."""

    limit: Span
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


def left_by(previous: Gauge, gauge: Gauge) -> Number | None:
    """What the period before carries into this one: its room under a maximum, or its lead on a minimum."""
    if (used := _used_by(previous, gauge)) is None:
        return None
    return total([used, -previous.bound] if gauge.limit.max is None else [previous.bound, -used])


def _used_by(previous: Gauge, gauge: Gauge) -> Number | None:
    """In the same sum as the gauge shows."""
    if gauge.use is None or previous.use is None:
        return None
    return next(use.used for use in previous.others or [previous.use] if use.for_ == gauge.use.for_)


def since(previous: Gauge, gauge: Gauge) -> Gauge:
    """A running total as its last period sees it: what it uses, against its bound and what is carried in."""
    earlier = _used_by(previous, gauge)
    if earlier is None or gauge.use is None:
        return gauge

    def less(amount: Number | None) -> Number | None:
        return None if amount is None else total([amount, -earlier])

    limit = replace(gauge.limit, min=less(gauge.limit.min), max=less(gauge.limit.max))
    use = replace(gauge.use, used=less(gauge.use.used), range=[less(end) for end in gauge.span])
    return Gauge(limit, use, gauge.others, gauge.broken)


def _breach(span: Span, sums: list[LimitUse]) -> str:
    if span.max is not None and any((use.used or 0) > span.max for use in sums):
        return "over"
    return "short" if span.min is not None and any((use.used or 0) < span.min for use in sums) else ""


def _gauge(span: Span, uses: Sums, broken: str) -> Gauge:
    """`broken` is said of the whole limit, of which other periods may hold."""
    sums = uses.get((span.name, span.period, span.min, span.max), [])
    sums = sorted(sums, key=lambda use: use.used or 0, reverse=span.max is not None)
    if broken and span.periods is not None:
        broken = _breach(span, sums)
    return Gauge(span, sums[0] if sums else None, sums if len(sums) > 1 else [], broken)


def _fullest(of_periods: list[Gauge]) -> Gauge:
    """Of a plain limit that holds in every period. Of equals it is the last, which also has the minimum."""
    fullest = max(reversed(of_periods), key=lambda gauge: (bool(gauge.broken), gauge.used or 0))
    if fullest.use is None and fullest.limit.period is not None:
        return Gauge(replace(fullest.limit, period=None), None, [], fullest.broken)
    return fullest


def _gauges_of(study: Study, limit: Limit, uses: Sums, broken: str) -> list[Gauge]:
    every = [_gauge(span, uses, broken) for span in spans_of(study, limit)]
    plain = [gauge for gauge in every if not gauge.limit.is_dated]
    return [gauge for gauge in every if gauge.limit.is_dated] + ([_fullest(plain)] if plain else [])


def gauges(study: Study, listed: list[LimitUse], broken: dict[str, str] | None = None) -> list[Gauge]:
    """A limit by period has one for each period that it names. They share its name, but not its `title`."""
    uses: Sums = defaultdict(list)
    for use in listed:
        if use.used is not None:
            uses[use.name, use.period or None, use.min, use.max].append(use)
    return [
        gauge
        for limit in study.limits
        if limit.enabled
        for gauge in _gauges_of(study, limit, uses, (broken or {}).get(limit.name, ""))
    ]
