"""What a table says besides its figures: its currency, its number style, what its rows are, and a budget."""

from itertools import pairwise
from typing import Any, cast

from matrixapp.sheets.cells import text_of
from matrixapp.sheets.guessing.labels import is_budget
from matrixapp.sheets.languages.vocabulary import languages, words
from matrixapp.sheets.table.roles import RESOURCE, SHARE_PRICE
from matrixapp.sheets.table.table import Table
from matrixapp.sheets.values.columns import Columns
from matrixapp.sheets.values.numbers import is_number
from matrixapp.study.errors import quoted
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.numerals import parse
from matrixapp.study.numbers.styles import POINT, style
from matrixapp.study.schema import Noun, Study


def _currency_of(columns: Columns, column: int) -> str:
    return columns.table.columns[column].heading.currency or columns.currencies.get(column, "")


def _currency(columns: Columns) -> tuple[str, str]:
    """That of the costs, or else of the other amounts; and the header of the column that shows it."""
    table = columns.table
    for kinds in (("cost",), (SHARE_PRICE, "value", "size")):
        for column in (column for column, role in table.roles.items() if role.startswith(kinds)):
            if found := _currency_of(columns, column):
                return found, table.title(column)
    return "", ""


def _noun(table: Table) -> Noun | None:
    column = table.column("name")
    title = "" if column is None else words(table.title(column)).removesuffix(" name")
    nouns = (Noun(*pair) for language in languages() for pair in language.nouns.items())
    return next((noun for noun in nouns if title in (noun.one, noun.many)), None)


def take_trappings(study: Study, columns: Columns, *, is_new: bool) -> None:
    """A study that exists keeps the settings that it has."""
    currency, title = _currency(columns)
    findings = columns.findings
    if currency and not study.currency:
        study.currency = currency
        findings.notes.append(f"The currency is {currency}, as in {quoted(title)}.")
    elif currency and currency != study.currency:
        findings.doubt(
            f"{quoted(title)} is in {currency}, but the study is in {study.currency}. Nothing is converted."
        )
    if (column := columns.table.column("value")) is not None:
        own = _currency_of(columns, column)
        if own and own != currency:
            text = f"{quoted(columns.table.title(column))} is in {own}, but {quoted(title)} is in {currency}."
            findings.doubt(f"{text} Nothing is converted.")
    if is_new:
        study.noun = _noun(columns.table) or study.noun
        found = columns.conventions.shown or columns.decimal or columns.conventions.assumed
        study.number_style = cast(Any, found or None)


def stated_limit(table: Table, resource: str = "") -> Number | None:
    """The budget or a resource's limit, from a row such as "Available" outside the data.

    It stands in its own column. A budget may also be the one figure beside its label.
    """
    role = RESOURCE if resource else "cost"
    own = [c for c in table.columns_of(role) if not resource or table.title(c) == resource]
    for row in (each.row for each in table.skipped[:200] if each.text and each.row not in table.budget_rows):
        cells = [cell for cell in table.sheet.rows[row] if text_of(cell)]
        labelled = ((label, figure) for label, figure in pairwise(cells) if isinstance(label, str))
        if beside := [figure for label, figure in labelled if is_number(figure) and is_budget(label)]:
            is_aligned = row in table.body and sum(map(is_number, cells)) > 1
            figures = [table.sheet.cell(row, c) for c in own] if is_aligned else beside * (not resource)
            if figures and (numeral := parse(text_of(figures[0]))):
                return numeral.read(style.get() if isinstance(figures[0], str) else POINT)
    return None
