"""A selection's editor: its projects, its pots, and how shares are valued."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from matrixapp.models import Scenario
from matrixapp.services.grids import saving
from matrixapp.services.grids.pots import pot_cells
from matrixapp.services.grids.projects import project_cells, reprice_shares, use_column
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.store.loading import load_choices, shares_of
from matrixapp.services.store.months import month_columns
from matrixapp.study.selection.shares import explanation
from matrixapp.views.grids import Column, grid_row, grid_rows, save_cells
from matrixapp.views.plan.runs import launch
from matrixapp.views.studies.forms import SharesForm
from matrixapp.views.workspace import open_scenario, page, user_of

POT_COLUMNS: list[Column] = [("name", "Pot", "name", []), ("capacity", "Budget", "number", [])]


def _show(request: HttpRequest, scenario: Scenario, form: SharesForm | None = None) -> HttpResponse:
    study, choices, shares = scenario.study, load_choices(scenario), shares_of(scenario.study)
    columns: list[Column] = [
        ("name", "Name", "name", []),
        ("cost", f"Cost ({study.currency})" if study.currency else "Cost", "number", []),
        ("value", "Value", "number", []),
        *(
            (use_column(each), each.name + f" ({each.unit})" * bool(each.unit), "number", [])
            for each in study.resources.all()
        ),
        ("group", "Group", "text", []),
        ("variant_of", "Variant of", "text", []),
        ("required", "Must-have", "tick", []),
        ("never", "Never", "tick", []),
    ]
    pots = [(pot, pot_cells(choices, pot)) for pot in study.areas.all()]
    return page(
        request,
        scenario,
        "objects/projects.html",
        "projects",
        pot_columns=POT_COLUMNS,
        **grid_rows(request, scenario, columns, partial(project_cells, scenario)),
        pots=[(pot, grid_row(POT_COLUMNS, shown)) for pot, shown in pots],
        blank_pot=grid_row(POT_COLUMNS),
        form=shares and (form or SharesForm(initial={"objective": shares.objective, "lot": shares.lot})),
        explanation=shares and explanation(shares),
        has_months=bool(month_columns(study)),
    )


def projects(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if scenario.study.kind != "selection":
        return redirect("objects", key)
    if request.method == "POST":
        return save_cells(request, saving.projects(scenario))
    return _show(request, scenario)


@require_POST
def pots(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if scenario.study.kind != "selection":
        return redirect("matrix", key)
    return save_cells(request, saving.pots(scenario))


@require_POST
def reprice(request: HttpRequest, key: int) -> HttpResponse:
    scenario, form = open_scenario(request, key), SharesForm(request.POST)
    if not scenario.study.share_objective:
        messages.error(request, "This study holds no shares.")
        return redirect("plan", key)
    if not form.is_valid():
        return _show(request, scenario, form)
    reprice_shares(scenario=scenario, shares=form.shares())
    return launch(start_run(scenario=scenario, author=user_of(request)))
