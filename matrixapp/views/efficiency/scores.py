"""Each object's efficiency, with its peers and targets, and putting the scores to use."""

from dataclasses import dataclass

from django.contrib import messages
from django.core.paginator import Page
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from matrixapp.charts.efficiency import efficiency_chart
from matrixapp.charts.style import Chart
from matrixapp.models import Scenario
from matrixapp.questions.efficiency import MODELS, Efficiency, HowEfficient, Model, Score, every_model
from matrixapp.reports.efficiency import write_scores
from matrixapp.services.runs.unpacked import read_figures
from matrixapp.services.scenarios import start_from_scores
from matrixapp.services.store.loading import load_account
from matrixapp.services.store.months import other_columns
from matrixapp.study.efficiency import Units, negative_sides
from matrixapp.study.errors import StudyError
from matrixapp.study.plan.doubts import unanswered
from matrixapp.views.efficiency.targets import Detail, detail_of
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


@dataclass(frozen=True)
class Scoring:
    """What is asked, and which of its models is shown."""

    question: HowEfficient
    model: Model
    offered: dict[Model, str]  # each with its label

    @property
    def outward(self) -> bool:
        return self.question.orientation == "output"


@dataclass(frozen=True)
class ScoreRow:
    name: str
    scores: list[Score]  # by each of the question's models
    shown: Score


@dataclass(frozen=True)
class Ranking:
    chart: Chart
    efficient: int
    query: str
    listed: Page  # of the names that hold the query
    rows: list[ScoreRow]
    detail: Detail  # of the chosen object, or else of the least efficient
    notes: list[tuple[str, str]]
    few: bool  # objects for so many columns, so that many will look efficient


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
    if signed:  # a side with negative figures cannot be scaled
        return "output" if signed == {"input"} else "input"
    return "output" if _given(request).get("orientation") == "output" else "input"


def _scoring(request: HttpRequest, units: Units) -> Scoring:
    wanted = next((model for model in SIZES if model == _given(request).get("model")), MODELS[0])
    question = every_model(units, wanted)
    return Scoring(
        question=question,
        model=wanted if wanted in question.models else question.models[0],
        offered={"bcc": SIZES["bcc"]} if units.signed else SIZES,
    )


def _ranking(request: HttpRequest, units: Units, found: Efficiency, model: Model) -> Ranking:
    shown = {name: each[model] for name, each in found.scores.items()}
    ranked = sorted(shown, key=lambda name: (-shown[name].score, -(shown[name].super_score or 1e99)))
    chosen = named(request.GET.get("unit", ""), shown)
    if chosen not in shown:
        chosen = ranked[-1]
    query = request.GET.get("q", "").strip()
    listed = paged(request, [name for name in ranked if query.casefold() in name.casefold()])
    return Ranking(
        chart=efficiency_chart({name: shown[name].score for name in ranked}, chosen),
        efficient=sum(each.score == 1 for each in shown.values()),
        query=query,
        listed=listed,
        rows=[ScoreRow(name, list(found.scores[name].values()), shown[name]) for name in listed],
        detail=detail_of(units, chosen, shown[chosen]),
        notes=list(units.notes.items())[:NOTES],
        few=len(shown) < 3 * len(units.columns),
    )


def scores(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if isinstance(units := with_units(request, scenario, convex=True), HttpResponse):
        return units
    study = scenario.study
    scoring = _scoring(request, units)
    panel = Panel.of(study, scoring.question)
    is_scored = panel.ended and panel.found and panel.found.scores
    if is_scored and "download" in request.GET:
        return attachment(write_scores(units, panel.found), f"{study.name[:48]} efficiency", "xlsx")
    return page(
        request,
        scenario,
        "efficiency/scores.html",
        "efficiency",
        units=units,
        scoring=scoring,
        panel=panel,
        ranking=_ranking(request, units, panel.found, scoring.model) if is_scored else None,
        indicators=other_columns(study) if is_scored else [],
        axes=study.axes.all(),
        doubts=unanswered(load_account(study)),
    )


@require_POST
def use_scores(request: HttpRequest, key: int) -> HttpResponse:
    """`use` is x, y or value. `column` is the key of the other axis or of the cost, where one is needed."""
    scenario = open_scenario(request, key)
    if isinstance(units := with_units(request, scenario, convex=True), HttpResponse):
        return redirect("efficiency", key)
    scoring = _scoring(request, units)
    found = Panel.of(scenario.study, scoring.question).found
    use, number = request.POST.get("use", ""), request.POST.get("column", "")
    column = next((each.name for each in scenario.study.indicators.all() if str(each.pk) == number), "")
    try:
        if not (found and found.exact):
            raise StudyError(
                "The figures have changed since these scores were worked out. Here are the new ones."
            )
        given = {name: each[scoring.model].score for name, each in found.scores.items()}
        side = ", output-oriented" if scoring.outward else ""
        title = f"Efficiency ({scoring.model.upper()}{side})"
        made = start_from_scores(
            scenario=scenario, owner=user_of(request), scores=given, title=title, use=use, column=column
        )
    except StudyError as error:
        messages.error(request, str(error))
        return redirect("efficiency", key)
    advice = "Set its budget." if use == "value" else "Check its thresholds and ranks."
    messages.success(request, f"This is a new study, made with the scores. {advice}")
    return redirect("projects" if use == "value" else "matrix", made.pk)
