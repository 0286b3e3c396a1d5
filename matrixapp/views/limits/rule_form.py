"""The form for a rule. For a list of projects it reads "Portal needs Platform"."""

from typing import Any

from django import forms
from msgspec.structs import replace

from matrixapp import models
from matrixapp.study import schema
from matrixapp.study.errors import quoted, suggestion
from matrixapp.study.posted_text import as_stored
from matrixapp.study.wording.conditions import is_in, rule_sentence
from matrixapp.study.wording.direction import without_isolates
from matrixapp.study.wording.results import unused_name
from matrixapp.study.wording.timing import period_word
from matrixapp.views.limits.forms import EntryForm, Ticks, in_stored_order
from matrixapp.views.limits.kinds import has_places

SIDES = ("if", "then")
RELATIONS = {
    "needs": ("needs", (True, True)),
    "excludes": ("excludes", (True, False)),
    "needed": ("is needed by", (False, False)),
    "or": ("or, failing that,", (False, True)),
}
"""Each one's label, and whether its `if` and its `then` say chosen."""
TICKED = "ticked"  # in place of a relation: the ticks say it


def name_box() -> forms.TextInput:
    return forms.TextInput({"list": "objects", "autocomplete": "off"})


class RuleForm(EntryForm):
    model, ticks = models.Rule, (models.RuleArea, "rule")
    if_object = forms.CharField(label="If", widget=name_box())
    if_areas = Ticks(label="ends in", required=False)
    relation = forms.ChoiceField(label="Rule", required=False)
    then_object = forms.CharField(label="then", widget=name_box())
    then_areas = Ticks(label="must end in", required=False)

    def __init__(
        self, data: Any, scenario: models.Scenario, stored: schema.Rule | None, key: int | None
    ) -> None:
        super().__init__(data, scenario, stored, key)
        self.noun = scenario.study.noun_one
        self.conditions = dict(zip(SIDES, (stored.if_, stored.then), strict=True)) if stored else {}
        fields: dict[str, Any] = self.fields
        for side in SIDES:
            fields[f"{side}_areas"].choices = self.area_choices
        for side, condition in self.conditions.items():
            self.initial[f"{side}_object"] = condition.object
            self.initial[f"{side}_areas"] = self.area_keys(condition.areas)
        if self.is_list:
            self._offer_relations()
        if self.outline.periods:
            self._offer_order()

    def _offer_order(self) -> None:
        word = period_word(self.outline.period_names())
        done, starts = ("finished", "starts") if self.is_list else ("there", "sets out")
        self.initial["before"] = self.stored and self.stored.before
        self.fields["before"] = forms.BooleanField(
            label=f"The other must be {done} before the first {starts}",
            help_text=f"Otherwise the rule need only hold at the end of each {word}.",
            required=False,
        )

    def _offer_relations(self) -> None:
        said = tuple(is_in(self.outline, condition.areas) for condition in self.conditions.values())
        stored = next((name for name, (_, sides) in RELATIONS.items() if sides == said), TICKED)
        self.initial["relation"] = stored if self.stored else "needs"
        self.offers_ticks = has_places(self.outline) or self.initial["relation"] == TICKED
        fields: dict[str, Any] = self.fields
        choices = [(name, label) for name, (label, _) in RELATIONS.items()]
        fields["relation"].choices = [*choices, (TICKED, "by pot…")] if self.offers_ticks else choices
        fields["if_object"].label = self.noun.capitalize()
        fields["then_object"].label = f"Other {self.noun}"
        fields["if_areas"].label = "If the first is chosen for"
        fields["then_areas"].label = "then the other must be chosen for"

    def _known(self, field: str) -> str:
        known = self.names.object_keys
        name = as_stored(self.data[field], self.initial.get(field, ""))
        name = name if name in known else as_stored(name.strip(), *known)
        if name not in known:
            raise forms.ValidationError(f"There is no {self.noun} {quoted(name)}.{suggestion(name, known)}")
        return str(name)

    def clean_if_object(self) -> str:
        return self._known("if_object")

    def clean_then_object(self) -> str:
        return self._known("then_object")

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("relation") in RELATIONS:
            _, sides = RELATIONS[given["relation"]]
            pots = [area.name for area in self.outline.areas]
            for side, is_chosen in zip(SIDES, sides, strict=True):
                given[f"{side}_areas"] = self.area_keys(pots if is_chosen else [None])
            if not self.errors and given["if_object"] == given["then_object"] and not self.stored:
                self.add_error("then_object", f"Name another {self.noun}: a rule ties two together.")
            is_as_stored = self.initial.get("before") and given["relation"] == self.initial["relation"]
            if given.get("before") and given["relation"] != "needs" and not is_as_stored:
                self.add_error("before", "An order goes with “needs”. Name first the one that has to wait.")
        for side in SIDES:
            was_empty = side in self.conditions and not self.conditions[side].areas
            if given.get(f"{side}_areas") == [] and not was_empty:
                self.add_error(f"{side}_areas", "Tick at least one.")

    def _condition(self, side: str) -> schema.Condition:
        ticked = [self.area_names[key] for key in self.cleaned_data[f"{side}_areas"]]
        areas = in_stored_order(ticked, self.conditions[side].areas if self.conditions else None)
        return schema.Condition(self.cleaned_data[f"{side}_object"], areas)

    def _made_up_name(self, rule: schema.Rule) -> str:
        rule = replace(rule, before=False)
        if None not in (is_in(self.outline, rule.if_.areas), is_in(self.outline, rule.then.areas)):
            return without_isolates(rule_sentence(self.outline, rule))
        return f"{rule.if_.object} {'excludes' if rule.then.areas == [None] else 'needs'} {rule.then.object}"

    @property
    def is_complete(self) -> bool:
        """Whether enough is given to spell the rule out."""
        needed = {f"{side}_{part}" for side in SIDES for part in ("object", "areas")}
        return self.is_bound and needed <= self.cleaned_data.keys()

    def rule(self) -> schema.Rule:
        stored, name = self.stored, self.cleaned_data.get("name", "")
        rule = schema.Rule(name, self._condition("if"), self._condition("then"), not stored or stored.enabled)
        rule.before = self.cleaned_data.get("before", False)
        # A name that only told the old rule would now tell a lie.
        was_made_up = isinstance(stored, schema.Rule) and name == stored.name == self._made_up_name(stored)
        if not name or was_made_up:
            rule.name = unused_name(self._made_up_name(rule), self.taken)
        return rule
