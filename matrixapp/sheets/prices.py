"""A table of dates by shares, applied to a selection."""

from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from matrixapp.sheets.cells import Cell, Lookup, text_of
from matrixapp.sheets.columns import Columns, is_gap
from matrixapp.sheets.dates import read_dates, readings
from matrixapp.sheets.merge import Merged
from matrixapp.sheets.roles import IGNORE, SHARE_PRICE, Guesser, words
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers import Number
from matrixapp.study.schema import Indicator, Move, Object, Shares, Study
from matrixapp.study.shares import PRICE, RETURN, estimate, terms
from matrixapp.study.wording import counted, long_date

LEFT_OUT = 12  # dropped shares that the description names


def are_dates(cells: Sequence[Cell]) -> bool:
    filled = [cell for cell in cells if text_of(cell)]
    return 2 * sum(bool(readings(cell)) for cell in filled) > len(filled) > 1


def _are_words(cells: Sequence[Cell]) -> bool:
    filled = [text_of(cell) for cell in cells if not is_gap(cell)]
    return bool(filled) and not any(letter.isdigit() for text in filled for letter in text)


class PriceGuesser(Guesser):
    """The column of dates takes the place of the names."""

    def __init__(self, study: Study) -> None:
        super().__init__(study)
        self.roles = {IGNORE: "Not used", "name": "Date", SHARE_PRICE: "A share's price"}

    def role(self, header: str) -> str:
        return "name" if words(header) in ("date", "day", "data", "datum") else IGNORE

    def assign(self, headers: dict[int, str], columns: dict[int, Sequence[Cell]]) -> dict[int, str]:
        dated = next((c for c in headers if self.role(headers[c]) or are_dates(columns[c])), None)
        return {
            c: "name" if c == dated else SHARE_PRICE if header and not _are_words(columns[c]) else IGNORE
            for c, header in headers.items()
        }


def _days(columns: Columns, order: str) -> list[tuple[date, int]]:
    """Each date with its place among the table's rows, earliest first."""
    table, column, seen = columns.table, columns.table.column("name") or 0, dict[date, int]()
    for k, (row, day) in enumerate(zip(table.rows, read_dates(columns, column, order), strict=True)):
        if day is None and row not in columns.spoilt:
            columns.fault(row, column, "the date is missing.")
        elif day and (first := seen.setdefault(day, k)) != k and not columns.findings.questions:
            columns.fault(row, column, f"{long_date(day)} is in row {table.rows[first] + 1} too.")
    return sorted(seen.items())


def _histories(columns: Columns) -> dict[str, list[Number | None]]:
    table = columns.table
    priced = [column for column, role in table.roles.items() if role == SHARE_PRICE]
    reader, found = columns.reader(*priced), dict[str, list[Number | None]]()

    def convert(cell: Cell) -> Number | None:
        if is_gap(cell):
            return None
        if (price := reader.read(cell)[0]) < 0:
            raise StudyError(f"{quoted(text_of(cell))} cannot be negative.")
        return price or None  # exchanges print 0 for a day with no price

    for column in priced:
        if table.title(column) in found:
            columns.fault(table.header, column, "another column has the same name.")
        found[table.title(column)] = columns.read(column, convert)
    return found


def merge_prices(base: Study, columns: Columns, order: str, shares: Shares) -> Merged:
    """A share that is dropped but is in the study already may no longer be chosen."""
    days, objects = _days(columns, order), {item.name: item for item in base.objects}
    moves, known = {(move.object, move.to): move for move in base.moves}, Lookup(objects.items())
    merged = Merged(replace(base, shares=shares))
    for title, history in _histories(columns).items():
        name = known.find(title) or title
        old = [moves.get((name, area.name)) or Move(name, area.name) for area in base.areas]
        try:
            figures = estimate([day for day, _ in days], [history[k] for _, k in days])
        except StudyError as error:
            merged.dropped[name] = str(error)
            merged.moves += [replace(move, allowed=False) for move in old if name in objects]
            continue
        item = objects.get(name) or Object(name)
        objects[name] = replace(item, figures=(item.figures or {}) | figures)
        cost, value = terms(shares, figures)
        merged.objects.append(objects[name])
        merged.moves += [replace(move, cost=cost, value=value) for move in old]
    study = merged.study
    study.objects = list(objects.values())
    study.moves = list((moves | {(move.object, move.to): move for move in merged.moves}).values())
    study.indicators = [
        *base.indicators,
        *(Indicator(n) for n in (PRICE, RETURN) if all(n != e.name for e in base.indicators)),
    ]
    if days:
        span = " to ".join(long_date(day) for day in (days[0][0], days[-1][0]))
        columns.findings.notes.append(summary := f"From the prices of {counted(len(days), 'date')}, {span}.")
        reasons = [f"{name} ({reason})" for name, reason in merged.dropped.items()]
        more = f" and {len(reasons) - LEFT_OUT:,} more" * (len(reasons) > LEFT_OUT)
        study.description = (
            base.description or summary + f" Dropped: {'; '.join(reasons[:LEFT_OUT])}{more}." * bool(reasons)
        )
    if not objects and not columns.faults:
        columns.findings.faults.append("No share has enough prices and a positive expected return.")
    return merged
