"""A study's settings and resources, and deleting it."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from matrixapp.models import Resource, Run
from matrixapp.services import studies
from matrixapp.services.history.authors import deleted_meanwhile
from matrixapp.services.runs.lifecycle import stop_runs
from matrixapp.study.errors import quoted
from matrixapp.study.wording.results import counted
from matrixapp.views.studies.forms import ResourceForm, SettingsForm
from matrixapp.views.workspace import UNDOABLE, alone, confirm, open_scenario, page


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


@alone
def edit_resource(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    scenario = open_scenario(request, key)
    resource = scenario.study.resources.filter(pk=number or 0).first()
    form = ResourceForm(request.POST or None, scenario.study, resource)
    is_gone = bool(number) and resource is None
    if is_gone and "name" not in request.POST:
        raise Http404
    if is_gone and "anew" not in request.POST:
        form.add_error(None, deleted_meanwhile(scenario.study_id, Resource, number or 0))
    if form.is_valid():
        given = {**form.initial, **form.changes()} if resource else form.cleaned_data
        resource = studies.save_resource(study=scenario.study, resource=resource, **given)
        if scenario.study.kind == "selection":
            return redirect("projects", key)
        return redirect(f"{reverse('moves', args=[key])}?sheet={resource.pk}")
    return page(
        request, scenario, "costs/resource.html", "moves", form=form, resource=resource, is_gone=is_gone
    )


def delete_resource(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    resource = get_object_or_404(scenario.study.resources, pk=number)
    if request.method != "POST":
        parts = {"amount": resource.uses.count(), "limit": resource.limits.count()}
        lost = " and ".join(counted(number, part) for part, number in parts.items() if number)
        detail = f"That deletes its {lost} too. {UNDOABLE}" if lost else "Nothing uses it."
        return confirm(request, scenario, "moves", f"Delete the resource {quoted(resource.name)}?", detail)
    studies.delete_resource(resource=resource)
    return redirect("moves", key)
