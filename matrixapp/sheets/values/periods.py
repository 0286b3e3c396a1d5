"""The year or period that a header or a cell names, and which of a plan's periods that is."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from matrixapp.sheets.cells import Cell, folded, text_of
from matrixapp.sheets.languages.vocabulary import LONGEST_TEXT, meaning
from matrixapp.sheets.values.days import readings
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import MOST_PERIODS
from matrixapp.study.wording.listing import listing

YEAR, NTH, NAMED = "year", "nth", "named"
_FISCAL = r"(?<![^\W_])(?:FY|GJ|AY) ?['’]?"
_SHORT_SPAN = r"(?<![\w/.,-])(?=[2-5]\d/\d\d(?![\d/]))"  # as in 27/28
_YEAR = re.compile(
    rf"(?:(?:{_FISCAL}|{_SHORT_SPAN})(?P<short>\d\d)|(?:{_FISCAL}|(?<!\d))(?P<long>(?:19|20)\d\d))"
    r"(?: ?[/–-] ?(?P<next>\d\d(?:\d\d)?))?(?!\d)",
    re.IGNORECASE,
)
_PLANNED = re.compile(r"^(?:[EFPB]\b| ?r\.)", re.IGNORECASE)  # as in 2027E
_LETTERS = r"[^\W\d_]+"
_CHINESE_NTH = re.compile("第([一二三四五六七八九十])年")
_NTHS = [
    re.compile(rf"(?P<word>{_LETTERS})\.?[ _]?(?P<number>\d\d?)(?!\d)"),
    re.compile(
        rf"第?(?<!\d)(?P<number>\d\d?)(?:st|nd|rd|th|[eè]re?|[eèº°ª.])?[ _]?(?P<word>年|{_LETTERS})[目度]?"
    ),
]


class Stamp(NamedTuple):
    """A calendar YEAR, the NTH year, or a period that is NAMED, by its place from 0."""

    kind: str
    number: int
    label: str  # what to call such a period
    rest: str = ""  # of the text


class Dating(NamedTuple):
    """How a date gives a year."""

    begins: int = 0  # in months after the January of the year that it is named by
    order: str = ""  # one of ORDERS, if it is known

    def years(self, cell: Cell) -> set[int]:
        """None for what is no date, and two if the order of day and month matters."""
        found = readings(cell)
        days = [found[self.order]] if self.order in found else found.values()
        return {day.year + (day.month - 1 - self.begins) // 12 for day in days}


BY_CALENDAR = Dating()


def _without(text: str, found: re.Match[str]) -> str:
    rest = f"{text[: found.start()]} {_PLANNED.sub('', text[found.end() :])}"
    return " ".join(re.sub(r"[(\[]\s*[)\]]", "", rest).split()).strip(" ,:;_-–/")


def _year_in(text: str) -> Stamp | None:
    """2027/28 is one year, and 2027–2030 is not."""
    found, *others = [*_YEAR.finditer(text), None]
    if found is None or len(others) > 1:
        return None
    year = int(found["long"] or f"20{found['short']}")
    if found["next"] and int(found["next"]) % 100 != (year + 1) % 100:
        return None
    return Stamp(YEAR, year, found[0], _without(text, found))


def _nth_in(text: str) -> Stamp | None:
    text = _CHINESE_NTH.sub(lambda found: f"第{'一二三四五六七八九十'.index(found[1]) + 1}年", text)
    for found in (found for pattern in _NTHS for found in pattern.finditer(text)):
        word, number = found["word"], int(found["number"])
        if word.casefold() == "y" or meaning(word).is_just("year"):
            is_a_word = len(word) > 2
            return Stamp(
                NTH, number, f"{word.capitalize() if is_a_word else 'Year'} {number}", _without(text, found)
            )
    return None


def stamp_in(text: str, periods: Sequence[str] = ()) -> Stamp | None:
    """A period's own name comes first."""
    if len(text) > LONGEST_TEXT:
        return None
    for name in sorted((name for name in periods if folded(name) in folded(text)), key=len, reverse=True):
        whole = rf"(?<![^\W_])(?<!\d[/–-]){re.escape(text_of(name))}(?![^\W_]|[/–-]\d)"
        if found := re.search(whole, text, re.IGNORECASE):
            return Stamp(NAMED, periods.index(name), name, _without(text, found))
    return _year_in(text) or _nth_in(text)


def stamp_of(cell: Cell, periods: Sequence[str] = (), dating: Dating = BY_CALENDAR) -> Stamp | None:
    """A date counts by its year, and is then its own `rest`. A small number counts the periods."""
    text = text_of(cell)
    stamp = stamp_in(text, periods)
    if (
        stamp
        and not meaning(stamp.rest).besides(frozenset({"year", "filler"}))
        and not re.search(r"\d", stamp.rest)
    ):
        return stamp._replace(rest="")
    if re.fullmatch("[0-9]{1,2}", text) and int(text) <= MOST_PERIODS:
        return Stamp(NTH, int(text), f"Year {int(text)}")
    years = dating.years(cell)
    if not years and (year := _year_in(text)):  # such as "spring 2027"
        years = {year.number}
    return Stamp(YEAR, min(years), str(min(years)), text) if len(years) == 1 else None


def is_date(cell: Cell, periods: Sequence[str]) -> bool:
    stamp = stamp_of(cell, periods)
    return bool(stamp and stamp.rest)


def _renumbered(label: str, by: int) -> str:
    """2027/28 gives 2028/29."""

    def moved(digits: re.Match[str]) -> str:
        width = len(digits[0])
        return f"{(int(digits[0]) + by) % 10 ** max(width, 2):0{width}}"

    return re.sub(r"\d+", moved, label)


def names_for(stamps: Sequence[Stamp], first: int, last: int) -> list[str]:
    """Of the periods with those numbers, all written alike. The stamps are all of one kind."""
    model = max(stamps, key=lambda stamp: not stamp.label.isdecimal(), default=Stamp(NTH, 1, "Year 1"))
    return [_renumbered(model.label, number - model.number) for number in range(first, last + 1)]


class Calendar:
    """Where the periods are fiscal years, a date needs the `dating`."""

    def __init__(self, names: Sequence[str], dating: Dating | None = None) -> None:
        self.names, self._dating = list(names), dating
        stamps = [stamp for stamp in map(stamp_in, names) if stamp]
        places = {(stamp.kind, stamp.number): k for k, stamp in enumerate(stamps)}
        self._places = places if len(places) == len(names) else {}  # two halves of a year are no years
        self._years = [number for kind, number in self._places if kind == YEAR]
        self.are_years = bool(self._places)  # counted, or of a calendar
        self.are_fiscal = bool(self._years) and not all(name.isdecimal() for name in names)

    def stamp(self, cell: Cell) -> Stamp:
        example = self.names[0] if self.names else "2027"
        if self.are_fiscal and self._dating is None and is_date(cell, self.names):
            cause = "could be in either of two periods, which need not be calendar years"
            raise StudyError(f"{quoted(text_of(cell))} {cause}. Write one such as {quoted(example)}.")
        if stamp := stamp_of(cell, self.names, self._dating or BY_CALENDAR):
            return stamp
        raise StudyError(
            f"{quoted(text_of(cell))} is no year, date or period. Write one such as {quoted(example)}."
        )

    def place(self, stamp: Stamp) -> int:
        """From 0. A year before or after the plan has a place outside it."""
        if stamp.kind == NAMED:
            return stamp.number
        if (place := self._places.get((stamp.kind, stamp.number))) is not None:
            return place
        if stamp.kind == NTH:
            return stamp.number - 1
        if self._years and stamp.number < min(self._years):
            return stamp.number - min(self._years)
        if self._years and stamp.number > max(self._years):
            return len(self.names) - 1 + stamp.number - max(self._years)
        periods = listing([quoted(name) for name in self.names], "and")
        raise StudyError(f"{quoted(stamp.rest or stamp.label)} is none of the periods, which are {periods}.")

    def earliest(self, cell: Cell) -> int:
        """One that has passed is the first period."""
        if (place := self.place(self.stamp(cell))) >= len(self.names):
            raise StudyError(f"{quoted(text_of(cell))} is after the last period, {quoted(self.names[-1])}.")
        return max(place, 0)

    def latest(self, cell: Cell) -> int:
        """It may lie beyond the plan."""
        if (place := self.place(self.stamp(cell))) < 0:
            raise StudyError(f"{quoted(text_of(cell))} is before the first period, {quoted(self.names[0])}.")
        return place
