"""Columns and constraints that several models share."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Coalesce

from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number, plain
from matrixapp.study.numbers.numerals import typed, typed_share
from matrixapp.study.numbers.styles import POINT, in_style
from matrixapp.study.uncertain import amount_text, typed_amount

if TYPE_CHECKING:
    _Field = models.Field[Any, Any]
else:
    _Field = models.Field

SHARES = ("weight", "confidence", "cost_per_size")  # the fields in which 5% is 0.05


class ExactField(_Field):
    """An exact decimal, stored as text because SQLite would round a decimal column to a float."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_: object) -> Number | None:
        if value is None:
            return None
        return Decimal(value) if "." in value else int(value)

    def to_python(self, value: Any) -> Number | None:
        if not isinstance(value, str):
            return value
        try:
            with in_style(POINT):  # as it is stored
                return self.read(value.strip()) if value.strip() else None
        except StudyError as error:
            raise ValidationError(str(error)) from None

    def read(self, text: str) -> Any:
        return typed_share(text) if self.name in SHARES else typed(text)

    def stored(self, value: Any) -> str | None:
        return None if value is None else plain(value)

    def get_prep_value(self, value: Any) -> str | None:
        return self.stored(self.to_python(value))

    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        kwargs.setdefault("empty_value", None)
        if self.has_default():  # as text, or a box that is left alone would count as changed
            kwargs.setdefault("initial", self.stored(self.get_default()))
        return super().formfield(*args, **kwargs)


class AmountField(ExactField):
    """An exact decimal, a range as low/likely/high, or a word, which begins with a letter."""

    def from_db_value(self, value: str | None, *_: object) -> Any:
        if value is None or value[0].isalpha():
            return value
        read = super().from_db_value
        return [read(part) for part in value.split("/")] if "/" in value else read(value)

    def read(self, text: str) -> Any:
        return text if text[0].isalpha() else typed_amount(text, {}, super().read)

    def stored(self, value: Any) -> str | None:
        return None if value is None else amount_text(value, plain)

    def value_from_object(self, obj: models.Model) -> str:
        return amount_text(super().value_from_object(obj), plain)


class Listed(models.Model):
    """An entry of a list. It stands where its primary key puts it, unless a file has put it elsewhere."""

    sort_key = models.FloatField(null=True, editable=False)

    class Meta:
        abstract = True


PLACE = Coalesce("sort_key", "id", output_field=models.FloatField())
IN_ORDER: list[Any] = [PLACE, "id"]


def named_once(owner: str) -> list[models.BaseConstraint]:
    """A name is not blank, and is unique within its owner."""
    return [
        models.UniqueConstraint(fields=[owner, "name"], name="%(class)s_name_unique"),
        models.CheckConstraint(condition=~models.Q(name=""), name="%(class)s_name_given"),
    ]
