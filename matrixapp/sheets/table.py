"""Finding the table on a sheet: its header, its columns, and which rows are data."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import islice, takewhile

from matrixapp.sheets.cells import Cell, Findings, Lookup, Sheet, letters, text_of
from matrixapp.sheets.figures import is_number
from matrixapp.sheets.roles import IGNORE, Guesser, words
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numerals import parse

LOOKED_AT = 60  # non-empty rows in which a header is sought, and from which columns are judged
NO_HEADER = -1
_TOTALS = "(grand |sub ?)?totals?|sum|average|mean|razem|suma|ogolem|lacznie|srednia|gesamt|summe"
_LIKE_TOTAL = re.compile("total|sum|razem|og[oó]|cznie|gesamt", re.IGNORECASE)  # a quick first look
_NOTES = r"(notes?|source|sources|uwag\w+|zrodlo|quelle|prepared|generated|opracowa\w+)\b.*"


@dataclass(frozen=True)
class Skipped:
    row: int
    reason: str
    text: str = ""


@dataclass
class Table:
    sheet: Sheet
    header: int
    headers: dict[int, str]  # of each column that holds anything
    roles: dict[int, str]
    rows: list[int] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)

    def column(self, role: str) -> int | None:
        return next((column for column, each in self.roles.items() if each == role), None)

    def find(self, text: str) -> int:
        """The column with this header, or else with this letter."""
        headers = Lookup((header, column) for column, header in reversed(self.headers.items()))
        by_letter = next((column for column in self.headers if letters(column) == text.upper()), None)
        if (column := headers.exact[found] if (found := headers.find(text)) else by_letter) is None:
            raise StudyError(
                f"There is no column {quoted(text)}. The columns are "
                f"{', '.join(map(self.title, self.headers))}."
            )
        return column

    def cells(self, column: int) -> list[Cell]:
        return [self.sheet.cell(row, column) for row in self.rows]

    def place(self, row: int, column: int) -> str:
        return self.sheet.place(row, column, self.headers.get(column, ""))

    def title(self, column: int) -> str:
        return self.headers[column] or f"Column {letters(column)}"


def _filled(sheet: Sheet, start: int = 0) -> list[int]:
    """The first non-empty rows from `start`."""
    return list(
        islice((k for k in range(start, len(sheet.rows)) if any(map(text_of, sheet.rows[k]))), LOOKED_AT)
    )


def find_header(sheet: Sheet, guesser: Guesser) -> tuple[int, float]:
    """The likeliest header row, and a score by which sheets and templates can be compared."""
    rows, best, top = _filled(sheet), NO_HEADER, 0.0
    for k, row in enumerate(rows[:-1] or rows):
        texts = [text for cell in sheet.rows[row] if (text := text_of(cell))]
        known = {guesser.role(text) for text in texts[:200] if len(text) < 200} - {IGNORE}
        numbers = sum(is_number(text) and not guesser.role(text) for text in texts[:200])
        over_numbers = sum(
            bool(text_of(cell))
            and not is_number(cell)
            and any(is_number(sheet.cell(below, c)) for below in rows[k + 1 : k + 4])
            for c, cell in enumerate(sheet.rows[row][:200])
        )
        # A single cell is a title, unless the table has only that column, or that and unheaded names.
        most = 2 if over_numbers and not text_of(sheet.cell(row, 0)) else 1
        alone = len(texts) == 1 and any(
            sum(map(bool, map(text_of, sheet.rows[r]))) > most for r in rows[k + 1 :]
        )
        score = 3 * len(known) + min(over_numbers, 3) - min(numbers, 2) - k / 20
        if not alone and score > top and (known or not numbers):
            best, top = row, score
    return best, top


def read_table(sheet: Sheet, header: int, guesser: Guesser) -> Table:
    """The columns with their guessed roles. Those beyond an empty column are a side table, unless they are
    needed.
    """
    sample = _filled(sheet, header + 1)
    width = max((len(sheet.rows[row]) for row in [*sample, max(header, 0)]), default=0)
    columns = {c: [sheet.cell(row, c) for row in sample] for c in range(width)}
    headers = {c: text_of(sheet.cell(header, c)) if header != NO_HEADER else "" for c in columns}
    headers = {c: text for c, text in headers.items() if text or any(map(text_of, columns[c]))}
    blocks = [list(takewhile(headers.__contains__, range(c, width))) for c in headers if c - 1 not in headers]
    main = max(
        blocks, key=lambda block: len({guesser.role(headers[c]) for c in block} - {IGNORE}), default=[]
    )

    def depth(block: list[int]) -> list[bool]:
        return [any(text_of(columns[c][k]) for c in block) for k in range(len(sample))]

    # An empty column may also be a mere spacer: then the rows beyond it are the same rows, with no names of
    # their own.
    joined = [
        c
        for block in blocks
        if block is main
        or (
            sum(depth(block)) >= 0.8 * sum(depth(main))
            and not any(guesser.role(headers[c]) == "name" for c in block)
        )
        for c in block
    ]
    order = sorted(joined, key=lambda c: c not in main)
    roles = guesser.assign({c: headers[c] for c in order}, {c: columns[c] for c in order}) if order else {}
    return Table(sheet, header, headers, dict.fromkeys(headers, IGNORE) | roles)


def _is_sum_of(table: Table, row: int, above: list[int], numeric: Collection[int]) -> bool:
    def amount(row: int, column: int) -> float:
        figure = parse(text_of(table.sheet.cell(row, column)))
        return float(min(figure.readings.values())) if figure else 0.0

    return any(
        amount(row, c) and abs(sum(amount(each, c) for each in above) / amount(row, c) - 1) < 1e-3
        for c in numeric
        if len(above) > 1
    )


def pick_rows(
    table: Table, numeric: Collection[int], known: Collection[str], last: int | None, findings: Findings
) -> None:
    """Sort the rows into data and skipped ones. `numeric` columns hold figures; `known` names are never
    skipped.
    """
    sheet, name_column = table.sheet, table.column("name") or 0
    used = [column for column, role in table.roles.items() if role and column != name_column]
    header = (
        [text_of(sheet.cell(table.header, c)) for c in [name_column, *used]]
        if table.header != NO_HEADER
        else []
    )
    filled = [row for row in range(len(sheet.rows)) if any(map(text_of, sheet.rows[row]))]
    reasons: dict[int, str] = {}
    after_gap, previous = set(), table.header
    for row in filled:
        name, others = text_of(sheet.cell(row, name_column)), [text_of(sheet.cell(row, c)) for c in used]
        if row <= table.header or (last is not None and row > last):
            reasons[row] = "above the header" if row <= table.header else "below the last row"
        elif not name and not any(others):
            reasons[row] = "nothing in the columns that are used"
        else:
            after_gap |= {row} if row > previous + 1 else set()
            previous = row
            if [name, *others] == header:
                reasons[row] = "the header again"
            elif name in known:
                pass
            elif numeric and not any(others):
                reasons[row] = "a heading or a note: no figures"
            elif row == table.header + 1 and not name and not any(map(is_number, filter(None, others))):
                reasons[row] = "units"
            elif not all(others) and re.fullmatch(_TOTALS, words(name)):
                reasons[row] = "a total"
    reasons |= _subtotals(table, filled, reasons, numeric, known)
    data = [row for row in filled if row not in reasons]
    # An empty row between all rows sets nothing apart.
    reasons |= _trim_end(table, data, numeric, known, after_gap if 2 * len(after_gap) <= len(data) else set())
    table.rows = data
    ends = filled[-1] if filled else 0
    for row in sorted({*range(ends + 1)} - {*data, table.header}):
        text = " | ".join(filter(None, map(text_of, sheet.rows[row])))
        table.skipped.append(Skipped(row, reasons.get(row, "empty"), text[:80]))
    if sheet.delimiter and table.header != NO_HEADER:
        _check_widths(table, findings)


def _subtotals(
    table: Table,
    filled: list[int],
    skipped: Collection[int],
    numeric: Collection[int],
    known: Collection[str],
) -> dict[int, str]:
    """Rows called a subtotal, or called a total and adding up the rows since the last break."""
    found, run = {}, list[int]()
    for row in filled:
        name = text_of(table.sheet.cell(row, table.column("name") or 0))
        plain = words(name) if row not in skipped and name not in known and _LIKE_TOTAL.search(name) else ""
        if re.match("sub ?total", plain) or (
            re.search(rf"\b({_TOTALS})\b", plain) and _is_sum_of(table, row, run, numeric)
        ):
            found[row] = "a total"
        if row in skipped or row in found:
            run = []
        else:
            run.append(row)
    return found


def _trim_end(
    table: Table, data: list[int], numeric: Collection[int], known: Collection[str], after_gap: set[int]
) -> dict[int, str]:
    """Take totals and notes off the end of `data`, and return the reason for each."""
    sheet, reasons = table.sheet, {}
    used = [column for column, role in table.roles.items() if role]

    def is_prose(row: int) -> bool:
        has_figures = any(is_number(sheet.cell(row, column)) for column in numeric)
        return not has_figures and not all(text_of(sheet.cell(row, column)) for column in used)

    while len(data) > 1 and (name := text_of(sheet.cell(data[-1], table.column("name") or 0))) not in known:
        row, plain = data[-1], words(name)
        like_total = not name or re.fullmatch(rf"({_TOTALS}) .*|.* ({_TOTALS})", plain)
        set_apart = any(
            each in after_gap for each in takewhile(is_prose, islice(reversed(data), len(data) - 1))
        )
        if re.fullmatch(_TOTALS, plain) or (like_total and _is_sum_of(table, row, data[:-1], numeric)):
            reasons[data.pop()] = "a total"
        elif set_apart or (is_prose(row) and (re.fullmatch(_NOTES, plain) or name.startswith(("*", "#")))):
            reasons[data.pop()] = "a note"
        else:
            break
    return reasons


def _check_widths(table: Table, findings: Findings) -> None:
    """In a text file, a cell just past the header's end means that a stray delimiter has shifted the row."""
    sheet = table.sheet
    width = max((column for column, header in table.headers.items() if header), default=-1) + 1
    for row in table.rows if not table.roles.get(width) else ():
        if len(sheet.rows[row]) > len(sheet.rows[table.header]) and (
            extra := text_of(sheet.cell(row, width))
        ):
            findings.faults.append(
                f"{sheet.place(row, width)}: “{extra}” is beyond the header's last column. "
                f"A “{sheet.delimiter}” within a name or a number needs quotes around that cell."
            )
