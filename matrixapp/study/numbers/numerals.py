"""The one reader of numbers as people write them: in a file, a grid, a form or a flag."""

import re
import unicodedata
from decimal import Decimal
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import DIGITS, Number, in_range, shifted, tidy
from matrixapp.study.numbers.styles import COMMA, MARKS, POINT, style, unit

_CODES = (
    "pln|eur|euros?|usd|gbp|chf|czk|huf|sek|nok|dkk|ron|jpy|cny|rmb|inr|cad|aud|nzd|hkd|sgd|twd|krw|mxn|zar|"
    "ghs|brl|zł|zl|kč|ft|kr|lei|(?:us|r|a|c|hk|nt|nz|s)\\$|gh[¢₵]"
)
# A code may have a scale in front of it, as in kEUR.
_CURRENCY = re.compile(
    rf"(?<![^\W\d_])([kmt]?)({_CODES})(?![^\W\d_])\.?|(t(?=€))?([$¢£¤¥元円\u20a0-\u20c0])", re.IGNORECASE
)
_SIGNS = {"zł": "PLN", "zl": "PLN", "kč": "CZK", "gbp": "£", "usd": "$", "us$": "$", "rmb": "CNY"}
_SIGNS |= dict.fromkeys(("eur", "euro", "euros"), "€")
SCALES = {
    word: places
    for places, words in {
        3: "k tys tsd thousand thousands 千",
        4: "万 萬",
        6: "m mm mn mln mio million millions millionen millones milhões milioni miljoen 百万 百萬",
        7: "千万",
        8: "亿 億",
        9: "b bn md mld mrd billion",
    }.items()
    for word in words.split()
}
_TIMES = ("", "x", "×")  # 1.5x is 1.5
_SIMPLE = re.compile(r"-?\d{1,18}(?:([.,])(?:\d{1,2}|\d{4,18}))?", re.ASCII)
_WRITTEN = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[\d.,]++(?:[ '][\d.,]++)*+)(?P<exponent>e[-+]?\d{1,4})? ?"
    r"(?P<scale>[^\s\d.-]*+)\.? ?(?P<minus>-?)",
    re.IGNORECASE | re.ASCII,
)
_WHOLE = re.compile(r"\d*|[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*|[1-9]\d?(,\d\d)+,\d{3}", re.ASCII)
_ALIKE = str.maketrans("−–—‒‐’", "-----'", "\u200b\u200e\u200f\u2060\ufeff")
_RAISED = re.compile("[¹²³\u2070-\u209f]")  # a footnote's mark, which must not become a digit
_LONGEST = 200  # characters


class Numeral(NamedTuple):
    """A written number, as it reads in each style. In one of them it may be impossible."""

    readings: dict[str, Number]
    percent: bool = False
    currency: str = ""

    @property
    def is_ambiguous(self) -> bool:
        return len(self.readings) == 2 and self.readings[POINT] != self.readings[COMMA]

    def read(self, preferred: str) -> Number:
        return self.readings[preferred] if preferred in self.readings else next(iter(self.readings.values()))


class Percentage(Enum):
    """What 5% means where it is typed."""

    POINTS = "5"
    FRACTION = "0.05"
    REFUSED = "nothing"


def without_currency(text: str) -> tuple[str, str]:
    """The text without its first currency, and that currency as the pages show it."""
    if (found := _CURRENCY.search(text)) is None:
        return text, ""
    scale, name = (found[1] or found[3] or "").lower(), found[2] or found[4]
    rest = text[: found.start()] + scale.replace("t", "k") + text[found.end() :]
    return rest, _SIGNS.get(name.lower(), name.upper())


def _plain_digits(digits: str, mark: str) -> str | None:
    """The digits without grouping and with a decimal point, if they can be read with this decimal mark."""
    whole, _, fraction = digits.partition(mark)
    if (whole or fraction) and _WHOLE.fullmatch(whole) and (fraction or "0").isdecimal():
        return f"{re.sub(r'[^0-9]', '', whole) or 0}.{fraction or 0}"
    return None


def _unchecked(text: str) -> Numeral | None:
    if len(text) > _LONGEST or _RAISED.search(text):
        return None
    word = unicodedata.normalize("NFKC", text).translate(_ALIKE).strip().lstrip("'")
    word, currency = without_currency(word)
    percent = "%" in word
    word = " ".join(word.replace("%", "", 1).split())
    word = re.sub(r"(?<=\d[.,])-+$", "00", word)  # 450,- is a round sum, and not a negative one
    if bracketed := word.startswith("(") and word.endswith(")"):
        word = word[1:-1].strip()
    parts = _WRITTEN.fullmatch(word)
    if parts is None or bool(parts["sign"]) + bool(parts["minus"]) + bracketed > 1:
        return None
    if (scale := parts["scale"].lower()) not in SCALES and scale not in _TIMES:
        return None
    sign = "-" if bracketed or "-" in (parts["sign"], parts["minus"]) else ""
    exponent = parts["exponent"] or ""
    readings = {}
    for name, mark in MARKS.items():
        if digits := _plain_digits(parts["digits"], mark):
            readings[name] = shifted(Decimal(sign + digits + exponent), SCALES.get(scale, 0))
    return Numeral(readings, percent, currency) if readings else None


@lru_cache(maxsize=2**16)
def parse(text: str) -> Numeral | None:
    if simple := _SIMPLE.fullmatch(text):
        if simple[1] is None:
            return Numeral(dict.fromkeys(MARKS, int(text)))
        return Numeral({POINT if simple[1] == "." else COMMA: tidy(Decimal(text.replace(",", ".")))})
    if not any(map(str.isdigit, text)) or (numeral := _unchecked(text)) is None:
        return None
    readings = {name: tidy(number) for name, number in numeral.readings.items() if in_range(number)}
    return numeral._replace(readings=readings) if readings else None


def typed(text: str, percent: Percentage = Percentage.POINTS) -> Number:
    """One number. The style in force settles what could mean two things."""
    if (numeral := parse(text.strip().removesuffix(unit.get())) or parse(text)) is None:
        too_long = f"has over {DIGITS} digits on one side of the decimal point"
        raise StudyError(f"{quoted(text)} {too_long if _unchecked(text) else 'is not a number'}.")
    number = numeral.read(style.get())
    if not numeral.percent or percent is Percentage.POINTS:
        return number
    if percent is Percentage.REFUSED:
        raise StudyError(f"{quoted(text)} is a percentage, and this needs the amount itself.")
    if not in_range(fraction := shifted(number, -2)):
        raise StudyError(f"{quoted(text)} has too many digits.")
    return tidy(fraction)


def typed_share(text: str) -> Number:
    """A part of something: 5% is 0.05."""
    return typed(text, Percentage.FRACTION)


def typed_money(text: str) -> Number:
    """A cost or a budget. A percentage is refused, since nothing says what it is of."""
    return typed(text, Percentage.REFUSED)
