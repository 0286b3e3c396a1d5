"""Working out the formulas that a script wrote and no spreadsheet has computed.

It knows arithmetic, comparisons, references and a few functions. Any other formula stays uncomputed.
"""

import math
import operator
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from matrixapp.sheets.cells import MOST_CELLS, Spot, column_number

Value = float | str | bool | None
_REFERENCE = r"(\$?)([A-Z]{1,3})(\$?)(\d{1,7})"
_TOKEN = re.compile(
    r"""\s*(?:(?P<function>[A-Z][A-Z.]*)\(
    |(?:(?:'(?P<quoted>(?:[^']|'')+)'|(?P<sheet>[\w.]+))!)?
        (?P<cells>\$?[A-Z]{1,3}\$?\d{1,7}(?::\$?[A-Z]{1,3}\$?\d{1,7})?)
    |(?P<number>(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?)
    |"(?P<text>(?:[^"]|"")*)"
    |(?P<sign><>|<=|>=|[-+*/^%&=<>(),]))""",
    re.VERBOSE | re.IGNORECASE,
)
_COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow}
_RANKS = {**dict.fromkeys(_COMPARISONS, 1), "+": 2, "-": 2, "*": 3, "/": 3, "^": 4}


class UnknownFormulaError(Exception):
    """It cannot be worked out here."""


def _number(value: Any) -> float:
    if not isinstance(value, float | bool | None):
        raise UnknownFormulaError
    return float(value or 0)


def _numbers(arguments: list[Any]) -> Iterator[float]:
    """Within a range, only numbers count."""
    for each in arguments:
        yield from [x for x in each if type(x) is float] if isinstance(each, list) else [_number(each)]


def _single(value: Any) -> Value:
    if isinstance(value, list) and len(value) != 1:
        raise UnknownFormulaError
    return value[0] if isinstance(value, list) else value


def _round(number: float, places: float) -> float:
    return float(Decimal(f"{number:.15g}").quantize(Decimal(1).scaleb(-int(places)), ROUND_HALF_UP))


def _sum_of_products(ranges: list[Any]) -> float:
    columns = ([x if type(x) is float else 0.0 for x in each] for each in ranges)
    return math.fsum(map(math.prod, zip(*columns, strict=True)))


def _present_value(arguments: list[Any]) -> float:
    rate = _number(_single(arguments[0]))
    return math.fsum(flow / (1 + rate) ** k for k, flow in enumerate(_numbers(arguments[1:]), 1))


_FUNCTIONS: dict[str, Callable[[list[Any]], Value]] = {
    "SUM": lambda given: math.fsum(_numbers(given)),
    "AVERAGE": lambda given: math.fsum(_numbers(given)) / len(list(_numbers(given))),
    "MIN": lambda given: min(_numbers(given), default=0.0),
    "MAX": lambda given: max(_numbers(given), default=0.0),
    "PRODUCT": lambda given: math.prod(_numbers(given)),
    "ABS": lambda given: abs(_number(_single(given[0]))),
    "ROUND": lambda given: _round(*(_number(_single(each)) for each in given)),
    "IF": lambda given: _single(given[1] if _number(_single(given[0])) else [*given, False][2]),
    "SUMPRODUCT": _sum_of_products,
    "NPV": _present_value,
}


def _combined(sign: str, left: Value, right: Value) -> Value:
    if sign in _ARITHMETIC:
        return float(_ARITHMETIC[sign](_number(left), _number(right)))
    if isinstance(left, str) and isinstance(right, str):
        return bool(_COMPARISONS[sign](left.casefold(), right.casefold()))
    return bool(_COMPARISONS[sign](*(float(f"{_number(each):.15g}") for each in (left, right))))


class _Formula:
    """One formula, worked out as it is read. A reference gives a list of values."""

    def __init__(self, text: str, sheet: str, book: "Calculator", shift: tuple[int, int]) -> None:
        self.sheet = sheet
        self.book = book
        self.shift = shift
        self.tokens = list(_TOKEN.finditer(text))[::-1]
        if sum(len(token[0]) for token in self.tokens) != len(text.rstrip()):
            raise UnknownFormulaError

    def _next_sign(self) -> str:
        return self.tokens[-1]["sign"] or "" if self.tokens else ""

    def _takes(self, sign: str) -> bool:
        return self._next_sign() == sign and bool(self.tokens.pop())

    def _close(self) -> None:
        if not self._takes(")"):
            raise UnknownFormulaError

    def result(self) -> Value:
        value = _single(self._expression())
        if self.tokens or (isinstance(value, float) and not math.isfinite(value)):
            raise UnknownFormulaError
        return 0.0 if value is None else value

    def _expression(self, above: int = 0) -> Any:
        value = self._operand()
        while self._takes("%"):
            value = _number(_single(value)) / 100
        while _RANKS.get(sign := self._next_sign(), 0) > above:
            self.tokens.pop()
            value = _combined(sign, _single(value), _single(self._expression(_RANKS[sign])))
        return value

    def _operand(self) -> Any:
        token = self.tokens.pop()
        if token["sign"] in ("-", "+"):
            return _number(_single(self._operand())) * (-1 if token["sign"] == "-" else 1)
        if token["sign"] == "(":
            value = self._expression()
            self._close()
            return value
        if token["function"]:
            arguments = [self._expression()]
            while self._takes(","):
                arguments.append(self._expression())
            self._close()
            return _FUNCTIONS[token["function"].upper()](arguments)
        if token["cells"]:
            sheet = (token["quoted"] or "").replace("''", "'") or token["sheet"] or self.sheet
            return self._cells(sheet, token["cells"].upper())
        return float(token["number"]) if token["text"] is None else token["text"].replace('""', '"')

    def _cells(self, sheet: str, reference: str) -> list[Value]:
        down, right = self.shift
        corners = re.findall(_REFERENCE, reference)
        rows = [int(row) - 1 + down * (not fixed) for *_, fixed, row in corners]
        columns = [column_number(name) + right * (not fixed) for fixed, name, *_ in corners]
        return self.book.block(sheet, range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1))


class Calculator:
    """`saved` gives a cell's stored value. A formula is its text and the cell that it was written for."""

    def __init__(self, saved: Callable[[Spot], Value], formulas: dict[Spot, tuple[str, Spot]]) -> None:
        self.saved, self.formulas = saved, formulas
        self.results: dict[Spot, Value] = {}  # None for one that cannot be worked out
        self.cells_left = MOST_CELLS  # so that huge ranges cannot take for ever

    def block(self, sheet: str, rows: range, columns: range) -> list[Value]:
        self.cells_left -= len(rows) * len(columns)
        if self.cells_left < 0:
            raise UnknownFormulaError
        return [self._value(Spot(sheet, row, column)) for row in rows for column in columns]

    def _value(self, spot: Spot) -> Value:
        if spot not in self.formulas:
            return self.saved(spot)
        if (result := self.result(spot)) is None:
            raise UnknownFormulaError
        return result

    def result(self, spot: Spot) -> Value:
        """None if it cannot be worked out."""
        if spot not in self.results:
            self.results[spot] = None  # which is also what a circular reference finds
            text, home = self.formulas[spot]
            shift = spot.row - home.row, spot.column - home.column
            with suppress(
                UnknownFormulaError, ArithmeticError, LookupError, TypeError, ValueError, RecursionError
            ):
                self.results[spot] = _Formula(text, spot.sheet, self, shift).result()
        return self.results[spot]
