"""The kinds of value that options take, and the options that several commands share."""

import argparse
import math
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from pathlib import Path

from matrixapp.study.errors import StudyError
from matrixapp.study.numbers import Number, in_range, tidy
from matrixapp.study.numerals import typed_money, typed_share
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


def named_amount(text: str) -> tuple[str, Number]:
    """NAME=AMOUNT, where the name may be left out."""
    name, _, number = text.rpartition("=")
    return name.strip(), exact(number)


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
    add("--sheet", default="", help="the sheet's name")
    add("--header-row", type=int, metavar="N", help="counted from 1; 0 if there is none")
    add("--last-row", type=int, metavar="N", help="skip the rows below this one")
    add("--encoding", default="", help="such as windows-1250")
    add("--delimiter", default="", choices=["comma", "semicolon", "tab", "bar", "space"])
    add(
        "--decimal",
        default="",
        choices=["point", "comma"],
        help="the decimal mark, where a column leaves it open",
    )
    add("--growth", default="", choices=["percent", "fraction"], help="whether 12%% is written 12 or 0.12")
    add(
        "--dates",
        default="",
        choices=["day", "month"],
        help="which comes first, where a column leaves it open",
    )


def solving_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--gap", type=amount, default=0.0, metavar="G", help="0.0001 stops within 0.01%%")
    add("--method", default="auto", choices=METHODS, help="default: auto")
    add("--solver", help="for --method ilp: highs (the default), cbc, glpk or a name of PuLP's")
    add("--seed", type=whole, default=0, help="for --method flip (default: 0)")
    add("--thorough", action="store_true", help="spend the time left on the cheapest tie")
    add("--compare", action="store_true", help="list each method's value, loss and time instead")
