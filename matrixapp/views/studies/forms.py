"""Forms for a study as a whole."""

import secrets
from typing import Any

from django import forms

from matrixapp.study.efficiency import blank_efficiency
from matrixapp.study.format.sizes import LONGEST_NAME
from matrixapp.study.matrix.draft import MOST_BANDS
from matrixapp.study.matrix.presets import PRESETS, custom_grid
from matrixapp.study.numbers.styles import EXAMPLES
from matrixapp.study.schema import Shares, Study
from matrixapp.study.selection.pots import MOST_RANDOM, blank_selection, random_selection
from matrixapp.study.selection.shares import OBJECTIVES
from matrixapp.views.fields import Form, NumberField, SharedForm

CUSTOM = "custom"
KINDS = {
    "selection": ("Choose projects", "Take or leave each one, within a budget"),
    "efficiency": ("Measure efficiency", "Score units by their inputs and outputs (DEA)"),
}


class NewStudyForm(Form):
    name = forms.CharField(
        label="Name of the study", max_length=200, widget=forms.TextInput({"autofocus": True})
    )
    template = forms.ChoiceField(choices=[(key, key) for key in (*PRESETS, CUSTOM, *KINDS)], initial="bcg")
    columns = forms.IntegerField(min_value=1, max_value=MOST_BANDS, initial=2, required=False)
    rows = forms.IntegerField(min_value=1, max_value=MOST_BANDS, initial=2, required=False)
    sample = forms.IntegerField(
        label="Random projects to try it with",
        min_value=1,
        max_value=MOST_RANDOM,
        required=False,
        help_text="Leave this blank to type or import your own.",
    )

    def content(self) -> Study:
        given = self.cleaned_data
        if given["template"] == "selection" and given["sample"]:
            return random_selection(given["name"], given["sample"], secrets.randbits(32))
        if given["template"] == "selection":
            return blank_selection(given["name"])
        if given["template"] == "efficiency":
            return blank_efficiency(given["name"])
        preset = PRESETS.get(given["template"]) or custom_grid(given["columns"] or 2, given["rows"] or 2)
        return preset.study(given["name"])


class SettingsForm(SharedForm):
    name = forms.CharField(label="Name of the study", max_length=LONGEST_NAME)
    description = forms.CharField(
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text="Shown under the plan: sources, assumptions.",
    )
    noun_one = forms.CharField(
        label="What one object is called",
        max_length=LONGEST_NAME,
        help_text="Such as faculty, product or project.",
    )
    noun_many = forms.CharField(label="And several", max_length=LONGEST_NAME, help_text="Such as faculties.")
    currency = forms.CharField(
        required=False, max_length=LONGEST_NAME, help_text="The unit of every cost, such as €, PLN or k€."
    )
    number_style = forms.ChoiceField(
        label="Decimal mark",
        required=False,
        choices=[("", "As in each person's browser"), *EXAMPLES.items()],
        help_text="How numbers are shown, and what 1,234 means when it is typed.",
    )
    withdrawal = forms.BooleanField(
        required=False,
        label="Anything may move outside for free",
        help_text="Unless it is a must-have, or moving it outside has a cost of its own.",
    )
    weight_by_size = forms.BooleanField(
        required=False,
        label="Weight the score by size",
        help_text="An object then scores its area's rank times its size, so large ones count for more.",
    )


class SharesForm(Form):
    objective = forms.ChoiceField(label="Maximise", choices=list(OBJECTIVES.items()))
    lot = NumberField(label="Shares in a lot")

    def clean_lot(self) -> Any:
        if self.cleaned_data["lot"] <= 0:
            raise forms.ValidationError("A lot must be above 0.")
        return self.cleaned_data["lot"]

    def shares(self) -> Shares:
        return Shares(**self.cleaned_data)
