"""Amounts of money as text: exact for tables and limits, and short for titles."""

import re

from matrixapp.study.numbers.exact import Number, few_digits, magnitude, shifted, shown, significant
from matrixapp.study.numbers.numerals import SCALES, without_currency

_SHORT_SCALES = {9: "bn", 6: "m", 3: "k"}
_SHORT_FROM = 10_000


def _is_scaled(currency: str) -> bool:
    """Whether its unit is thousands or millions already, as in k€ and £'000."""
    words = re.findall(r"[^\W\d_]+", without_currency(currency)[0].lower())
    return any(word in SCALES for word in words) or "000" in currency


def has_cents(currency: str) -> bool:
    """€ has, but neither k€ nor hours."""
    return bool(without_currency(currency)[1]) and not _is_scaled(currency)


def _with_currency(text: str, currency: str) -> str:
    """A symbol goes before the number, a word or code after it."""
    if len(currency) == 1 and not currency.isalpha():
        return f"{'−' if text.startswith('−') else ''}{currency}{text.lstrip('−')}"
    return f"{text}\u00a0{currency}" if currency else text


def money(amount: Number, currency: str) -> str:
    """Every digit: €12.50, but 12.5 k€ and 12.5 hours."""
    return _with_currency(shown(amount, cents=has_cents(currency)), currency)


def short(amount: Number, digits: int = 3) -> str:
    """Rounded, such as 1.44 m, 420 k or 9,500."""
    if magnitude(amount) < _SHORT_FROM:
        return few_digits(amount, digits)
    near = significant(amount, digits)
    places = next(places for places in _SHORT_SCALES if magnitude(near) >= 10**places)
    return f"{shown(shifted(near, -places))}\u00a0{_SHORT_SCALES[places]}"


def short_money(amount: Number, currency: str, digits: int = 3) -> str:
    """For a title: €1.44 m, 420 k PLN or €12.50. An amount in k€ takes no second scale."""
    if magnitude(amount) < _SHORT_FROM or _is_scaled(currency):
        return _with_currency(few_digits(amount, digits, cents=has_cents(currency)), currency)
    return _with_currency(short(amount, digits), currency)
