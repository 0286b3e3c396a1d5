"""A table as a price history: a column for each share, or a row for each share and date."""

import re
from collections import defaultdict
from typing import NamedTuple

from matrixapp.sheets.guessing.casting import Casting, Test, holds_texts
from matrixapp.sheets.languages.vocabulary import Meaning
from matrixapp.sheets.table.headings import Heading, is_unit, meaning_of_header
from matrixapp.sheets.table.roles import SHARE_PRICE
from matrixapp.sheets.table.table import Column
from matrixapp.sheets.values.days import readings

_FIELDS = ("close", "adjusted", "price", "quote", "low", "high")
_ISIN = re.compile(r"[a-z]{2}\w{9}\d")
_BESIDE = frozenset({*_FIELDS, "filler", "ticker", "share"})


class Quote(NamedTuple):
    """What a header such as "ACME Close" says: of which share, and how good a price it is."""

    share: str
    rank: int | None  # None if it names no field; 0 for one such as the volume, which is no price


def _rank(said: Meaning) -> int | None:
    if not said.has(*_FIELDS) or said.besides(_BESIDE):
        return None
    if said.has("quote", "low", "high"):
        return 0
    for concept, rank in (("adjusted", 4), ("latest", 2), ("close", 3)):
        if said.has(concept):
            return rank
    return 1


def quote_of(heading: Heading) -> Quote:
    parts = [part for part in heading.parts if not is_unit(part)]
    if len(parts) == 1 and _rank(heading.meaning) is None:  # the share and the field in one cell
        parts = re.findall(r"[^\s._:()'\",/]+", parts[0])
    fields = [part for part in parts if _rank(meaning_of_header(part)) is not None]
    share = " ".join(part for part in parts if part not in fields and not is_unit(part))
    return Quote(share, _rank(meaning_of_header(" ".join(fields))) if fields else None)


def _holds_dates(column: Column) -> bool:
    is_headed = column.heading.meaning.has("date", "month", "year") or column.heading.context.has("date")
    return column.cells.are_dates or (is_headed and column.cells.share(readings) > 0.5)


def _holds_serials(column: Column) -> bool:
    """Dates as a spreadsheet counts them, from 1954 to 2064."""
    return column.heading.meaning.has("date") and column.cells.lie_within(20_000, 60_000)


def _holds_prices(column: Column) -> bool:
    """A column with no figure yet is a share too, which is then dropped with its reason."""
    has_digits = any(letter.isdigit() for key in column.cells.keys for letter in key)
    is_id = column.is_id and (column.cells.are_whole or not column.cells.are_figures)
    return bool(column.heading.title) and (has_digits or not column.cells.filled) and not is_id


def _holds_returns(column: Column) -> bool:
    """By its header and its cells, since a fund may be called Growth."""
    cells = column.cells
    are_rates = cells.are_percentages or cells.lie_within(-1, 0.5) or min(cells.numbers, default=0) < 0
    return are_rates and column.heading.meaning.has("return", "growth", "rate")


class PriceCasting(Casting):
    def cast(self) -> None:
        self._dates()
        dated = self.column("name")
        if dated and dated.cells.uniqueness < 1 and not self.has("month"):
            self._ticker(lambda column: column.cells.are_texts or column.heading.meaning.has("ticker", "id"))
        else:
            self._ticker(lambda c: _names_shares(c) and len(set(c.cells.keys)) < 30)
        if not self.has(SHARE_PRICE) or not self.has("ticker"):
            others = [c for c in self.free if not _is_calendar(c) and not _holds_returns(c)]
            self._prices(list(filter(_holds_prices, others)))
        self.is_complete = dated is not None and self.has(SHARE_PRICE)
        is_list = any(holds_texts(c) and c.cells.uniqueness == c.cells.fullness == 1 for c in self.free)
        has_dates = dated is not None and (
            dated.cells.are_dates or self.has("month") or _holds_serials(dated)
        )
        if not self.is_complete:
            self.fit = 0
        elif not has_dates:
            self.fit = 3
        else:
            self.fit = 7 if is_list else 15
        self.name_fit = 0 if dated is None else 8

    def _dates(self) -> None:
        found = [column for column in self.free if _holds_dates(column)]
        found.sort(key=lambda column: not column.cells.are_dates)
        headed = [column for column in self.free if column.heading.meaning.is_just("date")]
        if not self.has("name") and (found or headed):
            self.give((found or headed)[0], "name")
        if (dated := self.column("name")) is None:
            return
        if dated.cells.are_years:
            for part in ("month", "day"):
                parts = [column for column in self.free if column.heading.meaning.has(part)]
                if parts and self.is_open(part):
                    self.give(parts[0], part)
        for column in self.free:
            if column.cells.are_dates and column.heading.own == dated.heading.own:
                self.give(column, "date")

    def _ticker(self, test: Test) -> None:
        def merit(column: Column) -> tuple[int, bool, bool]:
            is_readable = not _ISIN.fullmatch(column.cells.keys[0])
            return len(set(column.cells.keys)), is_readable, column.heading.meaning.has("ticker")

        full = (c for c in self.free if c.cells.fullness > 0.9 and not c.heading.meaning.has("remark"))
        found = [c for c in full if test(c) and (not c.cells.are_figures or c.cells.uniqueness < 1)]
        if found and self.is_open("ticker"):
            self.give(max(found, key=merit), "ticker")

    def _prices(self, columns: list[Column]) -> None:
        """Of each share's columns, its closing price."""
        by_share: dict[str, list[tuple[int | None, Column]]] = defaultdict(list)
        for column in columns:
            share, rank = quote_of(column.heading)
            by_share["" if self.has("ticker") else share].append((rank, column))
        has_fields = any(map(_are_fields, by_share.values()))
        for share, quotes in by_share.items():
            rank, best = max(quotes, key=lambda quote: 0.5 if quote[0] is None else quote[0])
            if self.has("ticker") and not rank:
                self._only_one([column for rank, column in quotes if rank is None])
            elif rank and (has_fields or not share):
                twins = [c for each, c in quotes if each == rank and c.heading.own == best.heading.own]
                for column in twins:
                    self.give(column, SHARE_PRICE)
            elif not has_fields or "" not in by_share:
                for rank, column in quotes:  # LOW and OPEN may be shares, but Volume is none
                    may_be_share = share or re.fullmatch("[A-Z]{1,4}", column.heading.title)
                    if rank != 0 or (may_be_share and not has_fields):
                        self.give(column, SHARE_PRICE)

    def _only_one(self, columns: list[Column]) -> None:
        if columns := [column for column in columns if column.cells.are_figures]:
            self.give(columns[0], SHARE_PRICE)
        if len(columns) > 1:
            self.findings.ask(self.choice(SHARE_PRICE, "Which column holds the price?", columns))


def _are_fields(quotes: list[tuple[int | None, Column]]) -> bool:
    """Whether one share has several columns, with a price among them."""
    return len(quotes) > 1 and any(rank for rank, _ in quotes)


def _names_shares(column: Column) -> bool:
    said = column.heading.meaning
    return said.has("ticker") or (said.has("name") and len(set(column.cells.keys)) == 1)


def _is_calendar(column: Column) -> bool:
    return column.cells.are_dates or column.heading.meaning.is_just("year", "month", "day", "date", "weekday")
