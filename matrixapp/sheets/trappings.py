"""What a table says besides its figures: its currency, its number style, what its rows are, and a budget."""

from itertools import pairwise
from typing import Any, cast

from matrixapp.sheets.cells import text_of
from matrixapp.sheets.columns import Columns
from matrixapp.sheets.figures import is_number
from matrixapp.sheets.guessing.labels import is_budget
from matrixapp.sheets.roles import SHARE_PRICE
from matrixapp.sheets.table import Table
from matrixapp.sheets.vocabulary import languages, words
from matrixapp.study.errors import quoted
from matrixapp.study.schema import Noun, Study


def _currency(columns: Columns) -> tuple[str, str]:
    """That of the costs, or else of the other amounts; and the header of the column that shows it."""
    table = columns.table
    for kinds in (("cost",), (SHARE_PRICE, "value", "size")):
        for column in (column for column, role in table.roles.items() if role.startswith(kinds)):
            if found := table.columns[column].heading.currency or columns.currencies.get(column):
                return found, table.title(column)
    return "", ""


def _noun(table: Table) -> Noun | None:
    column = table.column("name")
    title = "" if column is None else words(table.title(column)).removesuffix(" name")
    nouns = (Noun(*pair) for language in languages() for pair in language.nouns.items())
    return next((noun for noun in nouns if title in (noun.one, noun.many)), None)


def take_trappings(study: Study, columns: Columns, *, is_new: bool) -> None:
    """A study that exists keeps the settings that it has."""
    (currency, title), findings = _currency(columns), columns.findings
    if currency and not study.currency:
        study.currency = currency
        findings.notes.append(f"The currency is {currency}, as in {quoted(title)}.")
    elif currency and currency != study.currency:
        findings.doubt(
            f"{quoted(title)} is in {currency}, but the study is in {study.currency}. Nothing is converted."
        )
    if (column := columns.table.column("value")) is not None:
        own = columns.table.columns[column].heading.currency or columns.currencies.get(column)
        if own and own != currency:
            text = f"{quoted(columns.table.title(column))} is in {own}, but {quoted(title)} is in {currency}."
            findings.doubt(f"{text} Nothing is converted.")
    if is_new:
        study.noun = _noun(columns.table) or study.noun
        style = columns.conventions.shown or columns.decimal or columns.conventions.assumed
        study.number_style = cast(Any, style or None)


def stated_budget(table: Table) -> str:
    """The figure beside a cell such as "Budget" outside the table's data, as it is written."""
    for row in (each.row for each in table.skipped[:200] if each.text):
        cells = [cell for cell in table.sheet.rows[row] if text_of(cell)]
        for label, figure in pairwise(cells):
            if isinstance(label, str) and is_budget(label) and is_number(figure):
                return text_of(figure)
    return ""
