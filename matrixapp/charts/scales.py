"""Axes with round numbers along them."""

import math
from collections.abc import Sequence
from decimal import Decimal

from matrixapp.charts.diagram import Scale, Tick
from matrixapp.study.numbers.exact import Number, shown, significant
from matrixapp.study.numbers.money import short

PADDING = 0.045  # of the length, at each end, so that no marker sits on the frame


def round_step(rough: float) -> float:
    """The least step of 1, 2 or 5 times a power of ten that is about this large, or larger."""
    unit: float = 10 ** math.floor(math.log10(rough))
    return unit * next(digit for digit in (1, 2, 5, 10) if digit * unit >= rough * 0.999)


def round_ticks(numbers: dict[float, Number]) -> list[Tick]:
    """Each number at its position. Large ones are short, as 1.5 m, if that loses no digit of any."""
    are_round = all(significant(number, 3) == number for number in numbers.values())
    is_short = are_round and any(not -100_000 < number < 100_000 for number in numbers.values())
    return [Tick(at, short(number) if is_short else shown(number)) for at, number in numbers.items()]


def padded_scale(title: str, ticks: list[Tick], low: float, high: float) -> Scale:
    padding = (high - low) * PADDING
    return Scale(low - padding, high + padding, title, ticks)


def round_scale(title: str, values: Sequence[float]) -> Scale:
    """One that holds the values, with round ticks."""
    low, high = min(values), max(values)
    if high - low <= abs(high) * 1e-9:
        high = low + (abs(high) / 4 or 1)
    step = round_step((high - low) / 7)
    if all(value == int(value) for value in values):
        step = max(step, 1)
    multiples = range(math.floor(low / step), math.ceil(high / step) + 1)
    ticks = round_ticks({k * step: Decimal(f"{k * step:.12g}") for k in multiples})
    return padded_scale(title, ticks, ticks[0].at, high)
