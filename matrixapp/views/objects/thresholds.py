"""Trying a threshold in other places, and making it soft."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.charts.risk import sweep_chart
from matrixapp.models import Band, Scenario
from matrixapp.services.accounts.access import Right, require
from matrixapp.services.history.authors import Spot, who_has_just
from matrixapp.services.matrix.drafts import draft_of, save_matrix
from matrixapp.services.store.loading import load_study
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.softness import borderline_words
from matrixapp.study.matrix.thresholds import sweep, with_threshold
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import editable
from matrixapp.study.numbers.thirds import typed_threshold
from matrixapp.study.plan.moves import differences
from matrixapp.study.schema import Axis, Study
from matrixapp.views.objects.today import Today
from matrixapp.views.workspace import is_htmx, open_scenario, page

LISTED = 12


def _texts(axis: Axis, number: int) -> dict[str, str]:
    """A threshold's fields, as they are stored."""
    margin = axis.margins[number] if axis.margins else None
    return {"value": editable((axis.thresholds or [])[number]), "margin": editable(margin or None)}


def _clash(
    scenario: Scenario, which: str, stored: dict[str, str], was: dict[str, str], typed: dict[str, str]
) -> str:
    if all(stored[name] in (was[name], typed[name]) for name in stored):
        return ""
    band = scenario.study.axes.get(key=which[0]).bands.all()[int(which[1:]) + 1]
    who = who_has_just(scenario.study_id, Spot(Band, "threshold", "margin", id=band.pk))
    return f"{who} changed this to {' ± '.join(filter(None, stored.values()))}. Save again to use yours."


def _save(scenario: Scenario, key: str, number: int, value: str, margin: str) -> None:
    require(scenario, Right.EDIT)
    draft = draft_of(scenario)
    band = next(axis for axis in draft.axes if axis.key == key).bands[number + 1]
    band.threshold, band.margin = value, margin
    if faults := draft.faults():
        raise StudyError(*faults.values())
    save_matrix(scenario=scenario, draft=draft)


def _preview(stored: Study, tried: Study, key: str, number: int) -> dict[str, Any]:
    before = Options(stored)
    after = before if tried is stored else Options(tried)
    axis = tried.axes()[key]
    moved = [
        (name, before.today[name], area) for name, area in differences(before.today, after.today).items()
    ]
    soft = [(tried.objects[k].name, borderline_words(shares)) for k, shares in after.borderline.items()]
    now, margin = (stored.axes()[key].thresholds or [])[number], (axis.margins or [0] * axis.bands)[number]
    chart = sweep_chart(sweep(tried, key, number), axis.name, after.current_value, now, soft=bool(margin))
    return {
        "today": Today.of(after),
        "was": before.current_value,
        "moved": moved[:LISTED],
        "moved_count": len(moved),
        "soft": soft[:LISTED],
        "soft_count": len(soft),
        "sweep": chart,
    }


def thresholds(request: HttpRequest, key: int) -> HttpResponse:
    """`which` is an axis's key and a threshold's number. A POST saves, unless it is a preview."""
    scenario = open_scenario(request, key)
    stored = load_study(scenario, scores_only=True)
    listed = {
        f"{k}{n}": (axis, n, t)
        for k, axis in stored.axes().items()
        for n, t in enumerate(axis.thresholds or ())
    }
    if not listed:
        messages.error(request, "This study has no threshold to move.")
        return redirect("matrix", key)
    which = request.GET.get("which", "") if request.GET.get("which") in listed else next(iter(listed))
    axis, number, now = listed[which]
    texts = _texts(axis, number)
    was = {name: request.POST.get(f"was-{name}", text) for name, text in texts.items()}
    typed = {name: request.POST.get(name, text).strip() for name, text in texts.items()}
    typed = {name: texts[name] if text == was[name] else text for name, text in typed.items()}
    value, margin = typed.values()
    context: dict[str, Any] = {
        "listed": listed,
        "which": which,
        "axis": axis,
        "now": now,
        "texts": texts,
        **typed,
    }
    try:
        wanted = (typed_threshold(text, axis.scale) for text in (value, margin or "0"))
        tried = with_threshold(stored, which[0], number, *wanted)
        if request.method == "POST" and not is_htmx(request):
            if clash := _clash(scenario, which, texts, was, typed):
                raise StudyError(clash)
            _save(scenario, which[0], number, value, margin)
            messages.success(request, "Threshold saved.")
            return redirect(request.get_full_path())
    except StudyError as error:
        context["fault"], tried = str(error), stored
    return page(
        request,
        scenario,
        "objects/thresholds.html",
        "matrix",
        **context,
        **_preview(stored, tried, which[0], number),
    )
