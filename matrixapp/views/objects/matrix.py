"""The matrix editor. The form carries the whole draft, so nothing is stored before Save."""

from copy import deepcopy
from typing import Any

import msgspec
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from matrixapp.charts.style import tints
from matrixapp.models import Axis, Scenario
from matrixapp.services.accounts import access
from matrixapp.services.matrix.drafts import (
    NeedsConfirmationError,
    areas_in_use,
    draft_of,
    preview_matrix,
    save_matrix,
    who_changed_matrix,
)
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.draft import AxisDraft, BandDraft, Draft, cell_key
from matrixapp.study.matrix.rebasing import rebased
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.numerals import typed
from matrixapp.study.posted_text import as_stored
from matrixapp.study.wording.limits import listing
from matrixapp.study.wording.results import counted
from matrixapp.views.objects.today import Today
from matrixapp.views.workspace import open_scenario, page


def _decoded(text: str) -> Draft:
    try:
        return msgspec.json.decode(text, type=Draft)
    except msgspec.DecodeError as error:
        raise BadRequest(str(error)) from None


def _typed_draft(posted: QueryDict) -> Draft:
    draft = _decoded(posted.get("draft", ""))

    def text(field: str, present: str) -> str:
        return as_stored(posted.get(field, present).strip(), present)

    for axis in draft.axes:
        axis.name, axis.reversed = (
            text(f"axis-name-{axis.key}", axis.name),
            f"axis-reversed-{axis.key}" in posted,
        )
        if (scale := text(f"axis-scale-{axis.key}", "")) in Axis.Scale.values:
            axis.scale = scale
        for band in axis.bands:
            band.label = text(f"band-label-{band.key}", band.label)
            band.threshold = text(f"band-threshold-{band.key}", band.threshold)
            band.margin = text(f"band-margin-{band.key}", band.margin)
    for area in draft.areas:
        area.name, area.rank = (
            text(f"area-name-{area.key}", area.name),
            text(f"area-rank-{area.key}", area.rank),
        )
    return draft


def _caught_up(scenario: Scenario, draft: Draft, stored: Draft, original: str) -> tuple[Draft, str]:
    """The draft with what others have saved since its `original`, and a warning if the two clash."""
    if draft.basis == stored.basis or not original:
        return draft, ""
    try:
        joined, clashes = rebased(draft, _decoded(original), stored)
    except StudyError:
        return draft, ""  # saving it says who has changed the matrix
    advice = "Save again to use yours."
    return joined, f"{who_changed_matrix(scenario)} {listing(clashes, 'and')}. {advice}" if clashes else ""


def _act(scenario: Scenario, draft: Draft, action: str, ticked: list[str]) -> None:
    verb, _, subject = action.partition(":")
    ticked = [cell for cell in ticked if cell in draft.cells]
    for axis in draft.axes:
        if verb == "add-band" and subject == axis.key:
            draft.add_band(axis)
        elif verb == "remove-band" and subject in [band.key for band in axis.bands]:
            draft.remove_band(axis, subject, areas_in_use(scenario.study))
    if verb == "merge":
        draft.merge(ticked)
    elif verb == "split":
        draft.split(ticked)
    elif verb == "add-area":
        draft.add_area()
    elif verb == "remove-area":
        draft.remove_area(subject)
    elif verb == "add-matrix":
        draft.add_matrix()


def _drawn(axis: AxisDraft) -> list[BandDraft]:
    """The bands from left to right, or from top to bottom."""
    return axis.bands[::-1] if axis.reversed == (axis.key == "x") else axis.bands


def _form(draft: Draft, faults: dict[str, str]) -> dict[str, Any]:
    areas = {area.key: area for area in draft.areas}
    colours = tints(
        {key: 0 if f"area-rank-{key}" in faults else typed(a.rank or "0") for key, a in areas.items()}
    )
    cells = []
    if draft.axes:
        columns, rows = map(_drawn, draft.axes)
        keys = [[cell_key(column, row) for column in columns] for row in rows]
        cells = [
            [(key, areas[draft.cells[key]].name, colours[draft.cells[key]]) for key in row] for row in keys
        ]
    return {
        "draft": draft,
        "state": msgspec.json.encode(draft).decode(),
        "cells": cells,
        "soft": any(band.margin for axis in draft.axes for band in axis.bands),
        "on_matrix": set(draft.cells.values()),
        "field_faults": faults,
    }


def matrix(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    stored, original = draft_of(scenario), request.POST.get("original", "")
    draft = _typed_draft(request.POST) if request.method == "POST" else deepcopy(stored)
    draft, clash = _caught_up(scenario, draft, stored, original)
    if draft.basis == stored.basis:
        original = msgspec.json.encode(stored).decode()
    action, context = request.POST.get("action", ""), dict[str, Any](hint=clash, original=original)
    try:
        _act(scenario, draft, action, request.POST.getlist("cell"))
    except StudyError as error:
        context["hint"] = str(error)
    faults, may_edit = draft.faults(), access.may_edit(scenario)
    try:
        if not faults and not clash and action in ("save", "confirm"):
            moved = save_matrix(
                scenario=scenario, draft=draft, confirmed=action == "confirm", may_edit=may_edit
            ).moved
            study = scenario.study
            changed = f" {counted(moved, study.noun_one, study.noun_many)} changed area." if moved else ""
            messages.success(request, f"Matrix saved.{changed}")
            return redirect("matrix", key)
    except NeedsConfirmationError:
        context["unconfirmed"] = True
    except StudyError:
        pass  # the preview meets the same fault, and shows it
    try:
        if not faults:
            content, context["effects"] = preview_matrix(scenario=scenario, draft=draft, may_edit=may_edit)
            context["today"] = Today.of(Options(content))
    except StudyError as error:
        context["faults"] = error.faults
    changed_draft = draft != stored
    return page(
        request,
        scenario,
        "objects/matrix.html",
        "matrix",
        unsaved=changed_draft,
        **_form(draft, faults),
        **context,
    )
