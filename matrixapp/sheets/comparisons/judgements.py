"""One cell of a comparison table: 3, 1/3, 0.33 or 1:3, or what a spreadsheet has made of one."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from matrixapp.sheets.cells import Broken, Cell, folded, text_of
from matrixapp.sheets.formats.values import DATE
from matrixapp.sheets.languages.vocabulary import months, words
from matrixapp.sheets.values.marks import DASH, mark_of, says_nothing
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import Number, magnitude, shown
from matrixapp.study.numbers.numerals import parse
from matrixapp.study.weighing.pairs import MOST_TIMES
from matrixapp.study.wording.comparisons import CANNOT_JUDGE

_ADVICE = "Write 3 if the row matters three times as much as the column, and 1/3 if the column does."
_CANNOT = {words(CANNOT_JUDGE), "can t judge", "cannot judge", "i cannot judge", "don t know", "i don t know"}
_VULGAR = re.compile("(?=[¼-¾⅐-⅞])")
_RATIO = re.compile(r"(?:(\d{1,9}) )?(-?[\d.,]+) ?[/⁄∕÷:] ?(-?[\d.,]+)")
_TIME = re.compile(r"(?:1899-12-3[01] |1904-01-01 )?(\d\d?):(\d\d)(?::00)?(?: am)?")
_DATE = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ t]00:00:00)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d\d|\d{4})")
_DAY_NUMBERS = range(36_526, 73_051)  # what a date of this century becomes when its cell loses its format


class Judgement(NamedTuple):
    """How many times as much the row matters as the column. Its digits allow from `low` to below `high`."""

    value: Fraction
    low: Fraction
    high: Fraction

    @classmethod
    def exactly(cls, value: Fraction) -> "Judgement":
        return cls(value, value, value)

    def allows(self, value: Fraction) -> bool:
        return value == self.value or self.low <= value < self.high

    @property
    def meant(self) -> Fraction:
        """0.33 means a third."""
        whole = round(1 / self.value)
        return Fraction(1, whole) if whole > 1 and self.allows(Fraction(1, whole)) else self.value


class Dated(NamedTuple):
    """A fraction that became a date, which no longer says whether the month or the day was typed first."""

    month: int
    day: int
    year: int | None = None

    @property
    def readings(self) -> list[Fraction]:
        """Month first, and day first. Where days come first, 1/15 becomes January 2015."""
        if self.month == self.day == 1 and self.year and self.year % 100 > 12:
            return [Fraction(1), Fraction(1, self.year % 100)]
        return [Fraction(self.month, self.day), Fraction(self.day, self.month)]


def is_blank(cell: Cell) -> bool:
    """A dash or a cross only fills the space."""
    return not text_of(cell) or mark_of(cell) is not None


def cannot_judge(cell: Cell) -> bool:
    """Whether the cell says so, as "?" and "n/a" do."""
    if mark_of(cell) == DASH or not (text := text_of(cell)):
        return False
    return says_nothing(cell) or not folded(text).strip("?") or words(text) in _CANNOT


def _dated(text: str) -> Dated | None:
    """As a spreadsheet holds a date, or as it writes one into a CSV file: 3-Jan, 01. Mrz, 1月3日."""
    if found := _DATE.fullmatch(text):
        year, month, day = map(int, found.groups())
    elif found := _YEAR_LAST.fullmatch(text):
        month, day, year = int(found[1]), int(found[3]), int(found[4])
        if found[2] == ".":
            month, day = day, month
    elif found := re.fullmatch(r"(\d\d?)月(\d\d?)日", text):
        month, day, year = int(found[1]), int(found[2]), 0
    else:
        parts = sorted(words(text).split())  # the number comes first
        if len(parts) != 2 or not re.fullmatch(r"\d\d?", parts[0]) or parts[1] not in months():
            return None
        month, day, year = months()[parts[1]], int(parts[0]), 0
    return Dated(month, day, year or None) if month and day else None


def _number(text: str, style: str) -> Number | None:
    """Unless the table shows its `style`, 3.000 and 3,000 are 3: nobody judges in thousands."""
    numeral = parse(text)
    if numeral is None or numeral.currency or numeral.percent:
        return None
    return numeral.readings.get(style, min(numeral.readings.values(), key=magnitude))


def _by_digits(number: Number, text: str) -> Judgement:
    """A whole number is exact. Decimals were rounded, or if there are several, perhaps cut off: 0.16."""
    value, decimals = Fraction(number), re.fullmatch(r"\+?\d*[.,](\d+)(?:e([-+]?\d+))?", text)
    if decimals is None or value >= 1000:
        return Judgement.exactly(value)
    places = len(decimals[1]) - int(decimals[2] or 0)
    unit = Fraction(10) ** -places
    return Judgement(value, value - unit / 2, value + (unit if places > 1 else unit / 2))


def _written(text: str, style: str) -> Judgement | None:
    if time := _TIME.fullmatch(text):
        text = f"{int(time[1])}:{int(time[2])}"
    if ratio := _RATIO.fullmatch(text):
        above, below = _number(ratio[2], style), _number(ratio[3], style)
        if above is None or not below:
            return None
        return Judgement.exactly(int(ratio[1] or 0) + Fraction(above) / Fraction(below))
    number = None if re.search(r"\d \d", text) else _number(text, style)
    return None if number is None else _by_digits(number, text)


def _read(cell: Cell, style: str) -> Judgement | Dated | None:
    text = unicodedata.normalize("NFKC", _VULGAR.sub(" ", text_of(cell))).casefold().replace("−", "-")
    if isinstance(cell, Broken) and cell.cause != DATE:
        return None
    if re.search(r"\d[¹²³⁰⁴-⁹]", text_of(cell)):  # a footnote's mark, which must not become a digit
        return None
    text = text.lstrip("='").strip()
    return _written(text, style) or _dated(text)


def is_judgement(cell: Cell) -> bool:
    """Whether it has the form of one, right or wrong."""
    return _read(cell, "") is not None


def plain_value(cell: Cell) -> Fraction | None:
    """For telling what a row or a column is."""
    found = _read(cell, "")
    if isinstance(found, Dated):
        return min(found.readings) if found.month != found.day else Fraction(1)
    return found.value if found else None


def read_judgement(cell: Cell, style: str = "") -> Judgement | Dated:
    found, text = _read(cell, style), quoted(text_of(cell))
    if found is None:
        cause = cell.cause if isinstance(cell, Broken) else "is not a judgement"
        raise StudyError(f"{text} {cause}. {_ADVICE}")
    if isinstance(found, Dated):
        return found
    if found.value <= 0:
        blank = " Leave the cell blank if the two were not compared." if found.value == 0 else ""
        raise StudyError(f"a judgement must be above zero, and {text} is not. {_ADVICE}{blank}")
    if found.value.denominator == 1 and int(found.value) in _DAY_NUMBERS:
        raise StudyError(f"{text} looks like a fraction that became a date's number. Type it as =1/3.")
    if max(found.value, 1 / found.value) > MOST_TIMES:
        raise StudyError(f"{text} says that one matters over {shown(MOST_TIMES)} times as much as the other.")
    return found


def agreed(own: Judgement, mirror: Judgement) -> Fraction | None:
    """The one judgement that both cells may stand for, as `own` would write it. None if they contradict."""
    candidates = [own.value, 1 / mirror.value]
    if own.value < mirror.value:
        candidates.reverse()  # 3 says more than 0.3 does
    return next((each for each in candidates if own.allows(each) and mirror.allows(1 / each)), None) or (
        _between(own, mirror)
    )


def _between(own: Judgement, mirror: Judgement) -> Fraction | None:
    """Both may be rounded from a value that neither shows, as 1.23 and 0.81 are."""
    low, high = max(own.low, 1 / mirror.high), min(own.high, 1 / mirror.low)
    return (low + high) / 2 if low < high else None
