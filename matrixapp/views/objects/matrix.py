"""The matrix editor. The form carries the whole draft, so nothing is stored before Save."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import msgspec
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from matrixapp.charts.style import tints
from matrixapp.models import Axis, Scenario
from matrixapp.services.accounts import access
from matrixapp.services.matrix.drafts import (
    Effects,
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
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted
from matrixapp.views.objects.today import Today
from matrixapp.views.workspace import open_scenario, page


class DrawnCell(NamedTuple):
    key: str
    area: str
    colour: str


@dataclass(frozen=True)
class Editor:
    draft: Draft
    original: str  # the stored draft that the editing began from, as JSON
    is_unsaved: bool
    cells: list[list[DrawnCell]]

    @property
    def state(self) -> str:
        return _encoded(self.draft)

    @cached_property
    def is_soft(self) -> bool:
        return any(band.margin for axis in self.draft.axes for band in axis.bands)

    @cached_property
    def on_matrix(self) -> set[str]:
        """The keys of the areas that have a cell."""
        return set(self.draft.cells.values())


@dataclass(frozen=True)
class Preview:
    """What saving would give, or else why it cannot be done."""

    today: Today | None = None
    effects: Effects | None = None
    faults: Sequence[str] = ()


def _encoded(draft: Draft) -> str:
    return msgspec.json.encode(draft).decode()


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
        axis.name = text(f"axis-name-{axis.key}", axis.name)
        axis.reversed = f"axis-reversed-{axis.key}" in posted
        if (scale := text(f"axis-scale-{axis.key}", "")) in Axis.Scale.values:
            axis.scale = scale
        for band in axis.bands:
            band.label = text(f"band-label-{band.key}", band.label)
            band.threshold = text(f"band-threshold-{band.key}", band.threshold)
            band.margin = text(f"band-margin-{band.key}", band.margin)
    for area in draft.areas:
        area.name = text(f"area-name-{area.key}", area.name)
        area.rank = text(f"area-rank-{area.key}", area.rank)
    return draft


def _caught_up(scenario: Scenario, draft: Draft, stored: Draft, original: str) -> tuple[Draft, str]:
    """The draft with what others have saved since its `original`, and a warning if the two clash."""
    if draft.basis == stored.basis or not original:
        return draft, ""
    try:
        joined, clashes = rebased(draft, _decoded(original), stored)
    except StudyError:
        return draft, ""  # saving it says who has changed the matrix
    if not clashes:
        return joined, ""
    return joined, f"{who_changed_matrix(scenario)} {listing(clashes, 'and')}. Save again to use yours."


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


def _cells(draft: Draft, faults: dict[str, str]) -> list[list[DrawnCell]]:
    if not draft.axes:
        return []
    names = {area.key: area.name for area in draft.areas}
    ranks = {a.key: 0 if f"area-rank-{a.key}" in faults else typed(a.rank or "0") for a in draft.areas}
    colours = tints(ranks)

    def cell(column: BandDraft, row: BandDraft) -> DrawnCell:
        key = cell_key(column, row)
        area = draft.cells[key]
        return DrawnCell(key, names[area], colours[area])

    columns, rows = map(_drawn, draft.axes)
    return [[cell(column, row) for column in columns] for row in rows]


def _save(scenario: Scenario, draft: Draft, *, confirmed: bool) -> str:
    """Returns what to tell the user."""
    effects = save_matrix(
        scenario=scenario, draft=draft, confirmed=confirmed, may_edit=access.may_edit(scenario)
    )
    if not effects.moved:
        return "Matrix saved."
    study = scenario.study
    return f"Matrix saved. {counted(effects.moved, study.noun_one, study.noun_many)} changed area."


def _preview(scenario: Scenario, draft: Draft) -> Preview:
    try:
        content, effects = preview_matrix(scenario=scenario, draft=draft, may_edit=access.may_edit(scenario))
        return Preview(Today.of(Options(content)), effects)
    except StudyError as error:
        return Preview(faults=error.faults)


def matrix(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    stored = draft_of(scenario)
    draft = _typed_draft(request.POST) if request.method == "POST" else deepcopy(stored)
    original = request.POST.get("original", "")
    draft, clash = _caught_up(scenario, draft, stored, original)
    if draft.basis == stored.basis:
        original = _encoded(stored)

    action = request.POST.get("action", "")
    hint = clash
    try:
        _act(scenario, draft, action, request.POST.getlist("cell"))
    except StudyError as error:
        hint = str(error)

    faults = draft.faults()
    unconfirmed = False
    if action in ("save", "confirm") and not faults and not clash:
        try:
            messages.success(request, _save(scenario, draft, confirmed=action == "confirm"))
            return redirect("matrix", key)
        except NeedsConfirmationError:
            unconfirmed = True
        except StudyError:
            pass  # the preview meets the same fault, and shows it
    return page(
        request,
        scenario,
        "objects/matrix.html",
        "matrix",
        preview=None if faults else _preview(scenario, draft),
        editor=Editor(draft, original, is_unsaved=draft != stored, cells=_cells(draft, faults)),
        field_faults=faults,
        hint=hint,
        unconfirmed=unconfirmed,
    )
