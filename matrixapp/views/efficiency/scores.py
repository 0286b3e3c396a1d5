"""Each object's efficiency, with its peers and targets, and putting the scores to use."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from matrixapp.charts.efficiency import efficiency_figure
from matrixapp.models import Scenario
from matrixapp.questions.efficiency import NO_SUPER, HowEfficient, Model, every_model
from matrixapp.reports.efficiency import write_scores
from matrixapp.services.loading import load_account
from matrixapp.services.months import other_columns
from matrixapp.services.readings import read_figures
from matrixapp.services.scenarios import start_from_scores
from matrixapp.study.doubts import unanswered
from matrixapp.study.efficiency import Units
from matrixapp.study.errors import StudyError
from matrixapp.views.exchange import attachment
from matrixapp.views.explore.frame import named
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import open_scenario, page, paged, user_of

NOTES = 30


def with_units(request: HttpRequest, scenario: Scenario, *, convex: bool = False) -> Units | HttpResponse:
    """The objects that can be scored, or else the page that says what is missing."""
    try:
        return Units(read_figures(scenario.study).study, convex=convex)
    except StudyError as error:
        return page(request, scenario, "efficiency/unready.html", "efficiency", faults=error.faults)


def _model(given: Any, question: HowEfficient) -> Model:
    return next((model for model in question.models if model == given.get("model")), question.models[0])


def _detail(units: Units, name: str, score: Any) -> dict[str, Any]:
    kinds = ["input"] * len(units.inputs) + ["output"] * len(units.outputs)
    rows = zip(units.columns, kinds, units.rows[name], score.targets, score.slacks, strict=True)
    return {
        "name": name,
        "score": score,
        "saving": 100 * (1 - score.score),
        "note": units.notes.get(name),
        "rows": [(*row, 100 * (row[3] / float(row[2]) - 1) if row[2] > 0 else None) for row in rows],
    }


def scores(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if isinstance(units := with_units(request, scenario, convex=True), HttpResponse):
        return units
    question, query = every_model(units), request.GET.get("q", "").strip()
    panel, model = Panel.of(scenario.study, question), _model(request.GET, question)
    context: dict[str, Any] = {
        "panel": panel,
        "model": model,
        "doubts": unanswered(load_account(scenario.study)),
        "has_ccr": "ccr" in question.models,
        "units": units,
        "query": query,
        "no_super": NO_SUPER,
    }
    if panel.ended and panel.found and (found := panel.found.scores):
        if "download" in request.GET:
            return attachment(
                write_scores(units, panel.found), f"{scenario.study.name[:48]} efficiency", "xlsx"
            )
        ranked = sorted(
            found, key=lambda name: (-found[name][model].score, -(found[name][model].super_score or 1e99))
        )
        chosen = named(request.GET.get("unit", ""), found)
        chosen = chosen if chosen in found else ranked[-1]
        listed = paged(request, [name for name in ranked if query.casefold() in name.casefold()])
        context |= {
            "figure": efficiency_figure({name: found[name][model].score for name in ranked}, chosen),
            "listed": listed,
            "rows": [
                (name, found[name].get("ccr"), found[name]["bcc"], found[name][model]) for name in listed
            ],
            "efficient": sum(each[model].score == 1 for each in found.values()),
            "detail": _detail(units, chosen, found[chosen][model]),
            "notes": list(units.notes.items())[:NOTES],
            "few": len(found) < 3 * len(units.columns),
            "indicators": other_columns(scenario.study),
            "axes": scenario.study.axes.all(),
        }
    return page(request, scenario, "efficiency/scores.html", "efficiency", **context)


@require_POST
def use_scores(request: HttpRequest, key: int) -> HttpResponse:
    """`use` is x, y or value. `column` is the key of the other axis or of the cost, where one is needed."""
    scenario = open_scenario(request, key)
    if isinstance(units := with_units(request, scenario, convex=True), HttpResponse):
        return redirect("efficiency", key)
    question, number = every_model(units), request.POST.get("column", "")
    found, model = Panel.of(scenario.study, question).found, _model(request.POST, question)
    column = next((each.name for each in scenario.study.indicators.all() if str(each.pk) == number), "")
    try:
        if not (found and found.exact):
            raise StudyError(
                "The figures have changed since these scores were worked out. Here are the new ones."
            )
        given = {name: each[model].score for name, each in found.scores.items()}
        title, use = f"Efficiency ({model.upper()})", request.POST.get("use", "")
        made = start_from_scores(
            scenario=scenario, owner=user_of(request), scores=given, title=title, use=use, column=column
        )
    except StudyError as error:
        messages.error(request, str(error))
        return redirect("efficiency", key)
    advice = "Set its budget." if use == "value" else "Check its thresholds and ranks."
    messages.success(request, f"This is a new study, made with the scores. {advice}")
    return redirect("projects" if use == "value" else "matrix", made.pk)
