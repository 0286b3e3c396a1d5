"""What happened in a roadmap's first period. It holds only what differs, so an empty one is "as planned"."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal

import msgspec
from msgspec import UNSET, UnsetType

from matrixapp.study.errors import StudyError
from matrixapp.study.review.naming import Key
from matrixapp.study.schema import Part

if TYPE_CHECKING:
    from matrixapp.study.numbers.exact import Number

    Coordinate = Number | str
else:
    Number = Coordinate = Any  # as in schema.py

Status = Literal["done", "under way", "not started"]
STATUSES: tuple[Status, ...] = ("done", "under way", "not started")


class StepActual(Part):
    """A move `to` an area or an `action`, planned or not. A shared action has no object."""

    object: str | None
    to: str | UnsetType | None = UNSET
    action: str | UnsetType = UNSET
    status: Status | None = None
    times: int | None = None
    spent: Number | None = None
    used: dict[str, Number] = {}
    to_pay: Number | None = None  # in the next period, for a step that is under way

    @classmethod
    def of(cls, key: Key) -> "StepActual":
        return cls(key.object, key.to) if key.action is None else cls(key.object, action=key.action)

    @property
    def key(self) -> Key:
        return Key(self.object, self.to or None, self.action or None)


class ObjectActual(Part):
    """Where an object is at the end of the period."""

    name: str
    x: Coordinate | None = None
    y: Coordinate | None = None
    ratings: dict[str, Number] = {}
    area: str | UnsetType | None = UNSET


class Actuals(Part):
    steps: list[StepActual] = []
    objects: list[ObjectActual] = []
    spent: Number | None = None  # in all, less any income
    used: dict[str, Number] = {}


_decoder = msgspec.json.Decoder(Actuals, float_hook=Decimal)


def read_actuals(data: bytes | str) -> Actuals:
    """Its keys and types are checked here, and its names and numbers in `checks.py`."""
    try:
        return _decoder.decode(data)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError, ArithmeticError) as error:
        raise StudyError(f"This JSON does not say what happened in a period: {error}.") from None
