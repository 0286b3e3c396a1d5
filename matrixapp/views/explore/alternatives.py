"""What else is as good?"""

from django import forms
from django.http import HttpRequest

from matrixapp.models import Run, Scenario
from matrixapp.questions.alternatives import WhatElse
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.format.sizes import MOST_OBJECTS
from matrixapp.study.plan.moves import common_moves, differences
from matrixapp.views.explore.frame import ROWS, Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import paged

COUNTS = (3, 5, 10, 20)


class DifferForm(forms.Form):
    differ = forms.IntegerField(min_value=1, max_value=MOST_OBJECTS, required=False)


@exploring("explore/alternatives.html")
def alternatives(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    top = next((count for count in COUNTS if str(count) == request.GET.get("top")), 5)
    form = DifferForm(request.GET)
    differ = (form.is_valid() and form.cleaned_data["differ"]) or 1
    panel, today = Panel.of(run, WhatElse(top, differ)), unpacked.options.today
    context: Context = {"panel": panel, "top": top, "counts": COUNTS, "differ": differ, "form": form}
    if not (panel.found and panel.found.plans):
        return context
    plans = [plan.named(unpacked.options) for plan in panel.found.plans]
    common = [(name, today[name], area) for name, area in common_moves(today, plans).items()]
    varied = {name for plan in plans[1:] for name in differences(plans[0], plan)}
    rows = [(name, today[name], [plan[name] for plan in plans]) for name in today if name in varied]
    moved = (len(differences(today, plan)) for plan in plans)
    columns = zip(
        panel.found.places, panel.found.plans, moved, (plan == unpacked.plan for plan in plans), strict=True
    )
    return context | {
        "distance": panel.found.distance(unpacked.content),
        "columns": list(columns),
        "rows": paged(request, rows, ROWS),
        "common": paged(request, common, ROWS, "common"),
        "best": sum(plan.value == panel.found.plans[0].value for plan in panel.found.plans),
    }
