"""Each object's efficiency, with its peers and targets, and putting the scores to use."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from matrixapp.charts.efficiency import efficiency_chart
from matrixapp.models import Scenario
from matrixapp.questions.efficiency import MODELS, NO_SUPER, HowEfficient, Model, Score, Target, every_model
from matrixapp.reports.efficiency import write_scores
from matrixapp.services.runs.unpacked import read_figures
from matrixapp.services.scenarios import start_from_scores
from matrixapp.services.store.loading import load_account
from matrixapp.services.store.months import other_columns
from matrixapp.study.efficiency import Units, negative_sides
from matrixapp.study.errors import StudyError
from matrixapp.study.plan.doubts import unanswered
from matrixapp.views.explore.frame import named
from matrixapp.views.export.downloads import attachment
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import open_scenario, page, paged, user_of
from solver.dea.envelope import Orientation

NOTES = 30
SIZES: dict[Model, str] = {
    "ccr": "Any size (CCR)",
    "bcc": "Its own size (BCC)",
    "irs": "Only scaled up (IRS)",
    "drs": "Only scaled down (DRS)",
}


def with_units(request: HttpRequest, scenario: Scenario, *, convex: bool = False) -> Units | HttpResponse:
    """The objects that can be scored, or else the page that says what is missing."""
    study = read_figures(scenario.study).study
    try:
        if convex:
            return Units(study, convex=True, orientation=_orientation(request, negative_sides(study)))
        return Units(study)
    except StudyError as error:
        return page(request, scenario, "efficiency/unready.html", "efficiency", faults=error.faults)


def _given(request: HttpRequest) -> QueryDict:
    return request.POST if request.method == "POST" else request.GET


def _orientation(request: HttpRequest, signed: set[str]) -> Orientation:
    """A side with negative figures cannot be scaled."""
    outward = signed == {"input"} if signed else _given(request).get("orientation") == "output"
    return "output" if outward else "input"


def _question(request: HttpRequest, units: Units) -> tuple[HowEfficient, Model]:
    """What to ask, and which of its models to show."""
    wanted = next((model for model in SIZES if model == _given(request).get("model")), MODELS[0])
    question = every_model(units, wanted)
    return question, wanted if wanted in question.models else question.models[0]


def _changes(units: Units, name: str, target: Target) -> list[tuple[Any, ...]]:
    """Each column's name, kind, figure now, target if that differs, slack, and change in per cent."""
    kinds = ["input"] * len(units.inputs) + ["output"] * len(units.outputs)
    rows, figures = [], zip(units.rows[name], target.targets, target.slacks, strict=True)
    for column, kind, (now, wanted, slack) in zip(units.columns, kinds, figures, strict=True):
        change = 100 * (wanted / float(now) - 1) if now > 0 else None
        rows.append((column, kind, now, None if wanted == float(now) else wanted, slack, change))
    return rows


def _detail(units: Units, name: str, score: Score) -> dict[str, Any]:
    alone = score.alone if score.verdict == "efficient" else None
    return {
        "name": name,
        "score": score,
        "saving": 100 * (1 - score.score),
        "rise": 100 * (1 / score.score - 1) if score.score else None,
        "spare": 100 * (1 - 1 / score.super_score) if score.super_score else None,
        "note": units.notes.get(name),
        "rows": _changes(units, name, score.target),
        "alone": alone and {"peers": alone.peers, "rows": _changes(units, name, alone)},
    }


def scores(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if isinstance(units := with_units(request, scenario, convex=True), HttpResponse):
        return units
    (question, model), query = _question(request, units), request.GET.get("q", "").strip()
    panel = Panel.of(scenario.study, question)
    context: dict[str, Any] = {
        "panel": panel,
        "model": model,
        "doubts": unanswered(load_account(scenario.study)),
        "models": question.models,
        "sizes": {"bcc": SIZES["bcc"]} if units.signed else SIZES,
        "outward": units.orientation == "output",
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
            "chart": efficiency_chart({name: found[name][model].score for name in ranked}, chosen),
            "listed": listed,
            "rows": [(name, found[name].values(), found[name][model]) for name in listed],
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
    (question, model), number = _question(request, units), request.POST.get("column", "")
    found = Panel.of(scenario.study, question).found
    column = next((each.name for each in scenario.study.indicators.all() if str(each.pk) == number), "")
    try:
        if not (found and found.exact):
            raise StudyError(
                "The figures have changed since these scores were worked out. Here are the new ones."
            )
        given = {name: each[model].score for name, each in found.scores.items()}
        side = ", output-oriented" if units.orientation == "output" else ""
        title, use = f"Efficiency ({model.upper()}{side})", request.POST.get("use", "")
        made = start_from_scores(
            scenario=scenario, owner=user_of(request), scores=given, title=title, use=use, column=column
        )
    except StudyError as error:
        messages.error(request, str(error))
        return redirect("efficiency", key)
    advice = "Set its budget." if use == "value" else "Check its thresholds and ranks."
    messages.success(request, f"This is a new study, made with the scores. {advice}")
    return redirect("projects" if use == "value" else "matrix", made.pk)
