"""The part of the limit form that gives a side one number for each period."""

from typing import Any, NamedTuple

from django import forms

from matrixapp.services.store.names import Names
from matrixapp.study import schema
from matrixapp.study.wording.timing import period_word
from matrixapp.views.fields import NumberField

SIDES = ("max", "min")  # in the order of the page


class Side(NamedTuple):
    """The fields of `max` or of `min`."""

    plain: forms.BoundField
    switch: forms.BoundField
    by_period: list[tuple[str, forms.BoundField]]


class PeriodBounds:
    """Adds its fields to the form. In a study without periods it has none, and each side is its one box."""

    def __init__(self, form: forms.Form, names: Names) -> None:
        self.form = form
        self.word = period_word(list(names.period_keys))
        self.keys = {side: {name: f"{side}-{key}" for key, name in names.periods.items()} for side in SIDES}
        for side in SIDES if names.periods else ():
            form.fields[f"{side}_by_period"] = forms.BooleanField(required=False)
            for key in self.keys[side].values():
                form.fields[key] = NumberField(required=False)
        if names.periods:
            form.fields["carry_over"] = forms.BooleanField(
                label=f"What is left carries over to the next {self.word}", required=False
            )

    @property
    def boxes(self) -> list[str]:
        return [*SIDES, *(key for keys in self.keys.values() for key in keys.values())]

    @property
    def sides(self) -> list[Side]:
        form = self.form
        return [
            Side(form[side], form[f"{side}_by_period"], [(name, form[key]) for name, key in keys.items()])
            for side, keys in self.keys.items()
            if keys
        ]

    def initial(self, limit: schema.Limit) -> dict[str, Any]:
        values: dict[str, Any] = {"carry_over": limit.carry_over}
        for side in SIDES:
            if isinstance(bound := getattr(limit, side), dict):
                values |= {self.keys[side][name]: amount for name, amount in bound.items()}
                values[f"{side}_by_period"] = True
            else:
                values[side] = bound
        return values

    def _is_by_period(self, side: str) -> bool:
        return bool(self.form.cleaned_data.get(f"{side}_by_period"))

    def _in_sight(self, side: str) -> list[str]:
        return list(self.keys[side].values()) if self._is_by_period(side) else [side]

    def bound(self, side: str) -> schema.Bound | None:
        given = self.form.cleaned_data
        if not self._is_by_period(side):
            return given.get(side)
        return {
            name: given[key] for name, key in self.keys[side].items() if given.get(key) is not None
        } or None

    @property
    def carries_over(self) -> bool:
        is_dated = any(isinstance(self.bound(side), dict) for side in SIDES)
        return is_dated and bool(self.form.cleaned_data.get("carry_over"))

    def box_of(self, side: str, period: str | None = None) -> str:
        """The field at which to tell a fault of that side."""
        return self.keys[side][period] if period and self._is_by_period(side) else self._in_sight(side)[0]

    def clean(self) -> bool:
        """Whether the numbers are right one by one, and none is missing."""
        form, in_sight = self.form, [key for side in SIDES for key in self._in_sight(side)]
        for key in set(self.boxes) - set(in_sight):
            form.errors.pop(key, None)
        if form.errors.keys() & in_sight:
            return False
        if all(self.bound(side) is None for side in SIDES):
            form.add_error(self.box_of("max"), "Give a number for at most, at least, or both.")
        for side in SIDES if self.carries_over else ():
            if isinstance(bound := self.bound(side), dict):
                for name in self.keys[side].keys() - bound.keys():
                    form.add_error(
                        self.keys[side][name], f"To carry over, each {self.word} needs a number, or 0."
                    )
        return not form.errors.keys() & in_sight
