"""Copying, renaming, deleting and comparing a study's scenarios."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.jobs.queue import submit, wait_for
from matrixapp.models import Scenario
from matrixapp.services import scenarios as service
from matrixapp.services.history.authors import Spot, who_has_just
from matrixapp.services.remarks import standing_doubts
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.runs.unpacked import outline_of, plan_of
from matrixapp.services.store.loading import load_choices
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.plan.moves import Places, differences
from matrixapp.study.wording.differences import choices_of
from matrixapp.study.wording.results import counted, unused_name, verdict
from matrixapp.views.fields import PostedText
from matrixapp.views.plan.runs import WAIT_SECONDS, latest_run, launch
from matrixapp.views.workspace import confirm, naming, open_scenario, page, paged, user_of

MOST_COMPARED = 4
ROWS = 50


def copy(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)

    def save(name: str) -> HttpResponse:
        made = service.copy_scenario(scenario=scenario, name=name)
        return launch(start_run(scenario=made, author=user_of(request)))

    taken = set(scenario.study.scenarios.values_list("name", flat=True))
    detail = (
        "The copy gets its own ranks, limits and rules. Positions and move costs stay shared, "
        "so a correction reaches both."
    )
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
            detail = (
                f"Its ranks, limits, rules and {runs} go with it. History can bring back all but the runs."
            )
            return confirm(request, scenario, "plan", f"Delete the scenario {name}?", detail)
        service.delete_scenario(scenario=scenario)
    except StudyError as error:
        messages.error(request, str(error))
        return redirect("plan", key)
    messages.success(request, f"Deleted the scenario {name}.")
    return redirect("plan", scenario.study.scenarios.all()[0].pk)


def _column(scenario: Scenario) -> dict[str, Any]:
    run = latest_run(scenario)
    current = run is not None and run.is_of(scenario)
    result = outline_of(run) if run and current and not run.is_active else None
    return {
        "scenario": scenario,
        "run": run,
        "current": current,
        "result": result,
        "verdict": result and verdict(result),
        "plan": plan_of(run) if run and result else None,
        "choices": choices_of(load_choices(scenario)),
    }


def compare(request: HttpRequest, key: int) -> HttpResponse:
    """The scenarios given as `with`, or else this one and the next few. A POST solves those that need it."""
    scenario = open_scenario(request, key)
    study, wanted = scenario.study, request.GET.getlist("with")
    everyone = list(study.scenarios.all())
    nearest = sorted(everyone, key=lambda each: each != scenario)[:MOST_COMPARED]
    chosen = [
        each for each in everyone if (str(each.pk) in wanted if "chosen" in request.GET else each in nearest)
    ]
    columns = [_column(each) for each in chosen] if 2 <= len(chosen) <= MOST_COMPARED else []
    if request.method == "POST":
        runs = [
            start_run(scenario=c["scenario"], author=user_of(request)) for c in columns if not c["current"]
        ]
        for run in runs:
            submit(run)
        for run in runs:
            wait_for(run, WAIT_SECONDS)
        return redirect(request.get_full_path())
    plans = [column["plan"] for column in columns if column["plan"] is not None]
    today: Places = dict(study.object_set.values_list("name", "area__name")) if plans else {}
    for column in columns:
        column["moves"] = None if column["plan"] is None else len(differences(today, column["plan"]))
    varied = {name for plan in plans[1:] for name in differences(plans[0], plan)}
    listed = paged(request, [name for name in today if name in varied], ROWS)
    names = dict.fromkeys(name for column in columns for name in column["choices"])
    settings = [(*name, [column["choices"].get(name) for column in columns]) for name in names]
    return page(
        request,
        scenario,
        "studies/compare.html",
        "",
        everyone=everyone,
        doubts=standing_doubts(study) if plans else [],
        chosen=chosen,
        columns=columns,
        planned=len(plans),
        unsolved=[column["scenario"].name for column in columns if not column["current"]],
        searching=next((c["run"] for c in columns if c["current"] and c["run"].is_active), None),
        differing=[row for row in settings if len(set(row[2])) > 1],
        alike=[row for row in settings if len(set(row[2])) == 1],
        listed=listed,
        rows=[(name, today[name], [c["plan"] and [c["plan"][name]] for c in columns]) for name in listed],
    )
