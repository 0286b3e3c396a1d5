"""The forms of a panel's settings and of its members."""

from typing import Any

from django import forms

from matrixapp.study.format.sizes import LONGEST_NAME
from matrixapp.views.fields import Form, NumberField, SharedForm

TASKS = {"both": "Compare criteria, and rate", "compares": "Only compare criteria", "rates": "Only rate"}


def task_of(compares: bool, rates: bool) -> str:
    return "both" if compares and rates else "compares" if compares else "rates"


def tasks_in(task: str) -> dict[str, Any]:
    return {"compares": task != "rates", "rates": task != "compares"}


class SettingsForm(SharedForm):
    title = forms.CharField(
        label="Title that the members see",
        max_length=LONGEST_NAME,
        help_text="They see none of the study’s weights, ratings, costs or plans.",
    )
    brief = forms.CharField(
        label="A few words to them",
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text="Optional: what this is for, what a high rating means, and by when to answer.",
    )
    min = NumberField(label="Lowest rating")
    max = NumberField(label="Highest rating")
    method = forms.ChoiceField(
        label="Method for weights",
        required=False,
        choices=[("geometric", "Geometric mean"), ("eigenvector", "Eigenvector")],
    )

    def clean_brief(self) -> str:
        return str(self.cleaned_data["brief"]).replace("\r\n", "\n")

    def clean_method(self) -> str | None:
        return self.cleaned_data["method"] or None


class TaskForm(Form):
    task = forms.ChoiceField(label="Ask them to", choices=list(TASKS.items()), initial="both")


class InviteForm(TaskForm):
    names = forms.CharField(label="Members, one on each line", widget=forms.Textarea({"rows": 4}))

    def listed(self) -> list[str]:
        return [line for line in self.cleaned_data["names"].splitlines() if line.strip()]


class MemberForm(SharedForm, TaskForm):
    name = forms.CharField(label="Name", max_length=LONGEST_NAME)
