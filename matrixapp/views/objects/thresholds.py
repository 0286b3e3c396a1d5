"""Trying a threshold in other places, and making it soft."""

from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from matrixapp.charts.risk import sweep_chart
from matrixapp.charts.style import Chart
from matrixapp.models import Band, Scenario
from matrixapp.services.accounts.access import Right, require
from matrixapp.services.history.authors import Spot, who_has_just
from matrixapp.services.matrix.drafts import draft_of, save_matrix
from matrixapp.services.store.loading import load_study
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.softness import borderline_words
from matrixapp.study.matrix.thresholds import sweep, threshold_of, with_threshold
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number, editable
from matrixapp.study.numbers.thirds import typed_threshold
from matrixapp.study.plan.moves import differences
from matrixapp.study.schema import Axis, Study
from matrixapp.views.fields import PostedText
from matrixapp.views.objects.today import Today
from matrixapp.views.workspace import is_htmx, open_scenario, page

LISTED = 12


@dataclass(frozen=True)
class Threshold:
    key: str  # of its axis
    axis: Axis
    number: int
    value: Number
    margin: Number

    @property
    def which(self) -> str:
        """Its name in the page's address."""
        return f"{self.key}{self.number}"


@dataclass(frozen=True)
class Boxes:
    value: PostedText
    margin: PostedText


@dataclass(frozen=True)
class Preview:
    """What the typed threshold would change. The lists hold the first few of their counts."""

    today: Today
    stored_score: Number
    moved: list[tuple[str, str | None]]  # each object's name and new area
    moved_count: int
    borderline: list[tuple[str, str]]  # each object's name and shares
    borderline_count: int
    sweep: Chart


def _thresholds_of(study: Study) -> list[Threshold]:
    return [
        Threshold(key, axis, number, *threshold_of(axis, number))
        for key, axis in study.axes().items()
        for number in range(len(axis.thresholds or ()))
    ]


def _boxes(posted: QueryDict, threshold: Threshold) -> Boxes:
    def box(name: str, stored: str) -> PostedText:
        return PostedText(stored, posted.get(f"was-{name}", stored), posted.get(name, stored).strip())

    return Boxes(box("value", editable(threshold.value)), box("margin", editable(threshold.margin or None)))


def _tried(stored: Study, threshold: Threshold, boxes: Boxes) -> Study:
    value = typed_threshold(boxes.value.wanted, threshold.axis.scale)
    margin = typed_threshold(boxes.margin.wanted or "0", threshold.axis.scale)
    return with_threshold(stored, threshold.key, threshold.number, value, margin)


def _refuse_clash(scenario: Scenario, threshold: Threshold, boxes: Boxes) -> None:
    if boxes.value.clashes or boxes.margin.clashes:
        band = scenario.study.axes.get(key=threshold.key).bands.all()[threshold.number + 1]
        who = who_has_just(scenario.study_id, Spot(Band, "threshold", "margin", id=band.pk))
        now = " ± ".join(filter(None, (boxes.value.stored, boxes.margin.stored)))
        raise StudyError(f"{who} changed this to {now}. Save again to use yours.")


def _save(scenario: Scenario, threshold: Threshold, boxes: Boxes) -> None:
    require(scenario, Right.EDIT)
    draft = draft_of(scenario)
    axis = next(axis for axis in draft.axes if axis.key == threshold.key)
    band = axis.bands[threshold.number + 1]
    band.threshold, band.margin = boxes.value.wanted, boxes.margin.wanted
    if faults := draft.faults():
        raise StudyError(*faults.values())
    save_matrix(scenario=scenario, draft=draft)


def _preview(stored: Study, tried: Study, threshold: Threshold) -> Preview:
    before = Options(stored)
    after = before if tried is stored else Options(tried)
    today = Today.of(after)
    moved = list(differences(before.today, after.today).items())
    borderline = list(after.borderline.items())
    _, margin = threshold_of(tried.axes()[threshold.key], threshold.number)
    curve = sweep(tried, threshold.key, threshold.number)
    return Preview(
        today=today,
        stored_score=before.current_value,
        moved=moved[:LISTED],
        moved_count=len(moved),
        borderline=[(tried.objects[k].name, borderline_words(shares)) for k, shares in borderline[:LISTED]],
        borderline_count=len(borderline),
        sweep=sweep_chart(curve, threshold.axis.name, today.score, threshold.value, soft=bool(margin)),
    )


def thresholds(request: HttpRequest, key: int) -> HttpResponse:
    """`which` is an axis's key and a threshold's number. A POST saves, unless it is a preview."""
    scenario = open_scenario(request, key)
    stored = load_study(scenario, scores_only=True)
    listed = _thresholds_of(stored)
    if not listed:
        messages.error(request, "This study has no threshold to move.")
        return redirect("matrix", key)
    chosen = next((each for each in listed if each.which == request.GET.get("which")), listed[0])
    boxes = _boxes(request.POST, chosen)
    fault = ""
    try:
        tried = _tried(stored, chosen, boxes)
        if request.method == "POST" and not is_htmx(request):
            _refuse_clash(scenario, chosen, boxes)
            _save(scenario, chosen, boxes)
            messages.success(request, "Threshold saved.")
            return redirect(request.get_full_path())
    except StudyError as error:
        fault = str(error)
        tried = stored
    return page(
        request,
        scenario,
        "objects/thresholds.html",
        "matrix",
        thresholds=listed,
        chosen=chosen,
        boxes=boxes,
        fault=fault,
        preview=_preview(stored, tried, chosen),
    )
