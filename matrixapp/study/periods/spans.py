"""A limit as plain limits, each over a span of periods. Whatever adds a limit up takes its spans."""

from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from msgspec.structs import asdict

from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Limit, Study

SIDES = ("min", "max")
STOCKS = ("count", "size")  # the measures of what is there at a moment, which do not add up over time


class Span(Limit, kw_only=True):
    """A limit whose bounds are numbers. With carry-over, they are running totals."""

    min: Number | None = None
    max: Number | None = None
    periods: range | None = None  # by number; None in a study without periods
    period: str | None = None  # the last of them, unless the sum is that of the whole plan
    is_dated: bool = False  # its bounds were given for this period, so a score is not weighted

    @property
    def when(self) -> str:
        """Such as "in 2027" or "by the end of 2028"; nothing for the whole plan."""
        if self.period is None or self.periods is None:
            return ""
        return f"{'by the end of' if len(self.periods) > 1 else 'in'} {self.period}"

    @property
    def title(self) -> str:
        """Such as "Budget in 2027"."""
        return f"{self.name} {self.when}" if self.when else self.name


def bound_in(limit: Limit, side: str, period: str | None) -> Number | None:
    """The number that was given for that period, or else the plain one."""
    bound = getattr(limit, side)
    return bound.get(period) if isinstance(bound, dict) else bound


def _bounds(names: list[str], limit: Limit, side: str) -> Iterator[tuple[range, str | None, Number]]:
    bound, every = getattr(limit, side), range(len(names))
    if isinstance(bound, dict) and limit.carry_over:
        running = accumulate((bound[name] for name in names), lambda so_far, more: total([so_far, more]))
        yield from ((every[: k + 1], names[k], amount) for k, amount in enumerate(running))
    elif isinstance(bound, dict):
        yield from ((every[k : k + 1], name, bound[name]) for k, name in enumerate(names) if name in bound)
    elif bound is not None and limit.measure in STOCKS and limit.actions is None:
        yield from ((every[k : k + 1], names[k], bound) for k in (every if side == "max" else every[-1:]))
    elif bound is not None:
        yield every, None, bound


def as_span(limit: Limit) -> Span:
    """One whose bounds are plain numbers. Unless it is a span already, it takes no notice of periods."""
    return limit if isinstance(limit, Span) else Span(**asdict(limit))


def spans_of(study: Study, limit: Limit) -> list[Span]:
    """In the order of their periods. A min and a max on the same sum share a span."""
    if isinstance(limit, Span) or not study.periods:
        return [as_span(limit)]
    fields: dict[str, Any] = asdict(limit) | dict.fromkeys(SIDES)
    spans: dict[tuple[range, bool], Span] = {}
    for side in SIDES:
        is_dated = isinstance(getattr(limit, side), dict)
        for periods, period, bound in _bounds(study.period_names(), limit, side):
            blank = Span(**fields, periods=periods, period=period, is_dated=is_dated)
            setattr(spans.setdefault((periods, is_dated), blank), side, bound)
    return [spans[key] for key in sorted(spans, key=lambda key: (key[0].stop, -key[0].start))]


def enabled_spans(study: Study) -> list[Span]:
    return [span for limit in study.limits if limit.enabled for span in spans_of(study, limit)]
