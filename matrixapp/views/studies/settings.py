"""A study's settings, and deleting it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from matrixapp.models import Run
from matrixapp.services import studies
from matrixapp.services.runs.lifecycle import stop_runs
from matrixapp.study.errors import quoted
from matrixapp.views.studies.forms import SettingsForm
from matrixapp.views.workspace import alone, confirm, open_scenario, page


@alone
def study_settings(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    form = SettingsForm(request.POST or None, scenario.study, scenario.study)
    if form.is_valid():
        studies.update_study(study=scenario.study, fields=form.changes())
        messages.success(request, "Settings saved.")
        return redirect("settings", key)
    return page(request, scenario, "studies/settings.html", "settings", form=form)


def delete_study(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    name = quoted(scenario.study.name)
    if request.method != "POST":
        detail = (
            "It goes for everyone that it is shared with. An owner can restore it from the list of studies."
        )
        return confirm(request, scenario, "settings", f"Delete the study {name}?", detail)
    stop_runs(runs=Run.objects.filter(scenario__study=scenario.study))
    studies.set_deleted(study=scenario.study, deleted=True)
    messages.success(request, f"Deleted {name}. You can restore it under Deleted studies.")
    return redirect("home")


@require_POST
def restore_study(request: HttpRequest, key: int) -> HttpResponse:
    studies.set_deleted(study=open_scenario(request, key, deleted=True).study, deleted=False)
    return redirect("plan", key)


def erase_study(request: HttpRequest, key: int) -> HttpResponse:
    study = open_scenario(request, key, deleted=True).study
    if request.method != "POST":
        return render(request, "studies/erase.html", {"study": study})
    studies.delete_study(study=study)
    messages.success(request, f"Erased {quoted(study.name)}.")
    return redirect("home")
