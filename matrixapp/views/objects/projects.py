"""A selection's editor: its projects, its pots, and how shares are valued."""

from dataclasses import dataclass
from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from matrixapp.models import Phase, Scenario, Study
from matrixapp.services.grids import saving
from matrixapp.services.grids.pots import pot_cells
from matrixapp.services.grids.projects import project_cells, reprice_shares, use_column
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.store.loading import load_choices, shares_of
from matrixapp.study import schema
from matrixapp.study.selection.pots import capacity_of
from matrixapp.study.selection.shares import explanation
from matrixapp.study.wording.results import with_aside
from matrixapp.study.wording.timing import period_word
from matrixapp.views.grids import GROUP, SHORT_NAME, Column, DrawnGrid, draw_grid, grid_rows, save_cells
from matrixapp.views.periods.grids import budget_grid
from matrixapp.views.plan.runs import launch
from matrixapp.views.studies.forms import SharesForm
from matrixapp.views.workspace import open_scenario, page, user_of


@dataclass(frozen=True)
class Valuation:
    """How a study's shares are valued."""

    form: SharesForm
    explanation: str


def _columns(study: Study, choices: schema.Study) -> list[Column]:
    resources = study.resources.all()
    is_long = choices.periods and Phase.objects.filter(move__object__study=study).exists()
    cost = f"Cost in its 1st {period_word(choices.period_names())}" if is_long else "Cost"
    return [
        Column("name", "Name", "name"),
        Column("cost", with_aside(cost, study.currency), "number"),
        Column("value", "Value", "number"),
        *(Column(use_column(each), with_aside(each.name, each.unit), "number") for each in resources),
        GROUP,
        Column(
            "variant_of", "Variant of", "text", optional="Names another row: at most one of them is chosen"
        ),
        Column("required", "Must-have", "tick", optional="It is always chosen"),
        Column("never", "Never", "tick", optional="It stays on the list, but is not chosen"),
        SHORT_NAME,
    ]


def _pots(scenario: Scenario, choices: schema.Study) -> DrawnGrid:
    """A single pot is just the budget, so its name stays out of sight."""
    pots = list(scenario.study.areas.all())
    columns = [Column("name", "Pot", "name", hidden=len(pots) == 1), Column("capacity", "Budget", "number")]
    return draw_grid(columns, [(pot, pot_cells(choices, pot)) for pot in pots])


def _valuation(study: Study, posted: SharesForm | None) -> Valuation | None:
    if (shares := shares_of(study)) is None:
        return None
    form = posted or SharesForm(initial={"objective": shares.objective, "lot": shares.lot})
    return Valuation(form, explanation(shares))


def _show(request: HttpRequest, scenario: Scenario, form: SharesForm | None = None) -> HttpResponse:
    study, choices = scenario.study, load_choices(scenario)
    pots = _pots(scenario, choices)
    is_one_blank = len(pots.rows) == 1 and capacity_of(choices, choices.areas[0].name) is None
    return page(
        request,
        scenario,
        "objects/projects.html",
        "projects",
        **grid_rows(request, scenario, _columns(study, choices), partial(project_cells, scenario)),
        pots=None if choices.periods and is_one_blank and "pots" not in request.GET else pots,
        years=budget_grid(scenario, choices) if choices.periods else None,
        word=period_word(choices.period_names()),
        valuation=_valuation(study, form),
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
    scenario = open_scenario(request, key)
    if not scenario.study.share_objective:
        messages.error(request, "This study holds no shares.")
        return redirect("plan", key)
    form = SharesForm(request.POST)
    if not form.is_valid():
        return _show(request, scenario, form)
    reprice_shares(scenario=scenario, shares=form.shares())
    return launch(start_run(scenario=scenario, author=user_of(request)))
