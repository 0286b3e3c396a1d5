"""What a column's header says, which may be written over several rows."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

from matrixapp.sheets.languages.vocabulary import Meaning, meaning, words
from matrixapp.study.numbers.numerals import SCALES, without_currency

_BRACKETED = re.compile(r"[(\[（【](.*?)[)\]）】]")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)|(?<=FY)\d\d(?!\d)")
_THOUSANDS = re.compile(r"1([ .,]?000)+")
_SCALE_SIGNS = {3: "k", 4: "万", 6: "M", 7: "千万", 8: "亿", 9: "bn"}
QUALIFIERS = frozenset(
    {"low", "likely", "high", "relative", "own", "rival", "now", "before", "index", "input", "output"}
)
"""Concepts that narrow a header down, and so count within its brackets too."""
_INCOMPLETE = QUALIFIERS - {"input", "output"} | {"market", "total", "upfront", "year"}


def without_brackets(text: str) -> str:
    return _BRACKETED.sub(" ", text)


def _without_units(text: str) -> str:
    text, currency = without_currency(text)
    return " ".join(word for word in words(text).split() if not (currency and word in SCALES))


def meaning_of_header(text: str) -> Meaning:
    """A unit or an aside in brackets neither adds to the meaning nor takes from it."""
    outside = meaning(_without_units(without_brackets(text)))
    if not outside.concepts - {"filler"}:
        return meaning(_without_units(text))
    within = meaning(" ".join(_BRACKETED.findall(text)))
    return replace(outside, concepts=outside.concepts | (within.concepts & QUALIFIERS))


def is_unit(text: str) -> bool:
    """Such as "%", "k€", "1000" or "(days)"."""
    if not _without_units(without_brackets(text)) or _THOUSANDS.fullmatch(text):
        return True
    return meaning(text).is_just("resource", "rate", "count")


@dataclass(frozen=True, eq=False)
class Heading:
    title: str  # what the column is called
    own: str  # its cell in the main header row
    parts: tuple[str, ...]  # its text in each header row that has any, from the top

    @cached_property
    def meaning(self) -> Meaning:
        return meaning_of_header(self.title)

    @cached_property
    def context(self) -> Meaning:
        """What stands above or below the title."""
        return meaning(" / ".join(part for part in self.parts if part != self.own))

    @property
    def whole(self) -> str:
        return " ".join(self.parts)

    @property
    def is_percent(self) -> bool:
        return "%" in self.whole or "％" in self.whole

    @cached_property
    def year(self) -> int | None:
        return int(found[-1]) % 100 if (found := _YEAR.findall(self.whole)) else None

    @cached_property
    def currency(self) -> str:
        """With its scale, as in k€."""
        for text in [*_BRACKETED.findall(self.whole), *self.parts]:
            rest, currency = without_currency(text.replace("_", " "))
            if currency:
                scales = [SCALES.get(word) for word in re.findall(r"\w+", rest.lower())[-2:]]
                places = 3 if re.search(r"(?<!\d)000(?!\d)", rest) else next(filter(None, scales), 0)
                return _SCALE_SIGNS.get(places, "") + currency
        return ""


def _is_incomplete(text: str) -> bool:
    """Whether it needs another row to say what the column holds, as "2024" or "Max" does."""
    said = meaning_of_header(text)
    return not said.besides(_INCOMPLETE | {"filler"}) and (not said or said.has(*_INCOMPLETE))


def _heading(stack: list[str], main: int, *, is_distinct: bool, is_corner: bool) -> Heading:
    """The main row's text stands alone if it says enough. Of texts above the names, the lowest counts."""
    own, parts = stack[main], tuple(dict.fromkeys(filter(None, stack)))
    named = [part for part in parts if part == own or not is_unit(part)]
    if is_corner and named:
        return Heading(named[-1], own, parts)
    stands_alone = is_distinct and named[-1:] == [own] and not any(map(_is_incomplete, named))
    return Heading(own if stands_alone else " ".join(named), own, parts)


def headings(lines: list[list[str]], main: int, corner: int) -> list[Heading]:
    """One for each column. `lines` are the header's rows, and `corner` is the table's first column."""
    counts = Counter(lines[main])
    return [
        _heading(list(stack), main, is_distinct=counts[stack[main]] == 1, is_corner=column == corner)
        for column, stack in enumerate(zip(*lines, strict=True))
    ]
