"""Numbers as people write them in cells. What one cell leaves open is settled from its whole column."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from matrixapp.sheets.cells import Broken, Cell, Findings, Percent, Question, text_of
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers import Number, in_range, plain, tidy
from matrixapp.study.schema import Amount
from matrixapp.study.uncertain import Words, parts_of, typed_amount

MARKS = {"point": ".", "comma": ","}
_CODES = (
    "pln|eur|usd|gbp|chf|czk|huf|sek|nok|dkk|ron|jpy|cny|inr|cad|aud|ghs|brl|zł|zl|kč|ft|"
    "kr|lei|us\\$|r\\$|gh[¢₵]"
)
_CURRENCY = re.compile(rf"(?<![^\W\d_])(?:{_CODES})(?![^\W\d_])\.?|[$¢£¤¥\u20a0-\u20c0]", re.IGNORECASE)
_ALIASES = {"zł": "pln", "zl": "pln", "€": "eur", "£": "gbp", "kč": "czk", "usd": "$", "us$": "$"}
_SIGNED = re.compile(r"([-+]?)\s*([\d.,][\d.,\s'’]*?)(e[-+]?\d{1,3})?\s*(-?)", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class Figure:
    """A written number, as it reads with a decimal point and with a decimal comma. One may be impossible."""

    readings: dict[str, Number]
    percent: bool = False
    currency: str = ""


def _reading(digits: str, mark: str) -> str | None:
    """The digits without grouping and with a decimal point, if they can be read with this decimal mark."""
    whole, _, fraction = digits.partition(mark)
    grouped = r"[1-9]\d{0,2}([.,' ’])\d{3}(\1\d{3})*|[1-9]\d?(,\d\d)+,\d{3}"
    if (whole or fraction) and re.fullmatch(rf"\d*|{grouped}", whole) and re.fullmatch(r"\d*", fraction):
        return f"{re.sub(r'[^0-9]', '', whole) or 0}.{fraction or 0}"
    return None


@lru_cache(maxsize=2**16)
def parse(text: str) -> Figure | None:
    word = re.sub("[−–—‒‐]", "-", unicodedata.normalize("NFKC", text_of(text))).lstrip("'")
    currency = found[0].lower().rstrip(".") if (found := _CURRENCY.search(word)) else ""
    word = _CURRENCY.sub("", word, count=1)
    percent, word = "%" in word, word.replace("%", "", 1).strip()
    if bracketed := word.startswith("(") and word.endswith(")"):
        word = word[1:-1].strip()
    parts = _SIGNED.fullmatch(word.replace("’", "'"))
    if parts is None or bool(parts[1]) + bool(parts[4]) + bracketed > 1:
        return None
    sign = "-" if bracketed or "-" in (parts[1], parts[4]) else ""
    readings = {
        mark: tidy(number)
        for mark in MARKS.values()
        if (digits := _reading(parts[2].strip(), mark))
        and in_range(number := Decimal(sign + digits + (parts[3] or "")))
    }
    return Figure(readings, percent, _ALIASES.get(currency, currency)) if readings else None


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return not isinstance(cell, Broken)
    return parse(cell) is not None or ("±" in cell and all(map(parse, parts_of(cell))))


class NumberReader:
    """Reads the cells of one column, or of columns that hold the same kind of amount."""

    def __init__(
        self, cells: Iterable[Cell], findings: Findings, decimal: str = "", delimiter: str = ""
    ) -> None:
        self.findings, self.delimiter = findings, delimiter
        texts = (
            part
            for cell in dict.fromkeys(cells)
            if isinstance(cell, str) and cell
            for part in (cell, *parts_of(cell))
        )
        self.figures = {text: parse(text) for text in texts}
        figures = [figure for figure in self.figures.values() if figure]
        proven = {mark for figure in figures if len(figure.readings) == 1 for mark in figure.readings}
        self.mark = proven.pop() if len(proven) == 1 else MARKS.get(decimal)
        self.currency = next((figure.currency for figure in figures if figure.currency), "")

    def amount(self, cell: Cell, words: Words) -> Amount:
        """A number, a range or one of the words."""
        if not isinstance(cell, str) or self.figures.get(cell):
            return self.read(cell)[0]
        return typed_amount(text_of(cell), words, lambda part: self.read(part)[0])

    def read(self, cell: Cell) -> tuple[Number, bool]:
        """The number, and whether it is a percentage."""
        if isinstance(cell, Percent):
            return cell.points, True
        if isinstance(cell, Broken):
            raise StudyError(f"{quoted(cell.shown)} {cell.cause}.")
        if not isinstance(cell, str):
            return cell, False
        if (figure := self.figures.get(cell) or parse(cell)) is None:
            raise StudyError(f"{quoted(text_of(cell))} is not a number.")
        if figure.currency not in ("", self.currency):
            raise StudyError(f"{quoted(text_of(cell))} is in another currency than the cells before it.")
        if len(set(figure.readings.values())) == 1:
            return next(iter(figure.readings.values())), figure.percent
        # Where commas divide the cells, a point is a decimal point.
        mark = self.mark or ("." if self.delimiter == "," and "." in cell else None)
        if mark is None:
            answers = {name: plain(figure.readings[each]) for name, each in MARKS.items()}
            self.findings.ask(Question("decimal", f"What does {quoted(text_of(cell))} mean?", answers))
        return figure.readings[mark or "."], figure.percent
