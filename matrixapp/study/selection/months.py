"""The working behind a share's expected return: its mean growth in each month, kept among its figures."""

import re
from calendar import month_abbr, month_name
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from matrixapp.study.numbers.exact import Number, rounded, shifted
from matrixapp.study.numbers.styles import styled

MOST_MONTHS = 1200  # each is a column of a workbook
MOST_MEANS = 200_000  # shares times months; each run stores them again
HOW = (
    "A month's mean is the mean growth from one date of the price history to the next, over the dates in "
    "that month. The expected return is the mean of the monthly means."
)
_COLUMN = re.compile(r"Mean growth ([0-9]{4})-(0[1-9]|1[0-2])")


class Month(NamedTuple):
    year: int
    number: int

    def __str__(self) -> str:
        return f"{month_name[self.number]} {self.year}"

    @property
    def brief(self) -> str:
        return f"{month_abbr[self.number]} {self.year}"

    @property
    def iso(self) -> str:
        return f"{self.year:04}-{self.number:02}"

    @property
    def column(self) -> str:
        """The name of its figure."""
        return f"Mean growth {self.iso}"


def month_of(column: str) -> Month | None:
    return Month(int(found[1]), int(found[2])) if (found := _COLUMN.fullmatch(column)) else None


def is_working(column: str, role: str | None) -> bool:
    """Whether a column of a study of shares holds monthly means, and is no input or output."""
    return not role and month_of(column) is not None


def monthly_means(figures: Mapping[str, Number]) -> dict[Month, Number]:
    """Earliest first."""
    return dict(sorted((month, mean) for name, mean in figures.items() if (month := month_of(name))))


def without_months(figures: Mapping[str, Number]) -> dict[str, Number]:
    return {name: figure for name, figure in figures.items() if not month_of(name)}


def span_of(months: Sequence[Month]) -> str:
    """Such as "March 2024 to May 2024"."""
    return " to ".join(map(str, sorted({*months[:1], *months[-1:]})))


def per_cent(rate: Number) -> str:
    """To four places, with no per cent sign."""
    return styled(f"{rounded(shifted(rate, 2), 4):,.4f}").replace("-", "−")
