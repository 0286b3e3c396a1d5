"""Columns divided by spaces, where a name may hold spaces too."""

import re
from itertools import pairwise

from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.numerals import parse

_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')

Rows = list[list[str]]


def _by_words(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def _by_wide_gaps(line: str) -> list[str]:
    return [cell.strip('"') for cell in re.split(r"\s{2,}|\t", line.strip()) if cell]


def _holds_several_figures(cell: str) -> bool:
    return " " in cell and not parse(cell) and all(map(parse, cell.split()))


def _is_aligned(rows: Rows, first: int) -> bool:
    """Whether wide gaps alone divide every row of figures alike."""
    widths = {len(row) for row in rows[first:] if len(row) > 1}
    is_whole = not any(_holds_several_figures(cell) for row in rows[first:] for cell in row)
    return len(widths) == 1 and len(rows[first]) > 1 and is_whole


def _with_whole_name(row: list[str], width: int) -> list[str]:
    """A row with more words than the header has them in its name, which comes first."""
    extra = len(row) - width
    return [" ".join(row[: extra + 1]), *row[extra + 1 :]] if extra > 0 and not parse(row[0]) else row


def _lacks_corner(header: list[str], rows: Rows) -> bool:
    """Whether nothing stands above the names, as R and pandas write it."""
    is_short = all(len(row) == len(header) + 1 for row in rows if len(row) > 1)
    are_counted = all(row[0].isdecimal() for row in rows if len(row) > 1)
    return is_short and (are_counted or not meaning(header[0]).has("name", "thing"))


def read_spaced(text: str) -> Rows:
    lines = re.split(r"\r\n|\r|\n", text)
    lines = [line if " " in line else re.sub("[\xa0\u3000]", " ", line) for line in lines]
    rows, aligned = list(map(_by_words, lines)), list(map(_by_wide_gaps, lines))
    figured = [k for k, row in enumerate(rows) if len(row) > 1 and any(map(parse, row[-2:]))]
    if not figured:
        return rows
    # A title may end in a number too, but no other such row follows it directly.
    first = next((k for k, after in pairwise(figured) if not any(rows[k + 1 : after])), figured[-1])
    above = next((k for k in reversed(range(first)) if rows[k]), first)
    if _is_aligned(aligned, first):
        fits = len(aligned[first]) - len(aligned[above]) in (0, 1)
        rows = [*aligned[:above], aligned[above] if fits else rows[above], *aligned[above + 1 :]]
    if above == first or len(rows[above]) == 1:
        return rows
    if _lacks_corner(rows[above], rows[first:]):
        rows[above].insert(0, "")
    width = len(rows[above])
    if short := [k for k in figured if k >= first and len(rows[k]) < width]:
        raise StudyError(
            f"Row {short[0] + 1} has fewer words than the header. Spaces divide the columns here, so a "
            "header of several words needs quotes, and an empty cell needs a dash."
        )
    return [*rows[:first], *(_with_whole_name(row, width) for row in rows[first:])]
