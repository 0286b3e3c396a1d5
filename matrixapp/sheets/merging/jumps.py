"""Jumps in a share's prices that look like a split or a slipped decimal point."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from math import isclose

from matrixapp.sheets.cells import FileQuestion, Findings
from matrixapp.study.numbers.exact import EXACT, Number, plain, rounded
from matrixapp.study.wording.results import long_date

History = list[Number | None]
_SLIPS = (10, 100, 1000)
_SPLITS = (2, 3, 4, 5, 6, 7, 8, 15, 20, 25, 50)
LARGE = 1.8  # times, up or down
NAMED = 8  # jumps


@dataclass(frozen=True)
class Jump:
    share: str
    at: int  # the place of the price after it
    before: Number
    after: Number
    factor: Decimal | None  # the round number that it looks like, below 1 for a fall

    @property
    def is_slip(self) -> bool:
        return self.factor is not None and round(max(self.factor, 1 / self.factor)) in _SLIPS

    def text(self, days: list[date]) -> str:
        day = long_date(days[self.at])
        return f"{self.share} goes from {plain(self.before)} to {plain(self.after)} on {day}"


def _factor(ratio: float) -> Decimal | None:
    size = max(ratio, 1 / ratio)
    for factors, tolerance in ((_SLIPS, 0.12), (_SPLITS, 0.05)):
        for factor in factors:
            if isclose(size, factor, rel_tol=tolerance):
                return Decimal(factor) if ratio > 1 else EXACT.divide(1, factor)
    return None


def jumps_in(share: str, history: History) -> Iterator[Jump]:
    priced = [(k, price) for k, price in enumerate(history) if price is not None]
    for (_, before), (at, after) in pairwise(priced):
        if not 1 / LARGE < (ratio := float(after) / float(before)) < LARGE:
            yield Jump(share, at, before, after, _factor(ratio))


def mended(history: History, jumps: list[Jump]) -> History:
    """Every price on the scale of the latest ones. A last price that has slipped alone is put back."""
    factors = {jump.at: jump.factor for jump in jumps if jump.factor}
    last = max(k for k, price in enumerate(history) if price is not None)
    is_lone = len(jumps) % 2 and jumps[-1].at == last and jumps[-1].is_slip
    scale = 1 / factors[last] if is_lone else Decimal(1)
    prices: History = []
    for k in reversed(range(len(history))):
        price = history[k]
        if price is not None:
            price = rounded(EXACT.multiply(price, scale)) or None
        prices.append(price)
        scale = EXACT.multiply(scale, factors.get(k, 1))
    return prices[::-1]


def tell_of(jumps: list[Jump], days: list[date], choice: str, findings: Findings) -> None:
    """A tenfold jump is asked about, since it would decide the plan. A lesser one may be real."""
    if not jumps:
        return
    texts = [jump.text(days) for jump in sorted(jumps, key=lambda jump: not jump.is_slip)[:NAMED]]
    if len(jumps) > NAMED:
        texts.append(f"and {len(jumps) - NAMED:,} more")
    listed = "; ".join(texts)
    answers = {"mend": "to correct the prices", "drop": "to leave such shares out"}
    if choice:
        done = {"mend": "Corrected where it is a round factor", "drop": "Left out", "keep": "Kept"}[choice]
        findings.notes.append(f"{done}: {listed}.")
    elif any(jump.is_slip for jump in jumps):
        text = f"{listed}. That looks like a slipped decimal point or a split. What should be done?"
        findings.ask(FileQuestion("jumps", text, answers | {"keep": "to keep the prices as they are"}))
    else:
        cause = "looks like a split" if any(jump.factor for jump in jumps) else "is a large jump"
        findings.doubt(
            FileQuestion("jumps", f"{listed}. That {cause}, but counts as a real change.", answers)
        )
