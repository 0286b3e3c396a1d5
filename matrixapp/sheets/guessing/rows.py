"""Which of a table's rows are data, and why each other one is skipped."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from math import isclose
from statistics import fmean, median

from matrixapp.sheets.cells import Cell, Findings, text_of
from matrixapp.sheets.guessing import labels
from matrixapp.sheets.guessing.blocks import LOOKED_AT
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import NEW_CRITERION, YEARLY
from matrixapp.sheets.table.table import NO_HEADER, Skipped, Table
from matrixapp.sheets.values.numbers import is_number, rough_number

# Why a row is skipped.
EMPTY = "empty"
ABOVE = "above the header"
BY_CHOICE = "skipped as you asked"
HIDDEN = "hidden"
TOTAL = "a total"
STATISTIC = "a mean or the like"
UNLABELLED = "the sum of the other rows"
HEADING = "a heading or a note: no figures"
APART = "set apart, with figures missing"
FURTHER = "another table"
BELOW_MEAN = "standing below the mean"
NUMBERING = "the columns' numbers"
WEIGHTS = "weights"
BUDGET = "a budget"
NOTE = "a note"
UNSURE = (APART, UNLABELLED, BELOW_MEAN)  # it deserves a look
DOUBTFUL = (*UNSURE, TOTAL, STATISTIC, NUMBERING, WEIGHTS, BUDGET, NOTE, BY_CHOICE)  # it might be data
LIKE_TOTALS, BELOW_TOTAL = "look like totals", "stand below the total"  # why a row that is used is suspect
EDGE = 12  # rows at either end in which means and the like are sought
CHECKED = 50  # so many rows may seem totals and be none, before the names are taken to be like that


class _Sorter:
    """`numeric` columns hold figures. `kept` rows and `known` names are data, whatever they seem."""

    def __init__(
        self, table: Table, numeric: Sequence[int], known: Collection[str], kept: Collection[int]
    ) -> None:
        self.table = table
        self.sheet = table.sheet
        self.numeric = numeric
        self.known = known
        self.kept = kept
        self.name = table.column("name")
        self.used = [column for column, role in table.roles.items() if role and column != self.name]
        self.reasons: dict[int, str] = {}
        self.yearly = [column for column in numeric if table.roles[column] in YEARLY]
        self.needed = [column for column in numeric if column not in self.yearly]

    def name_of(self, row: int) -> str:
        return "" if self.name is None else text_of(self.sheet.cell(row, self.name))

    def label(self, row: int) -> str:
        """A total's label may stand in a column before the names."""
        texts = (text_of(cell) for cell in self.sheet.rows[row] if not is_number(cell))
        return self.name_of(row) or next(filter(None, texts), "")

    def is_certain(self, row: int) -> bool:
        return row in self.kept or self.name_of(row) in self.known

    def has(self, row: int, column: int) -> bool:
        return bool(text_of(self.sheet.cell(row, column))) and (row, column) not in self.sheet.borrowed

    def is_complete(self, row: int) -> bool:
        """A project need not have an amount in every year."""
        if self.yearly and not any(text_of(self.sheet.cell(row, column)) for column in self.yearly):
            return False
        return all(text_of(self.sheet.cell(row, column)) for column in self.needed)

    def _is_budget(self, row: int) -> bool:
        """Under years alone, a row of budgets is as full as any other."""
        label = self.label(row)
        is_plain = bool(self.yearly) and meaning(label).is_just("budget", "limit", "total", "running", "high")
        return labels.is_budget(label) and (is_plain or not self.is_complete(row))

    def has_only_figures(self, row: int) -> bool:
        return all(is_number(cell) or not text_of(cell) for cell in self.cells(row))

    def cells(self, row: int) -> list[Cell]:
        return [self.sheet.cell(row, column) for column in self.numeric]

    def no_data(self, row: int, header: list[str]) -> str:
        """Why the row holds no data, whatever the rows around it."""
        if self.numeric and (row, self.numeric[0]) not in self.sheet.borrowed:
            first = self.sheet.cell(row, self.numeric[0])
            is_figure = not isinstance(first, str) or first[:1].isdigit()
            if is_figure and not (header and header[self.numeric[0]][:1].isdigit()):
                return ""  # as for nearly every row
        has_others = any(self.has(row, column) for column in self.used)
        if not has_others and (self.name is None or not self.has(row, self.name)):
            return "nothing in the columns that are used"
        if self._is_header(row, header):
            return "the header again"
        is_rule = all(not text_of(cell).strip("-=:_ <>≤≥") for cell in self.sheet.rows[row])
        has_figures = any(text_of(self.sheet.cell(row, c)) for c in self.used if self.table.roles[c] != "id")
        return HEADING if is_rule or (self.numeric and not has_figures and not self.is_certain(row)) else ""

    def _is_header(self, row: int, header: list[str]) -> bool:
        columns = self.used if self.name is None else [self.name, *self.used]
        return bool(header) and all(text_of(self.sheet.cell(row, c)) == header[c] for c in columns)

    def agreement(
        self,
        row: int,
        others: Sequence[int],
        summary: Callable[[list[float]], float],
        among: Sequence[int] | None = None,
    ) -> int:
        """In how many columns the row's figure is that summary of the others'."""

        def agrees(column: int) -> bool:
            own = rough_number(self.sheet.cell(row, column))
            figures = (rough_number(self.sheet.cell(other, column)) for other in others)
            given = [figure for figure in figures if figure is not None]
            return bool(own) and len(given) > 1 and isclose(summary(given), own or 0, rel_tol=1e-3)

        return sum(map(agrees, self.numeric if among is None else among))

    def _adds_up(self, row: int, others: Sequence[int]) -> bool:
        """In a row as full as any other, one sum that agrees may be chance. Positions are not added up."""
        amounts = [c for c in self.numeric if self.table.roles[c] not in ("x", "y")] or self.numeric
        agreeing = self.agreement(row, others, sum, amounts)
        is_sure = labels.is_total(self.label(row)) or not self.is_complete(row) or agreeing == len(amounts)
        if agreeing and not is_sure:
            self.table.suspects[row] = LIKE_TOTALS
        return bool(agreeing) and is_sure

    def _within(self, row: int, run: list[int]) -> str:
        """Whether the row sums up the `run` of rows since the last break, or says so and lacks figures."""
        label = self.label(row)
        said = meaning(label)
        if said.has("subtotal") or (labels.is_summary(label) and not self.is_complete(row)):
            return STATISTIC if said.has("mean") else TOTAL
        if (said.has(*labels.SUMS) or not label) and self._adds_up(row, run):
            return TOTAL
        return STATISTIC if labels.is_mean(label) and self.agreement(row, run, fmean) else ""

    def totals(self, rows: list[int]) -> None:
        """Totals and means anywhere in the table."""
        hint = labels.hint_of_summary()
        run: list[int] = []  # the rows of data since the last one that was not
        mistaken = 0
        for row in rows:
            label = "" if row in self.reasons else self.label(row)
            is_hinted = hint.search(label.lower()) if label else self.name is not None
            if is_hinted and row not in self.reasons and not self.is_certain(row):
                is_checked = mistaken < CHECKED or labels.is_summary(label)
                if reason := self._within(row, run if is_checked else []):
                    self.reasons[row] = reason
                elif len(run) > CHECKED:
                    mistaken += 1
            if row in self.reasons:
                run = []
            else:
                run.append(row)

    def _summary(self, row: int, others: list[int], *, follows: bool) -> str:
        """`follows` says that the next row outwards is a summary too."""
        label = self.label(row)
        if labels.is_summary(label):
            may_be_name = meaning(label).has("thing") and self.is_complete(row)  # "Total Bank"
            if not may_be_name or any(self.agreement(row, others, each) for each in (sum, fmean)):
                return STATISTIC if labels.is_mean(label) else TOTAL
        elif labels.is_statistic(label):  # Max may be someone's name, and High a variant's
            is_sure = meaning(label).has("statistic") and (len(label) > 5 or not label.isascii())
            agreeing = max(self.agreement(row, others, each) for each in (min, max, median, len))
            return STATISTIC if is_sure or agreeing >= max(1, len(self.numeric) / (1 + follows)) else ""
        elif not self.name_of(row) or meaning(label).has(*labels.SUMS):
            return TOTAL if self.name is not None and self.agreement(row, others, sum) else ""
        return ""

    def _unlabelled(self, row: int, others: list[int]) -> str:
        """A sum in every column is a total, whatever its name. But a few round figures add up by chance."""
        if len(others) < 3 or len(self.numeric) < 2 or len(others) > 5000:
            return ""
        if self.agreement(row, others, sum) < len(self.numeric):
            return ""
        figures = (rough_number(self.sheet.cell(r, column)) or 0 for r in others for column in self.numeric)
        if len(others) == 3 and all(figure % 5 == 0 for figure in figures):
            self.table.suspects[row] = LIKE_TOTALS
            return ""
        return UNLABELLED

    def _ending(self, row: int, others: list[int], *, follows: bool) -> str:
        label = self.label(row)
        if reason := self._summary(row, others, follows=follows):
            return reason
        if self._is_budget(row):
            return BUDGET
        has_figures = any(map(is_number, self.cells(row)))
        if not has_figures and self.numeric and meaning(label).is_just("remark"):
            return NOTE
        if not has_figures and not all(self.has(row, column) for column in self.used):
            first_word = label.split()[0] if label else ""
            is_note = meaning(first_word).has("source") or label.startswith(("*", "#"))
            return NOTE if is_note else ""
        return self._unlabelled(row, others)

    def _plain(self, data: list[int]) -> list[int]:
        """Without the rows at the end that may be summaries, which would spoil a summary of the rest."""
        return data[:-EDGE] + [row for row in data[-EDGE:] if not labels.is_statistic(self.label(row))]

    def _apart(self, data: list[int], gaps: set[int]) -> list[int]:
        """The rows after the last gap, if each lacks a figure that all rows before it have."""
        start = next((k for k in reversed(range(1, len(data))) if data[k] in gaps), 0)
        tail, head = data[start:], data[:start][:LOOKED_AT]
        if not start or any(map(self.is_certain, tail)):
            return []
        head = list(filter(self.has_only_figures, head)) or head
        columns = list(self.needed or self.numeric or self.used)
        if self.name is not None:
            columns.append(self.name)

        def is_full(rows: list[int], column: int) -> bool:
            return all(text_of(self.sheet.cell(row, column)) for row in rows)

        def lacks_any(row: int, columns: list[int]) -> bool:
            return not all(text_of(self.sheet.cell(row, column)) for column in columns)

        usual = [column for column in columns if is_full(head, column)]
        lacking = (lacks_any(row, usual) for row in tail)
        is_data = self.numeric and all(self.is_complete(row) and self.has_only_figures(row) for row in tail)
        return tail if all(lacking) and not is_data else []

    def _numbers_the_columns(self, row: int) -> bool:
        """Official tables have 1, 2, 3… below the header, even above a column of words."""
        columns = self.table.own_columns
        counts = [text_of(self.sheet.cell(row, c.number)) for c in columns]
        is_count = counts == [str(k) for k in range(1, len(columns) + 1)]
        return is_count and len(columns) > 2 and any(c.cells.are_texts for c in columns)

    def _after_the_summary(self, data: list[int]) -> None:
        """A few rows below a table's one mean are no data. One below its total may have been added later."""
        for kind in (STATISTIC, TOTAL):
            found = [row for row, why in self.reasons.items() if why == kind]
            found = [row for row in found if labels.is_summary(self.label(row))]
            if len(found) != 1:
                continue
            before = bisect_left(data, found[0])
            if len(data) - before >= min(before, EDGE):
                continue
            after = [row for row in data[before:] if not self.is_certain(row)]
            if kind == STATISTIC:
                self.reasons |= dict.fromkeys(after, BELOW_MEAN)
                data[before:] = [row for row in data[before:] if row not in after]
            else:
                self.table.suspects |= dict.fromkeys(after, BELOW_TOTAL)

    def trim(self, data: list[int], gaps: set[int]) -> None:
        """Take summaries and notes off both ends of `data`."""
        follows = False
        while len(data) > 1 and not self.is_certain(row := data[-1]):
            if reason := self._ending(row, self._plain(data[:-1]), follows=follows):
                self.reasons[data.pop()] = reason
                follows = reason == STATISTIC
            elif apart := self._apart(data, gaps):
                has_figures = any(is_number(self.sheet.cell(r, c)) for r in apart for c in self.numeric)
                self.reasons |= dict.fromkeys(apart, APART if has_figures else NOTE)
                del data[-len(apart) :]
            else:
                break
        self._after_the_summary(data)
        if len(data) > 1 and self._numbers_the_columns(data[0]) and not self.is_certain(data[0]):
            self.reasons[data.pop(0)] = NUMBERING
        if len(data) > 1 and self.yearly and self._is_budget(data[0]) and not self.is_certain(data[0]):
            self.reasons[data.pop(0)] = BUDGET
        while len(data) > 2 and not self.is_certain(row := data[0]) and self.label(row):
            others = data[1:]
            if not (reason := self._summary(row, others, follows=False) or self._unlabelled(row, others)):
                break
            self.reasons[data.pop(0)] = reason


def _gaps(rows: list[int]) -> set[int]:
    """The rows after an empty one. An empty row between all rows sets nothing apart."""
    gaps = {row for before, row in pairwise(rows) if row > before + 1}
    return gaps if 2 * len(gaps) <= len(rows) else set()


def _outside(table: Table, row: int, settings: Settings) -> str:
    """Why the row is no part of the table's data, if that is so whatever it holds."""
    if row < table.body.start:
        return ABOVE
    if settings.last_row is not None and row >= settings.last_row:
        return "below the last row"
    return FURTHER if row >= table.body.stop else ""


def _list_skipped(table: Table, reasons: dict[int, str]) -> None:
    """Every row that is not read, down to the sheet's last filled one."""
    sheet = table.sheet
    read = {*table.rows, *table.header_rows}
    if table.weights is not None and any(role.startswith(NEW_CRITERION) for role in table.roles.values()):
        read.add(table.weights)
    for row in range(sheet.filled[-1] + 1 if sheet.filled else 0):
        if row not in read:
            text = " | ".join(filter(None, map(text_of, sheet.rows[row])))
            table.skipped.append(Skipped(row, reasons.get(row, EMPTY), text[:80]))


def pick_rows(table: Table, numeric: Sequence[int], known: Collection[str], settings: Settings) -> None:
    sheet, filled = table.sheet, table.sheet.filled
    kept = settings.rows_of(sheet, settings.keep_rows)
    unwanted = settings.rows_of(sheet, settings.skip_rows)
    sorter = _Sorter(table, numeric, known, kept)
    if table.weights is not None and sorter.is_certain(table.weights):
        table.weights = None
    last = min(table.body.stop, len(sheet.rows) if settings.last_row is None else settings.last_row)
    start = bisect_left(filled, table.body.start)
    stop = bisect_left(filled, max(last, table.body.start))
    body = filled[start:stop]

    # Rows that are skipped whatever they hold.
    reasons = sorter.reasons
    for row in [*filled[:start], *filled[stop:]]:
        reasons[row] = _outside(table, row, settings)
    if table.weights is not None:
        reasons[table.weights] = WEIGHTS
    if settings.hidden == "skip":
        reasons |= dict.fromkeys(sheet.hidden_rows.intersection(filled), HIDDEN)
    reasons |= dict.fromkeys(unwanted, BY_CHOICE)

    # Rows that are skipped for what they hold.
    width = max(table.columns, default=0) + 1
    header = [text_of(sheet.cell(table.header, c)) for c in range(width)] if table.header != NO_HEADER else []
    for row in body:
        if row not in reasons and (why := sorter.no_data(row, header)):
            reasons[row] = why
    sorter.totals(body)
    table.rows = [row for row in body if row not in reasons]
    sorter.trim(table.rows, _gaps([row for row in body if reasons.get(row) != HEADING]))
    _list_skipped(table, reasons)


def check_widths(table: Table, findings: Findings) -> None:
    """In a text file, a cell just past the header's end means that a stray delimiter has shifted the row."""
    sheet = table.sheet
    if not sheet.delimiter or sheet.turned or table.header == NO_HEADER:
        return
    width = max((column for column, header in table.headers.items() if header), default=-1) + 1
    most = max(len(sheet.rows[row]) for row in table.header_rows)
    if table.roles.get(width):
        return
    for row in table.rows:
        if len(sheet.rows[row]) > most and (extra := text_of(sheet.cell(row, width))):
            findings.faults.append(
                f"{sheet.place(row, width)}: “{extra}” is beyond the header's last column. "
                f"A “{sheet.delimiter}” within a name or a number needs quotes around that cell."
            )
