"""Columns that tie the rows of a list together: by naming other rows, or by putting them in groups."""

from matrixapp.sheets.cells import FileQuestion, text_of
from matrixapp.sheets.guessing.casting import (
    Casting,
    holds_texts,
)
from matrixapp.sheets.guessing.clues import strength
from matrixapp.sheets.table.roles import RULES
from matrixapp.sheets.table.table import Column
from matrixapp.sheets.values.references import Directory
from matrixapp.study.errors import quoted


def _is_ticked_in_words(column: Column) -> bool:
    return column.cells.are_ticks and not column.cells.are_figures and column.cells.uniqueness < 1


def _holds_codes(column: Column) -> bool:
    """Short texts that tell the rows apart, whatever their header."""
    cells = column.cells
    return cells.are_texts and cells.uniqueness == cells.fullness == 1 and max(map(len, cells.keys)) <= 12


def _unlikeliness_as_id(column: Column) -> tuple[bool, bool]:
    """A count of the rows has numbers like an id's, but other rows seldom go by it."""
    return not column.heading.meaning.has("id"), not column.heading.title


def _directory(casting: Casting, columns: list[Column], rows: range) -> tuple[Directory, Column | None]:
    """The rows by their names, and by those ids that explain the most cells of the `columns`."""
    name, given = casting.column("name"), casting.column("id")

    def with_ids(key: Column | None) -> Directory:
        places = [column.number for column in (name, key) if column]
        return Directory(
            (text_of(casting.table.sheet.cell(row, c)), str(row)) for row in rows for c in places
        )

    possible = sorted((c for c in casting.free if c.is_id or _holds_codes(c)), key=_unlikeliness_as_id)
    keys = [given] if given else [None, *possible[:3]]

    def explained(option: tuple[Directory, Column | None]) -> float:
        directory, key = option
        return sum(column.cells.share(directory.recognises) for column in columns if column is not key)

    return max(((with_ids(key), key) for key in keys), key=explained)


def _claim(column: Column) -> tuple[float, str]:
    """The kind of rule that its header speaks for most, after how strongly it does."""
    return max((strength(role, column.heading.meaning), role) for role in RULES)


def take_rules(casting: Casting) -> None:
    """Columns whose cells name other rows."""
    claims = {column: _claim(column) for column in casting.free if column.cells.filled}
    claims = {column: claim for column, claim in claims.items() if claim[0] or holds_texts(column)}
    columns = [*claims, *(casting.table.columns[c] for c, role in casting.roles.items() if role in RULES)]
    if not columns:
        return
    is_sure = len(columns) > len(claims) or any(header for header, _ in claims.values())
    directory, key = _directory(casting, columns, casting.table.body if is_sure else casting.table.body[:200])
    for column, (header, role) in claims.items():
        if column is key:
            continue
        naming = column.cells.share(directory.recognises)
        is_claimed = header >= 3 and column.cells.share(directory.nearly_recognises)
        if is_claimed and not _is_ticked_in_words(column):
            casting.give(column, role)
        elif naming >= 0.8 and holds_texts(column) and _names_others(casting, column, key):
            casting.give(column, role if header else "needs")
            if not header:
                _ask_about(casting, column)
    if key and any(map(casting.has, RULES)):
        casting.give(key, "id")


def _names_others(casting: Casting, column: Column, ids: Column | None) -> bool:
    own = [each.cells.keys for each in (casting.column("name"), ids) if each]
    return not any(
        key and key == other for keys in own for key, other in zip(column.cells.keys, keys, strict=True)
    )


def _ask_about(casting: Casting, column: Column) -> None:
    answers = {
        "needs": "those that the row needs",
        "enables": "those that need the row",
        "excludes": "those that it excludes",
    }
    answers[""] = "to leave the column out"
    roles = {role: {column.number: role} for role in answers}
    example = quoted(text_of(column.cells.filled[0]))
    text = f"The cells of {casting.title(column)} name other rows, such as {example}. Which are they?"
    casting.findings.ask(FileQuestion(f"role of {column.number}", text, answers, roles))


def take_groups(casting: Casting) -> None:
    casting.take("one-of", lambda column: column.cells.filled, least=2.5)
    if casting.is_open("one-of"):  # under Excludes, labels that name no row but recur
        labelled = casting.ranked("excludes", lambda c: holds_texts(c) and c.cells.uniqueness < 1, least=3)
        if labelled and not labelled[0].column.cells.are_ticks:
            casting.give(labelled[0].column, "one-of")
    casting.take("group", lambda column: column.cells.filled and not _is_ticked_in_words(column), least=3.5)
