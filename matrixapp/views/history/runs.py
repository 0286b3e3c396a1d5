"""Every run, and starting the next period from a run."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.services.runs.unpacked import outline_of, unpack_run
from matrixapp.services.scenarios import start_next_period
from matrixapp.services.studies import unused_study_name
from matrixapp.study.wording.results import verdict
from matrixapp.views.plan.runs import numbered_run
from matrixapp.views.workspace import naming, open_scenario, page, paged, user_of

ROWS = 20


def history(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    runs = scenario.runs.defer("study_file").select_related("author", "accepted_by")
    listed = paged(request, runs.exclude(accepted=None) if "accepted" in request.GET else runs, ROWS)
    rows = []
    for run in listed:
        result = outline_of(run)
        rows.append((run, result, verdict(result) if result else ""))
    first = scenario.runs.values_list("pk", flat=True).last()
    return page(request, scenario, "history/runs.html", "history", listed=listed, rows=rows, first=first)


def next_period(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario, user = open_scenario(request, key), user_of(request)
    run = numbered_run(scenario, number)
    if unpack_run(run).content.periods:
        return redirect("review", key, number)
    many = scenario.study.noun_many

    def save(name: str) -> HttpResponse:
        made = start_next_period(run=run, owner=user, name=name)
        messages.success(
            request, f"This is the new study. Enter the new period's figures for your {many} as they come in."
        )
        return redirect("objects", made.pk)

    detail = (
        f"This makes a new study in which the plan has been carried out. The {many} that took a move are "
        "placed by area alone until you enter their new figures. The moves that they made are spent, and "
        "their other move costs are flagged for checking. Ranks, limits and rules carry over. This study "
        "stays as it is."
    )
    if unpack_run(run).content.actions:
        detail += f" The {many} that took actions keep the ratings and positions that those gave them."
    if scenario.study.kind == "selection":
        detail = (
            f"This makes a new study in which the chosen {many} are in already, at no further cost. The "
            "others can be chosen next. This study stays as it is."
        )
    name = unused_study_name(user, f"{scenario.study.name}, next period")
    return naming(
        request, scenario, save, name, "Start the next period from this plan", detail, "Create the study"
    )
