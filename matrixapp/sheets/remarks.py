"""The account of an import: what was understood, what was left out, and what deserves a look."""

from typing import NamedTuple

from matrixapp.sheets.cells import FileQuestion, Findings, text_of
from matrixapp.sheets.guessing import rows as reasons
from matrixapp.sheets.guessing.casting import Casting, holds_figures
from matrixapp.sheets.guessing.clues import strength
from matrixapp.sheets.merging.kinds import KINDS, OWN, PRICES
from matrixapp.sheets.merging.merged import Merged
from matrixapp.sheets.settings import CHOICES, Settings
from matrixapp.sheets.table.roles import (
    COST_IN_YEAR,
    COST_OF,
    DEADLINE,
    DURATION,
    FIGURE,
    INPUT,
    LATEST,
    NEW_CRITERION,
    OUTPUT,
    RATING_OF,
    RESOURCE,
    SHARE_PRICE,
    START,
    USE_IN_YEAR,
)
from matrixapp.sheets.table.table import Column, Skipped, Table
from matrixapp.study.errors import quoted
from matrixapp.study.schema import Remark
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted

NAMED = 60  # columns or rows in one sentence
KEPT = 20  # lines about skipped rows, and as many about edits, that a study keeps
# What the columns of a role give. A role that is not here has a sentence of its own.
_GIVES = {
    "name": "the names",
    "short_name": "the short names",
    "qualifier": "the second part of each name",
    "cost": "the costs",
    "cost-part": "the costs, added up",
    COST_IN_YEAR: "the costs in each year",
    USE_IN_YEAR: "resources in each year",
    START: "the earliest starts",
    LATEST: "the latest starts",
    DEADLINE: "the deadlines",
    DURATION: "the durations",
    "value": "the values",
    "area": "today's areas",
    "to": "where each move goes",
    "size": "the sizes",
    "group": "the groups",
    "required": "the must-haves",
    "never": "what is never chosen",
    "variant": "the variants",
    "variant_of": "the sets of variants",
    "one-of": "groups of which at most one is chosen",
    "id": "the ids",
    "own": "the own figures",
    "rival": "the rivals' figures",
    "market-now": "the market this year",
    "market-before": "the market last year",
    "ticker": "the shares' names",
    SHARE_PRICE: "the prices",
    RESOURCE: "resources, which can be limited",
    INPUT: "inputs",
    OUTPUT: "outputs",
    FIGURE: "figures for later",
}


class SkippedRows(NamedTuple):
    rows: str  # such as "5" or "7–12"
    reason: str
    text: str
    single: int | None  # the row, if there is one and the user could have it used

    def sentence(self, word: str) -> str:
        noun = word if self.rows.isalnum() else f"{word}s"
        opening = f"Skipped {noun} {self.rows} ({self.reason})"
        return f"{opening}: {self.text}" if self.text else opening


def _runs(skipped: list[Skipped]) -> list[list[Skipped]]:
    """Neighbouring rows that are skipped for the same reason."""
    runs: list[list[Skipped]] = []
    for each in skipped:
        if runs and each.reason == runs[-1][-1].reason and each.row == runs[-1][-1].row + 1:
            runs[-1].append(each)
        else:
            runs.append([each])
    return runs


def _span(table: Table, run: list[Skipped]) -> str:
    first, last = (table.sheet.row_label(each.row) for each in (run[0], run[-1]))
    return first if len(run) == 1 else f"{first}–{last}"


def skipped_rows(table: Table) -> list[SkippedRows]:
    """Each one with its reason. Empty rows share an entry, and so do those of another table."""
    found = []
    shared: dict[str, list[str]] = {}
    for run in _runs(table.skipped):
        reason = run[0].reason
        if not run[0].text:
            shared.setdefault(reason, []).append(_span(table, run))
        elif reason == reasons.FURTHER:
            found.append(SkippedRows(_span(table, run), reason, run[0].text, None))
        else:
            for each in run:
                single = each.row if reason in reasons.DOUBTFUL else None
                found.append(SkippedRows(_span(table, [each]), reason, each.text, single))
    for reason, spans in shared.items():
        found.append(SkippedRows(listing(spans, "and", NAMED), reason, "", None))
    return found


def _titles(table: Table, columns: list[int]) -> str:
    return listing([quoted(table.title(column)) for column in columns], "and", NAMED)


def _opening(casting: Casting, merged: Merged) -> str:
    table, sheet = casting.table, casting.table.sheet
    noun = merged.study.noun
    names = list(dict.fromkeys(sheet.source(row)[0] for row in table.rows))
    where = f"the sheets {listing(list(map(quoted, names)), 'and')}"
    if len(names) == 1:
        first, last = (sheet.row_label(row) for row in (table.rows[0], table.rows[-1]))
        where = f"{sheet.row_word}s {first} to {last}" if first != last else f"{sheet.row_word} {first}"
        if names[0]:
            where += f" of the sheet {quoted(names[0])}"
    kind = f", as {KINDS[casting.template]}" if casting.template else ""
    is_list_of_objects = casting.template != PRICES and table.column("to") is None
    what = f"{counted(len(table.rows), noun.one, noun.many)} from " if is_list_of_objects else ""
    return f"Read {what}{where}{kind}."


def _gives(role: str, casting: Casting) -> str:
    axes = casting.study.axes()
    if role in axes and casting.template == OWN:
        return "the horizontal axis" if role == "x" else "the vertical axis"
    if role in axes:
        return axes[role].name
    if role.startswith(NEW_CRITERION):
        return f"the ratings for {axes[role.removeprefix(NEW_CRITERION)].name}"
    if role.startswith((COST_OF, RATING_OF)):
        return "the costs of moves" if role.startswith(COST_OF) else "ratings"
    if casting.template == PRICES and role in ("name", "month", "day", "date"):
        return "" if casting.table.sheet.turned else "the dates"  # a turned corner heads the shares
    return _GIVES.get(role, "")


def _roles(casting: Casting) -> list[str]:
    """One sentence for the single columns, and one for each set of several."""
    table = casting.table
    given: dict[str, list[int]] = {}
    for column, role in table.roles.items():
        if role and (what := _gives(role, casting)):
            given.setdefault(what, []).append(column)
    parts = {f"{_titles(table, columns)} as {what}": len(columns) for what, columns in given.items()}
    singles = listing([part for part, count in parts.items() if count == 1], "and", NAMED)
    sets = [part for part, count in parts.items() if count > 1]
    sentences = [f"Took {part}." for part in [singles, *sets] if part]
    if table.column("name") is None:
        sentences.append(f"No column holds names, so each is called by its {table.sheet.row_word}.")
    return sentences


def _could_matter(column: Column, kind: str) -> bool:
    """Whether a column that is left out might have changed the plan."""
    said = column.heading.meaning
    is_rule = any(
        strength(role, said) for role in ("needs", "enables", "excludes", "one-of", "required", "never")
    )
    if said.is_just("total", "mean") and kind == "matrix":  # it follows from the others
        return False
    return bool(column.cells.filled) and (holds_figures(column) or column.cells.are_ticks or is_rule)


def _unused_columns(casting: Casting, findings: Findings, settings: Settings) -> None:
    table = casting.table
    unused = [
        c for c in table.columns.values() if not table.roles[c.number] and (c.cells.filled or c.heading.title)
    ]
    is_expected = not settings.guess or casting.template == PRICES
    doubtful = [
        c.number
        for c in unused
        if not (c.aside or is_expected or c.number in casting.chosen) and _could_matter(c, casting.study.kind)
    ]
    plain = [c.number for c in unused if not c.aside and c.number not in doubtful]
    if doubtful:
        verb = "is left out, so it has" if len(doubtful) == 1 else "are left out, so they have"
        findings.doubt(f"{_titles(table, doubtful)} {verb} no effect on the plan.")
    if plain:
        findings.left_out.append(f"{_titles(table, plain)} {'is' if len(plain) == 1 else 'are'} left out.")
    if aside := [column.number for column in unused if column.aside]:
        findings.left_out.append(f"What stands beside the table is left out: {_titles(table, aside)}.")


def _rows(table: Table, rows: list[int]) -> str:
    """Such as "row 3 (“Old roof”)"."""
    sheet, name = table.sheet, table.column("name") or 0

    def label(row: int) -> str:
        return next(filter(None, map(text_of, [sheet.cell(row, name), *sheet.rows[row]])), "")

    named = [f"{sheet.line(row)} ({quoted(label(row))})" for row in rows[: NAMED + 2]]
    return listing([*named, *[""] * (len(rows) - len(named))], "and", NAMED)


def _unseen(table: Table, findings: Findings, settings: Settings) -> None:
    """What a look at the spreadsheet would not show."""
    sheet, used = table.sheet, [column for column, role in table.roles.items() if role]
    if (hidden := sorted(sheet.hidden_rows.intersection(table.rows))) and not settings.hidden:
        text = f"These are hidden in the file, but are used: {_rows(table, hidden)}."
        findings.doubt(FileQuestion("hidden", text, {"skip": "to leave them out"}))
    if hidden := sorted(sheet.hidden_columns.intersection(used)):
        findings.doubt(f"These are hidden in the file, but are used: {_titles(table, hidden)}.")
    rows = set(table.rows) if sheet.borrowed else set()
    if merged := sorted({column for row, column in sheet.borrowed if row in rows and column in used}):
        text = f"A merged cell in {_titles(table, merged)} counts in full for each of its rows."
        is_amount = any(
            table.roles[column].startswith(("cost", "value", "size", RESOURCE)) for column in merged
        )
        if is_amount:
            findings.doubt(text)
        else:
            findings.notes.append(text)
    if sheet.computed:
        findings.notes.append(
            f"{counted(sheet.computed, 'formula')} had no saved result, which was worked out here."
        )
    suspected = table.suspects.keys() & table.rows
    for reason in (reasons.LIKE_TOTALS, reasons.BELOW_TOTAL):
        if suspects := sorted(row for row in suspected if table.suspects[row] == reason):
            findings.doubt(f"These are used, although they {reason}: {_rows(table, suspects)}.")
    for reason in reasons.UNSURE:
        if found := [each.row for each in table.skipped if each.reason == reason]:
            findings.doubt(f"Skipped as {reason}: {_rows(table, found)}.")


def give_account(casting: Casting, merged: Merged, findings: Findings, settings: Settings) -> None:
    """Completes the findings with what was read and what was not."""
    findings.notes[:0] = [_opening(casting, merged), *_roles(casting)]
    for key, choice in CHOICES.items():
        if key != "jumps" and (answer := getattr(settings, key)):
            findings.notes.append(f"{choice.label}, as you said: {choice.answers[answer]}.")
    _unused_columns(casting, findings, settings)
    _unseen(casting.table, findings, settings)


def _dropped(merged: Merged) -> list[str]:
    return [f"Dropped {name}: {reason}." for name, reason in merged.dropped.items()]


def omissions(table: Table, merged: Merged) -> list[str]:
    """The shares that were dropped and the rows that were skipped."""
    return _dropped(merged) + [each.sentence(table.sheet.row_word) for each in skipped_rows(table)]


def _first(lines: list[str]) -> list[str]:
    if len(lines) <= KEPT:
        return lines
    return [*lines[:KEPT], f"And {len(lines) - KEPT:,} more."]


def keep_account(table: Table, merged: Merged, findings: Findings, source: str) -> None:
    """It takes the place of the account of an earlier file of the same name."""
    skipped = [each for each in skipped_rows(table) if each.reason != reasons.EMPTY]
    study, word = merged.study, table.sheet.row_word
    edits = [*findings.edits, *(each.sentence(word) for each in skipped if each.reason == reasons.BY_CHOICE)]
    lines = [
        *_dropped(merged),
        *(each.sentence(word) for each in skipped if each.reason != reasons.BY_CHOICE),
    ]
    checked = {each.text for each in study.account if each.kind == "checked" and each.source == source}
    study.account = [
        *(each for each in study.account if each.source != source or (not source and each.kind == "check")),
        *(Remark(text, "read", source) for text in findings.notes),
        *(
            Remark(each.text, "checked" if each.text in checked else "check", source)
            for each in findings.doubts
        ),
        *(Remark(text, "left-out", source) for text in [*findings.left_out, *_first(lines)]),
        *(Remark(text, "edited", source) for text in _first(edits)),
    ]
