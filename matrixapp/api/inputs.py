"""What several calls take as JSON, with the checks that its types do not make."""

from decimal import Decimal
from typing import Annotated

from ninja import Schema
from pydantic import AfterValidator, ConfigDict

from matrixapp.services.comments.writing import NO_TEXT
from matrixapp.study.numbers.exact import DIGITS, Number, in_range, tidy
from matrixapp.study.schema import Comparison


def _storable(text: str) -> str:
    if NO_TEXT.search(text):
        raise ValueError("text cannot hold a NUL character, or half of a surrogate pair")
    return text


def _exact(number: Decimal) -> Decimal:
    if not in_range(number):
        raise ValueError(f"a number has up to {DIGITS} digits on either side of the decimal point")
    return number


Text = Annotated[str, AfterValidator(_storable)]
Exact = Annotated[Decimal, AfterValidator(_exact)]


def number_of(given: Decimal | None) -> Number | None:
    return None if given is None else tidy(given)


class Strict(Schema):
    """A misspelt key is an error, since ignoring it would lose what it holds."""

    model_config = ConfigDict(extra="forbid")


class GivenComparison(Strict):
    """How many `times` as much the one matters as the other, from 1. null is "I can't judge"."""

    more: Text
    less: Text
    times: Exact | None

    def answer(self) -> Comparison:
        return Comparison(self.more, self.less, number_of(self.times))
