"""The form for a bonus: some objects, where each must end, and what that is worth and costs."""

from functools import partial
from typing import Any

from django import forms

from matrixapp import models
from matrixapp.services.store.loading import load_words
from matrixapp.study import schema
from matrixapp.study.errors import quoted, suggestion
from matrixapp.study.numbers.numerals import typed_money
from matrixapp.study.posted_text import as_stored
from matrixapp.study.uncertain import amount_text, typed_amount
from matrixapp.study.wording.actions import bonus_sentence
from matrixapp.study.wording.direction import without_isolates
from matrixapp.study.wording.listing import names_of
from matrixapp.study.wording.results import unused_name, worth_words
from matrixapp.views.fields import NumberField
from matrixapp.views.limits.forms import EntryForm, Ticks, in_stored_order
from matrixapp.views.limits.rule_form import name_box

USUAL = 2  # conditions


class BonusForm(EntryForm):
    """It has one condition more than is stored, so a bonus can grow by one at each save."""

    model, ticks, others = models.Bonus, (models.BonusArea, "bonus"), "bonus"

    value = NumberField(required=False, help_text="Negative if they take from each other.")
    cost = NumberField(required=False, help_text="Paid once, if it comes to hold. Negative for a saving.")

    def __init__(
        self, data: Any, scenario: models.Scenario, stored: schema.Bonus | None, key: int | None
    ) -> None:
        super().__init__(data, scenario, stored, key)
        study = scenario.study
        self.taken = set(study.bonuses.exclude(pk=self.key).values_list("name", flat=True))
        self._given = stored.if_ if stored else []
        self._count = max(len(self._given), USUAL) + 1
        fields: dict[str, Any] = self.fields
        fields["value"].label = f"Adds to the {worth_words(study.kind).noun}"
        fields["value"].read = typed_money
        fields["cost"].read = partial(typed_amount, words=load_words(study))
        chosen = self.area_keys([area.name for area in self.outline.areas]) if self.is_list else []
        for k in range(self._count):
            label = "If" if k == 0 else "and" if k < self._count - 1 else "and, if there is one more,"
            fields[f"object_{k}"] = forms.CharField(label=label, required=k == 0, widget=name_box())
            fields[f"areas_{k}"] = Ticks(
                label="is" if self.is_list else "ends in", required=False, choices=self.area_choices
            )
            self.initial[f"areas_{k}"] = chosen
        for k, condition in enumerate(self._given):
            self.initial |= {f"object_{k}": condition.object, f"areas_{k}": self.area_keys(condition.areas)}
        if stored:
            self.initial |= {"value": stored.value, "cost": amount_text(stored.cost)}

    @property
    def condition_fields(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"object_{k}"], self[f"areas_{k}"]) for k in range(self._count)]

    def sentence(self, entry: schema.Bonus) -> str:
        return bonus_sentence(self.outline, entry)

    def _condition(self, k: int) -> schema.Condition | None:
        field, known = f"object_{k}", self.names.object_keys
        if not self.cleaned_data.get(field):
            return None
        name = as_stored(self.data[field], self.initial.get(field, ""))
        name = name if name in known else as_stored(name.strip(), *known)
        ticked = [self.area_names[key] for key in self.cleaned_data.get(f"areas_{k}", ())]
        if name not in known:
            self.add_error(
                field, f"There is no {self.scenario.study.noun_one} {quoted(name)}.{suggestion(name, known)}"
            )
        elif any(each.object == name for each in self.conditions):
            self.add_error(field, f"{quoted(name)} is named above already.")
        elif not ticked:
            self.add_error(f"areas_{k}", "Tick at least one.")
        else:
            return schema.Condition(
                name, in_stored_order(ticked, self._given[k].areas if k < len(self._given) else None)
            )
        return None

    def clean(self) -> None:
        self.conditions: list[schema.Condition] = []
        for k in range(self._count):
            if condition := self._condition(k):
                self.conditions.append(condition)
        given = self.cleaned_data
        if given.get("value", 0) is None and given.get("cost", 0) is None:
            self.add_error("value", "Give a number here, a cost, or both.")

    def bonus(self) -> schema.Bonus:
        """As far as it has been given."""
        given = self.cleaned_data
        names = without_isolates(names_of([each.object for each in self.conditions], "and"))
        name = given.get("name") or unused_name(
            f"{names} together" if len(self.conditions) > 1 else names, self.taken
        )
        return schema.Bonus(name, self.conditions, given.get("value") or 0, given.get("cost"))
