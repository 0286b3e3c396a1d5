"""The form that spreads a study over years. It has a box for the budget of each year that it asks for."""

from typing import Any

from django import forms
from django.utils import timezone

from matrixapp.study.derived.spreading import period_names, present_budget, rules_of_order, split, spread
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import MOST_PERIODS
from matrixapp.study.numbers.exact import Number, editable, hundredth
from matrixapp.study.numbers.numerals import typed_money
from matrixapp.study.schema import Study
from matrixapp.views.fields import Form, NumberField

USUAL_YEARS = 3
REDRAWS = {"data-redraws": "budgets", "autocomplete": "off"}


def _count(text: Any, otherwise: int) -> int:
    text = str(text).strip()
    return int(text) if text.isdecimal() and len(text) < 4 and 2 <= int(text) <= MOST_PERIODS else otherwise


class SpreadForm(Form):
    first = forms.CharField(
        label="First year",
        max_length=40,
        widget=forms.TextInput(REDRAWS),
        help_text="Such as 2027 or 2027/28.",
    )
    count = forms.IntegerField(
        label="Number of years", min_value=2, max_value=MOST_PERIODS, widget=forms.NumberInput(REDRAWS)
    )
    carry_over = forms.BooleanField(label="Unspent money carries over to the next year", required=False)
    counts = forms.ChoiceField(choices=[("yearly", "yearly"), ("once", "once")], required=False)
    rate = NumberField(
        label="Discount rate (% a year)",
        required=False,
        help_text="At 5, what comes a year later counts about 5% less. Costs are not discounted.",
    )
    in_order = forms.BooleanField(required=False)

    def __init__(self, data: Any, choices: Study) -> None:
        """`choices` holds the scenario's limits and rules."""
        super().__init__(data and data.copy())
        self.present, self.dependencies = present_budget(choices), list(rules_of_order(choices))
        self.initial = {"first": str(timezone.now().year + 1), "count": USUAL_YEARS, "counts": "yearly"}
        drawn = _count(self.data.get("drawn"), 0)
        self.years = _count(self["count"].value(), drawn or USUAL_YEARS)
        try:
            names = period_names(str(self["first"].value() or "").strip(), self.years)
        except StudyError:
            names = period_names("year 1", self.years)
        keys = [f"budget-{k}" for k in range(self.years)]
        for key, name in zip(keys, names, strict=True):
            field = self.fields[key] = NumberField(label=f"Budget in {name}", required=False)
            field.read = typed_money
        self.budget_fields = [self[key] for key in keys]
        offered = dict(zip(keys, self._offered(self.years), strict=True))
        self.initial |= offered
        # Boxes that nobody has touched follow the number of years.
        if drawn and [self.data.get(f"budget-{k}", "") for k in range(drawn)] == self._offered(drawn):
            posted: Any = self.data
            for key, text in offered.items():
                posted[key] = text

    def _offered(self, count: int) -> list[str]:
        return [""] * count if self.present is None else list(map(editable, split(self.present, count)))

    def clean_first(self) -> str:
        try:
            return period_names(self.cleaned_data["first"], 2)[0]
        except StudyError as error:
            raise forms.ValidationError(str(error)) from None

    def clean_rate(self) -> Number:
        rate = self.cleaned_data["rate"] or 0
        if not 0 <= rate <= 100:
            raise forms.ValidationError("Give a rate from 0 to 100.")
        return hundredth(rate)

    def clean(self) -> None:
        blank = [each.name for each in self.budget_fields if self.cleaned_data.get(each.name, 0) is None]
        if len(blank) < self.years or self.present is not None or self.cleaned_data["carry_over"]:
            for key in blank:
                self.add_error(key, "Type this year's budget, or 0.")

    @property
    def budgets(self) -> list[Number]:
        """Those that are given and right."""
        amounts = [self.cleaned_data.get(each.name) for each in self.budget_fields]
        return [amount for amount in amounts if amount is not None]

    def applied_to(self, study: Study) -> Study:
        given = self.cleaned_data
        return spread(
            study,
            period_names(given["first"], given["count"]),
            self.budgets,
            given["rate"],
            given["carry_over"],
            once=given["counts"] == "once",
            in_order=given["in_order"],
        )
