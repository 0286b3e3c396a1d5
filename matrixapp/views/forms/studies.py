"""Forms for a study as a whole."""

from typing import Any

from django import forms

from matrixapp import models
from matrixapp.study.draft import MOST_BANDS
from matrixapp.study.errors import quoted
from matrixapp.study.presets import PRESETS, custom_grid
from matrixapp.study.schema import MEASURES, Study
from matrixapp.views.forms.fields import Form

CUSTOM = "custom"


class NewStudyForm(Form):
    name = forms.CharField(
        label="Name of the study", max_length=200, widget=forms.TextInput({"autofocus": True})
    )
    template = forms.ChoiceField(choices=[(key, key) for key in (*PRESETS, CUSTOM)], initial="bcg")
    columns = forms.IntegerField(min_value=1, max_value=MOST_BANDS, initial=2, required=False)
    rows = forms.IntegerField(min_value=1, max_value=MOST_BANDS, initial=2, required=False)

    def content(self) -> Study:
        given = self.cleaned_data
        preset = PRESETS.get(given["template"]) or custom_grid(given["columns"] or 2, given["rows"] or 2)
        return preset.study(given["name"])


class SettingsForm(Form):
    name = forms.CharField(label="Name of the study")
    description = forms.CharField(
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text="Shown under the plan: sources, assumptions.",
    )
    noun_one = forms.CharField(
        label="What one object is called", help_text="Such as faculty, product or project."
    )
    noun_many = forms.CharField(label="And several", help_text="Such as faculties.")
    currency = forms.CharField(required=False, help_text="The unit of every cost, such as €, PLN or k€.")
    withdrawal = forms.BooleanField(
        required=False,
        label="Anything may be withdrawn for free",
        help_text="Unless it is marked as required, or its withdrawal has a cost of its own.",
    )
    weight_by_size = forms.BooleanField(
        required=False,
        label="Weight the score by size",
        help_text="An object then scores its area's rank times its size, so large ones count for more.",
    )


class ResourceForm(Form):
    name = forms.CharField(help_text="Something that moves use besides money, such as Staff or Floor space.")
    unit = forms.CharField(required=False, help_text="Such as hours or m².")

    def __init__(self, data: Any, study: models.Study, resource: models.Resource | None) -> None:
        super().__init__(data, initial={"name": resource.name, "unit": resource.unit} if resource else {})
        self.others = study.resources.exclude(pk=resource.pk if resource else 0)

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if name in MEASURES:
            raise forms.ValidationError(f"{quoted(name)} is built in. Choose another name.")
        if self.others.filter(name=name).exists():
            raise forms.ValidationError(f"There is a resource called {quoted(name)} already.")
        return name
