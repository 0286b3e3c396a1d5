"""Copying, renaming and deleting a study's scenarios."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Scenario
from matrixapp.services import scenarios as service
from matrixapp.services.history.authors import Spot, who_has_just
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.wording.results import counted, unused_name
from matrixapp.views.fields import PostedText
from matrixapp.views.plan.runs import launch
from matrixapp.views.workspace import confirm, naming, open_scenario, user_of


def _choices(scenario: Scenario) -> str:
    return "limits and rules" if scenario.study.kind == "selection" else "ranks, limits and rules"


def copy(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)

    def save(name: str) -> HttpResponse:
        made = service.copy_scenario(scenario=scenario, name=name)
        return launch(start_run(scenario=made, author=user_of(request)))

    taken = set(scenario.study.scenarios.values_list("name", flat=True))
    facts = "Costs and values" if scenario.study.kind == "selection" else "Positions and move costs"
    detail = f"The copy gets its own {_choices(scenario)}. {facts} stay shared, so a correction reaches both."
    title = f"Copy the scenario {quoted(scenario.name)}"
    return naming(request, scenario, save, unused_name(scenario.name, taken), title, detail, "Copy")


def rename(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)

    def save(name: str) -> HttpResponse:
        text = PostedText(scenario.name, request.POST.get("was", scenario.name), name)
        if text.clashes:
            who = who_has_just(scenario.study_id, Spot(Scenario, "name", id=scenario.pk))
            raise StudyError(f"{who} renamed it {quoted(scenario.name)}. Rename it again to use yours.")
        if text.is_changed:
            service.rename_scenario(scenario=scenario, name=name)
        return redirect("plan", key)

    return naming(request, scenario, save, scenario.name, "Rename this scenario", "", "Rename")


def delete(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    name = quoted(scenario.name)
    try:
        service.check_deletable(scenario)
        if request.method != "POST":
            runs = counted(scenario.runs.count(), "run")
            detail = f"Its {_choices(scenario)} go with it, and its {runs}."
            detail += " History can bring back all but the runs."
            return confirm(request, scenario, "plan", f"Delete the scenario {name}?", detail)
        service.delete_scenario(scenario=scenario)
    except StudyError as error:
        messages.error(request, str(error))
        return redirect("plan", key)
    messages.success(request, f"Deleted the scenario {name}.")
    return redirect("plan", scenario.study.scenarios.all()[0].pk)
