"""A study's settings and resources, and deleting it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from matrixapp.services import studies
from matrixapp.study.errors import quoted
from matrixapp.study.wording import counted
from matrixapp.views.forms.studies import ResourceForm, SettingsForm
from matrixapp.views.workspace import confirm, open_scenario, page


def study_settings(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    initial = {name: getattr(scenario.study, name) for name in SettingsForm.base_fields}
    form = SettingsForm(request.POST or None, initial=initial)
    if form.is_valid():
        studies.update_study(study=scenario.study, fields=form.cleaned_data)
        messages.success(request, "Settings saved.")
        return redirect("settings", key)
    return page(request, scenario, "settings.html", "settings", form=form)


def delete_study(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    name = quoted(scenario.study.name)
    if request.method != "POST":
        detail = "Its data, limits and plans go with it. To keep a copy, export the study file first."
        return confirm(request, scenario, "settings", f"Delete the study {name}?", detail)
    studies.delete_study(study=scenario.study)
    messages.success(request, f"Deleted {name}.")
    return redirect("home")


def edit_resource(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    scenario = open_scenario(request, key)
    resource = get_object_or_404(scenario.study.resources, pk=number) if number else None
    form = ResourceForm(request.POST or None, scenario.study, resource)
    if form.is_valid():
        resource = studies.save_resource(study=scenario.study, resource=resource, **form.cleaned_data)
        if scenario.study.kind == "selection":
            return redirect("projects", key)
        return redirect(f"{reverse('moves', args=[key])}?sheet={resource.pk}")
    return page(request, scenario, "resource.html", "moves", form=form, resource=resource)


def delete_resource(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    resource = get_object_or_404(scenario.study.resources, pk=number)
    if request.method != "POST":
        amounts, limits = counted(resource.uses.count(), "amount"), counted(resource.limits.count(), "limit")
        detail = f"Its {amounts} and {limits} go too."
        return confirm(request, scenario, "moves", f"Delete the resource {quoted(resource.name)}?", detail)
    studies.delete_resource(resource=resource)
    return redirect("moves", key)
