"""What a sample of a column's cells says about it, whatever its header."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise

from matrixapp.sheets.cells import Broken, Cell, Percent, folded, text_of
from matrixapp.sheets.values.days import readings
from matrixapp.sheets.values.marks import mark_of, says_nothing, tick_of
from matrixapp.sheets.values.numbers import is_number, rough_number
from matrixapp.study.numbers.numerals import parse
from matrixapp.study.uncertain import parts_of


def is_figure(cell: Cell) -> bool:
    """A number, or an error where a number was meant."""
    return cell.shown.startswith(("#", "=")) if isinstance(cell, Broken) else is_number(cell)


def is_year(cell: Cell) -> bool:
    text = text_of(cell)
    return len(text) == 4 and text.isdecimal() and 1900 <= int(text) <= 2100


def _is_amount(cell: Cell) -> bool:
    return is_figure(cell) or (isinstance(cell, str) and all(map(parse, parts_of(cell))))


def _is_date(cell: Cell) -> bool:
    """Not a bare number, although some of those can be read as dates."""
    return bool(readings(cell)) and (not is_number(cell) or len(text_of(cell)) == 8)


class Profile:
    def __init__(self, sample: Sequence[Cell]) -> None:
        self.sample = sample
        self.filled = [cell for cell in sample if cell != "" and (is_number(cell) or not says_nothing(cell))]

    def share(self, test: Callable[[Cell], object]) -> float:
        """Of the cells that hold anything."""
        return sum(bool(test(cell)) for cell in self.filled) / len(self.filled) if self.filled else 0.0

    @property
    def fullness(self) -> float:
        return len(self.filled) / len(self.sample) if self.sample else 0.0

    @cached_property
    def numbers(self) -> list[float]:
        return [number for number in map(rough_number, self.filled) if number is not None]

    @cached_property
    def are_figures(self) -> bool:
        return self.share(is_figure) >= 0.5

    @cached_property
    def are_amounts(self) -> bool:
        """Figures, ranges, or the marks of a table of costs."""
        return self.are_figures or self.share(lambda cell: _is_amount(cell) or mark_of(cell)) >= 0.5

    @cached_property
    def are_texts(self) -> bool:
        return bool(self.filled) and self.share(is_figure) <= 0.5 and not self.are_dates

    @cached_property
    def are_dates(self) -> bool:
        return any(map(_is_date, self.filled[:5])) and self.share(_is_date) > 0.5

    @cached_property
    def are_years(self) -> bool:
        return self.share(is_year) == 1

    @cached_property
    def are_ticks(self) -> bool:
        return self.share(lambda cell: tick_of(cell) is not None) >= 0.7

    @cached_property
    def are_percentages(self) -> bool:
        return self.share(lambda cell: isinstance(cell, Percent) or "%" in text_of(cell)) > 0

    @cached_property
    def are_whole(self) -> bool:
        return self.are_figures and all(number.is_integer() for number in self.numbers)

    @cached_property
    def is_counter(self) -> bool:
        steps = [after - before for before, after in pairwise(self.numbers[:40])]
        return len(steps) >= 2 and self.numbers[0] in (0, 1) and set(steps) == {1}

    @cached_property
    def keys(self) -> list[str]:
        """For comparing: one for each row of the sample."""
        return [folded(text_of(cell)) for cell in self.sample]

    @cached_property
    def uniqueness(self) -> float:
        given = list(filter(None, self.keys))
        return len(set(given)) / len(given) if given else 0.0

    def lie_within(self, low: float, high: float) -> bool:
        return bool(self.numbers) and low <= min(self.numbers) and max(self.numbers) <= high

    @property
    def look_like_ratios(self) -> bool:
        """Whether they lie on both sides of 1, as relative shares do."""
        straddle = bool(self.numbers) and 0 <= min(self.numbers) < 1 <= max(self.numbers) < 10
        return straddle and not self.are_percentages
