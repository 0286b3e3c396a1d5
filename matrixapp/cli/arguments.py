"""The kinds of value that options take, and the options that several commands share."""

import argparse
import math
import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from matrixapp.sheets.cells import column_number
from matrixapp.sheets.settings import CHOICES
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number, in_range, tidy
from matrixapp.study.numbers.numerals import Numeral, parse, typed_money, typed_share
from matrixapp.study.numbers.styles import POINT
from solver.solve import METHODS


def exact(text: str, read: Callable[[str], Number] = typed_money) -> Number:
    """A number as a program writes it, or else as a person does."""
    with suppress(InvalidOperation):
        if in_range(number := Decimal(text)):
            return tidy(number)
    try:
        return read(text)
    except StudyError as error:
        raise argparse.ArgumentTypeError(f"{error} Write it as 1200, 0.5 or 1.2m.") from None


def amount(text: str) -> float:
    """Seconds, or a share, which may be a percentage."""
    try:
        number = float(text)
    except ValueError:
        number = float(exact(text, typed_share))
    if not 0 <= number < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of 0 or more")
    return number


def named_amount(text: str) -> tuple[str, Numeral]:
    """NAME=AMOUNT, where the name may be left out. The table settles an amount such as 13.000."""
    name, _, written = text.rpartition("=")
    number, numeral = exact(written), parse(written)
    return name.strip(), numeral if numeral and numeral.is_ambiguous else Numeral({POINT: number})


def whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)


def port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def _role(text: str) -> tuple[str, str]:
    role, equals, column = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not ROLE=COLUMN")
    return role, column


def _correction(text: str) -> tuple[str, int, int, str]:
    """A sheet's name or nothing, a row, a column, and the text."""
    if (found := re.fullmatch(r"(?:(.+?)!)?([A-Za-z]{1,3})([1-9][0-9]{0,6})=(.*)", text, re.DOTALL)) is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not CELL=TEXT, as in B7=120 or Costs!B7=120")
    return found[1] or "", int(found[3]) - 1, column_number(found[2].upper()), found[4]


def table_options(
    parser: argparse.ArgumentParser,
    *roles: str,
    metavar: str = "TABLE",
    summary: str = "a CSV, TSV, xlsx, xls or ods file",
) -> None:
    """Each of the `roles` gets an option of its own."""
    add = parser.add_argument
    add("table", type=Path, metavar=metavar, help=summary)
    add("--json", action="store_true", help="print one JSON object")
    for role in roles:
        add(f"--{role}", metavar="C", help=f"the header or letter of the {role} column")
    parser.set_defaults(roles=roles)
    add("--column", action="append", default=[], type=_role, metavar="ROLE=C", help="any other column's role")
    add("--sheet", default="", help="the sheet's name, or all for every one with the same columns")
    add("--header-row", type=int, metavar="N", help="counted from 1; 0 if there is none")
    add("--last-row", type=int, metavar="N", help="skip the rows below this one")
    add("--encoding", default="", help="such as windows-1250")
    add("--delimiter", default="", choices=["comma", "semicolon", "tab", "bar", "space"])
    add("--block", default="", metavar="CELL", help="the first cell of the table, where there are several")
    add("--year", default="", help="which rows count, where a name has one for each year: a year, sum or all")
    for key, choice in CHOICES.items():
        add(f"--{key}", default="", choices=list(choice.answers), help=choice.help.replace("%", "%%"))
    repeated: dict[str, Any] = {"action": "append", "default": []}
    add("--skip-row", metavar="N", help="leave this row out", **repeated)
    add("--keep-row", metavar="N", help="use this row, although it looks like a total or a note", **repeated)
    add(
        "--set",
        type=_correction,
        metavar="CELL=TEXT",
        help="read this in a cell's place, as in B7=120",
        **repeated,
    )


def solving_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--gap", type=amount, default=0.0, metavar="G", help="0.0001 stops within 0.01%%")
    add("--method", default="auto", choices=METHODS, help="default: auto")
    add("--solver", help="for --method ilp: highs (the default), cbc, glpk or a name of PuLP's")
    add("--seed", type=whole, default=0, help="for --method flip (default: 0)")
    add("--thorough", action="store_true", help="spend the time left on the cheapest tie")
    add("--compare", action="store_true", help="list each method's value, loss and time instead")
