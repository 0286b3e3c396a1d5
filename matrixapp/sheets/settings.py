"""What the user has said about a file. Whatever is left empty is guessed."""

from collections.abc import Collection
from dataclasses import dataclass, field

from matrixapp.sheets.cells import Sheet, Spot
from matrixapp.sheets.values.days import ORDERS
from matrixapp.study.numbers.styles import EXAMPLES
from matrixapp.study.schema import Shares

ALL = "all"  # as a sheet: every one with the same columns. As a year: each one on its own.
SUM = "sum"  # as a year: all of them added up
FIXED, SLIP, FREE, UNTIMED, HISTORY = "fixed", "slip", "free", "none", "last"
ONE_PLAN = {
    UNTIMED: "to add the years up, for one plan",
    HISTORY: "to take only the last year, since they are history",
}
FISCAL = {
    **{"january": 0, "april": 3, "july": 6, "august": 7, "september": 8, "october": 9},
    **{"april-before": -9, "july-before": -6, "october-before": -3},
}
"""When a year begins, in months after the January of the year that it is named by."""


@dataclass(frozen=True)
class Choice:
    """A setting with a fixed set of answers. It is an option of the commands and a list in the preview."""

    label: str
    help: str
    answers: dict[str, str]


CHOICES = {
    "layout": Choice(
        "Each object",
        "whether each object has a row or a column",
        {"rows": "Has a row", "columns": "Has a column"},
    ),
    "hidden": Choice(
        "Hidden rows", "whether hidden rows count", {"use": "Use them", "skip": "Leave them out"}
    ),
    "decimal": Choice("Decimal mark", "the decimal mark, where a column leaves it open", EXAMPLES),
    "growth": Choice(
        "Growth",
        "whether 12% is written 12, 0.12, 112 or 1.12",
        {"percent": "12 is 12%", "fraction": "0.12 is 12%", "index": "112 is 12%", "factor": "1.12 is 12%"},
    ),
    "share": Choice(
        "Share",
        "how BCG's relative share is given",
        {
            "relative": "Relative: 1.6",
            "percent": "Relative, in per cent: 160",
            "rivals": "Plain, and the rows are rivals",
        },
    ),
    "outlays": Choice(
        "Negative costs", "what a negative cost is", {"negative": "Money spent", "positive": "Income"}
    ),
    "dates": Choice("Dates", "which comes first, where a column leaves it open", ORDERS),
    "jumps": Choice(
        "Jumps in prices",
        "what to do about a split or a slipped decimal point",
        {"mend": "Correct them", "keep": "Keep them", "drop": "Leave those shares out"},
    ),
    "timing": Choice(
        "Timing",
        "whether a project keeps to the years that the table gives it",
        {
            FIXED: "In just the years given",
            SLIP: "In those years, or later",
            FREE: "In any years of the plan",
            UNTIMED: "Years added up",
            HISTORY: "Last year only",
        },
    ),
    "fiscal": Choice(
        "A year begins",
        "the month in which a year begins, for starts and deadlines that are dates",
        {key: f"In {key.capitalize().replace('-', ' of the year ')}" for key in FISCAL},
    ),
    "worth": Choice(
        "A value counts",
        "how often a project's value counts in a plan by year",
        {"once": "Once", "yearly": "In every year once finished"},
    ),
    "phases": Choice(
        "One amount is for",
        "what one amount is for, where the study's project takes several periods",
        {"all": "All of a project's periods", "first": "A project's first period"},
    ),
}

Line = tuple[str | None, str]
"""A sheet's name, or None for any, and what the spreadsheet calls one of its rows."""


@dataclass
class Settings:
    source: str = ""  # the file's name
    template: str = ""
    templates: Collection[str] = ()  # those to guess among, if not all
    sheet: str = ""
    block: str = ""  # a table's first cell, such as F1, where a sheet has several
    header_row: int | None = None  # counted from 1; 0 if there is none
    last_row: int | None = None
    year: str = ""  # which rows to take, where an object has one for each year
    # The CHOICES
    layout: str = ""
    hidden: str = ""
    decimal: str = ""
    growth: str = ""
    share: str = ""
    outlays: str = ""
    dates: str = ""
    jumps: str = ""
    timing: str = ""
    fiscal: str = ""
    worth: str = ""
    phases: str = ""
    shares: Shares | None = None
    guess: bool = True  # else only the `columns` have roles, and the first column holds the names
    columns: list[tuple[str, str]] = field(default_factory=list)  # a role, and a column's header or letter
    roles: dict[int, str] = field(default_factory=dict)  # by the column's number
    corrections: dict[Spot, str] = field(default_factory=dict)
    skip_rows: Collection[Line] = ()
    keep_rows: Collection[Line] = ()  # rows that are data, although they look like a total or a note

    @staticmethod
    def rows_of(sheet: Sheet, lines: Collection[Line]) -> set[int]:
        def is_meant(row: int) -> bool:
            label = sheet.row_label(row)
            return (None, label) in lines or (sheet.source(row)[0], label) in lines

        return set(filter(is_meant, sheet.filled)) if lines else set()
