"""A price history, applied to a selection."""

from collections import defaultdict
from datetime import date
from pathlib import PurePath

from msgspec.structs import replace

from matrixapp.sheets.cells import Cell, Lookup, folded, text_of
from matrixapp.sheets.guessing.price_history import quote_of
from matrixapp.sheets.merging.jumps import History, jumps_in, mended, tell_of
from matrixapp.sheets.merging.merged import Merged
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import SHARE_PRICE
from matrixapp.sheets.table.table import Table
from matrixapp.sheets.values.columns import Columns
from matrixapp.sheets.values.dates import read_dates, read_parted_dates
from matrixapp.sheets.values.marks import is_gap, says_nothing
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Indicator, Move, Object, Shares, Study
from matrixapp.study.selection.months import MOST_MEANS, MOST_MONTHS, month_of, without_months
from matrixapp.study.selection.shares import PRICE, RETURN, estimate, terms
from matrixapp.study.wording.results import counted, long_date

LEFT_OUT = 12  # dropped shares that the description names

Prices = dict[date, Number | None]


def _share_names(table: Table, source: str) -> dict[int, str]:
    """What each column's share is called. Among other fields, a header such as Close does not say."""
    priced = table.columns_of(SHARE_PRICE)
    quotes = {number: quote_of(column.heading) for number, column in table.columns.items()}
    unused = {quote.share for c, quote in quotes.items() if quote.rank is not None and not table.roles[c]}
    file_name = PurePath(source).stem if len(priced) == 1 else ""

    def name_of(column: int) -> str:
        share = quotes[column].share
        is_among_fields = share in unused or len(table.header_rows) > 1
        name = share if is_among_fields else table.title(column)
        return name or file_name or table.title(column)

    return {column: name_of(column) for column in priced}


def _dates(columns: Columns, order: str) -> dict[int, list[date | None]]:
    """Each column of dates."""
    table = columns.table
    if table.column("month") is not None:
        return {table.column("name") or 0: read_parted_dates(columns)}
    return {c: read_dates(columns, c, order) for c, role in table.roles.items() if role in ("name", "date")}


def _tickers(columns: Columns, days: list[date | None]) -> list[str | None]:
    """Which share each row is of, if they differ. Sheets with the same dates hold a share each."""
    table = columns.table
    if table.column("ticker") is None and table.sheet.sources:
        sheets: list[str | None] = [table.sheet.source(row)[0] for row in table.rows]
        if len(set(zip(sheets, days, strict=True))) > 1.5 * len(set(days)):
            return sheets
    spellings: dict[str, str] = {}
    return [name and spellings.setdefault(folded(name), name) for name in columns.texts("ticker")]


def _prices(columns: Columns, settings: Settings) -> dict[str, Prices]:
    """Each share's price on each of its dates."""
    table = columns.table
    dates = _dates(columns, settings.dates)
    names = _share_names(table, settings.source)
    ticker_column = table.column("ticker")
    reader = columns.reader(*names, amounts=False)
    tickers = _tickers(columns, dates[min(dates)])
    found: dict[str, Prices] = defaultdict(dict)
    rows: dict[tuple[str, date], int] = {}

    def convert(cell: Cell) -> Number | None:
        if is_gap(cell) or (isinstance(cell, str) and not cell[:1].isdigit() and says_nothing(cell)):
            return None
        if (price := reader.read(cell)[0]) < 0:
            raise StudyError(f"{quoted(text_of(cell))} cannot be negative.")
        return price or None  # exchanges print 0 for a day with no price

    for column, title in names.items():
        if title in found:
            columns.fault(max(table.header, 0), column, "another column has the same name.")
            continue
        dated = max((c for c in dates if c < column), default=min(dates))
        faulty = {row for row, place, _ in columns.faults if place == dated}
        prices = columns.read(column, convert)
        for row, day, ticker, price in zip(table.rows, dates[dated], tickers, prices, strict=True):
            name = title
            if ticker is not None:
                name = ticker if len(names) == 1 else f"{ticker} {title}"
            if ticker is None and ticker_column is not None:
                columns.fault(row, ticker_column, "the share's name is missing.")
            elif day is None and price is not None and row not in faulty:
                columns.fault(row, dated, "the date is missing.")
            elif day and (first := rows.setdefault((name, day), row)) != row:
                if row not in faulty and not columns.findings.questions:
                    columns.fault(row, dated, f"{long_date(day)} is in {table.sheet.line(first)} too.")
            elif day:
                found[name][day] = price
    return found


def _histories(columns: Columns, settings: Settings, merged: Merged) -> tuple[list[date], dict[str, History]]:
    """Every date, earliest first, and each share's price on it."""
    prices = _prices(columns, settings)
    days = sorted({day for each in prices.values() for day in each})
    histories = {name: list(map(own.get, days)) for name, own in prices.items()}
    jumps = {name: list(jumps_in(name, history)) for name, history in histories.items()}
    jumps = {name: own for name, own in jumps.items() if own}
    tell_of([jump for each in jumps.values() for jump in each], days, settings.jumps, columns.findings)
    for name, own in jumps.items():
        if settings.jumps == "mend":
            histories[name] = mended(histories[name], own)
        elif settings.jumps == "drop":
            merged.dropped[name] = "its prices jump"
    return days, histories


def _keeps_months(days: list[date], shares: int, columns: Columns) -> bool:
    """Whether there is room for the monthly means. If not, the account says so."""
    months = len({(day.year, day.month) for day in days})
    if months <= MOST_MONTHS and months * shares <= MOST_MEANS:
        return True
    columns.findings.notes.append(
        f"The monthly means of {counted(shares, 'share')} over {counted(months, 'month')} are too many "
        "to keep. They all count towards the expected returns."
    )
    return False


def _indicators(base: Study, objects: list[Object]) -> list[Indicator]:
    """The study's columns, the two that value a share, and last each month that some share has a mean for."""
    known = {each.name: each for each in base.indicators}
    names = {name for item in objects for name in item.figures or ()}
    others = [each.name for each in base.indicators if not month_of(each.name)]
    wanted = dict.fromkeys([*others, PRICE, RETURN, *sorted(filter(month_of, names))])
    return [known.get(name) or Indicator(name) for name in wanted]


def _description(summary: str, dropped: dict[str, str]) -> str:
    if not dropped:
        return summary
    reasons = [f"{name} ({reason})" for name, reason in dropped.items()]
    more = f" and {len(reasons) - LEFT_OUT:,} more" if len(reasons) > LEFT_OUT else ""
    return f"{summary} Dropped: {'; '.join(reasons[:LEFT_OUT])}{more}."


def merge_prices(base: Study, columns: Columns, settings: Settings) -> Merged:
    """A share that is dropped but is in the study already may no longer be chosen."""
    shares = settings.shares or base.shares or Shares()
    objects = {item.name: item for item in base.objects}
    moves = {(move.object, move.to): move for move in base.moves}
    known = Lookup(objects.items())
    merged = Merged(replace(base, shares=shares))
    days, histories = _histories(columns, settings, merged)
    keeps_months = _keeps_months(days, len(histories), columns)
    for title, history in histories.items():
        name = known.find(title) or title
        old = [moves.get((name, area.name)) or Move(name, area.name) for area in base.areas]
        try:
            if reason := merged.dropped.pop(title, ""):
                raise StudyError(reason)
            figures = estimate(days, history)
        except StudyError as error:
            merged.dropped[name] = str(error)
            merged.moves += [replace(move, allowed=False) for move in old if name in objects and move.allowed]
            continue
        item = objects.get(name) or Object(name)
        if not keeps_months:
            figures = without_months(figures)
        objects[name] = replace(item, figures=without_months(item.figures or {}) | figures)
        cost, value = terms(shares, figures)
        if objects[name] != item:
            merged.objects.append(objects[name])
        for move in old:
            priced = replace(move, cost=cost, value=value)
            if priced != move:
                merged.moves.append(priced)
    study = merged.study
    study.objects = list(objects.values())
    study.moves = list((moves | {(move.object, move.to): move for move in merged.moves}).values())
    study.indicators = _indicators(base, study.objects)
    if days:
        span = " to ".join(long_date(day) for day in (days[0], days[-1]))
        summary = f"From the prices of {counted(len(days), 'date')}, {span}."
        columns.findings.notes.append(summary)
        study.description = base.description or _description(summary, merged.dropped)
    if not objects and not columns.faults and not columns.findings.questions:
        reasons = [f"{name}: {reason}." for name, reason in merged.dropped.items()][:LEFT_OUT]
        columns.findings.faults += ["No share has enough prices and a positive expected return.", *reasons]
    return merged
