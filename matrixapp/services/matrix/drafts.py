"""Saving an edited matrix: its axes, areas, ranks and cells."""

import hashlib
from dataclasses import dataclass, field
from uuid import uuid4

import msgspec
from django.db import transaction
from django.db.models import Q, QuerySet
from msgspec.structs import replace

from matrixapp import models
from matrixapp.services.history.authors import Spot, who_has_just
from matrixapp.services.history.journal import note
from matrixapp.services.locks import lock, locked, snapshot
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.matrix.merging import merge_area
from matrixapp.services.store import bulk
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.revisions import choices_changed, facts_changed
from matrixapp.services.store.storing import store_cells, store_ranks
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.matrix.draft import AreaDraft, AxisDraft, BandDraft, Draft
from matrixapp.study.numbers.exact import editable
from matrixapp.study.numbers.numerals import typed
from matrixapp.study.numbers.thirds import editable_threshold, typed_threshold
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted


@dataclass
class Effects:
    moved: int = 0  # objects that change area
    losses: list[str] = field(default_factory=list)  # what would be deleted, as sentences


class NeedsConfirmationError(StudyError):
    """Saving would delete something."""


def _axis_draft(axis: models.Axis, bands: list[models.Band]) -> AxisDraft:
    drafts = [
        BandDraft(str(band.pk), band.label, editable_threshold(band.threshold), editable(band.margin or None))
        for band in bands
    ]
    return AxisDraft(axis.key, axis.name, axis.scale, axis.reversed, drafts)


def draft_of(scenario: models.Scenario) -> Draft:
    layout = Layout(scenario.study)
    ranks = dict(scenario.ranks.values_list("area", "value"))
    areas = scenario.study.areas.all()
    draft = Draft(
        axes=[_axis_draft(axis, layout.bands[key]) for key, axis in layout.axes.items()],
        areas=[AreaDraft(str(area.pk), area.name, editable(ranks.get(area.pk, 0))) for area in areas],
        cells={f"{column}-{row}": str(area) for (column, row), area in sorted(layout.cells.items())},
    )
    draft.basis = hashlib.sha256(msgspec.json.encode(draft)).hexdigest()
    return draft


def areas_in_use(study: models.Study) -> set[str]:
    """The keys of the areas that a move, a limit, a rule or an object placed by area refers to."""
    references: list[QuerySet] = [
        models.Move.objects.filter(object__study=study).values_list("to", flat=True),
        models.LimitFilter.objects.filter(area__study=study).values_list("area", flat=True),
        models.RuleArea.objects.filter(area__study=study).values_list("area", flat=True),
        study.object_set.filter(Q(x=None, x_band=None) | Q(y=None, y_band=None)).values_list(
            "area", flat=True
        ),
        study.default_costs.values_list("origin", flat=True),
        study.default_costs.values_list("to", flat=True),
    ]
    return {str(key) for keys in references for key in keys.order_by().distinct()}


def who_changed_matrix(scenario: models.Scenario) -> str:
    """The beginning of a sentence."""
    study = scenario.study
    axes, areas = (Spot(model, study=study.pk) for model in (models.Axis, models.Area))
    bands = Spot(models.Band, axis=axes.keys())
    cells = Spot(models.Cell, column=bands.keys())
    ranks = Spot(models.AreaRank, scenario=scenario.pk)
    return who_has_just(study.pk, axes, areas, bands, cells, ranks)


@locked
def save_matrix(
    *, scenario: models.Scenario, draft: Draft, confirmed: bool = False, may_edit: bool = True
) -> Effects:
    """Store a draft that has no faults. Anything that it would delete must be `confirmed`."""
    study = scenario.study
    stored = draft_of(scenario)
    if draft.basis != stored.basis:
        raise StudyError(
            f"{who_changed_matrix(scenario)} changed the matrix since you opened it, in a way that cannot be "
            "joined with yours. Open it again in a new tab, and copy your changes over."
        )
    if draft == stored:
        return Effects()
    ranks_only = _unranked(draft) == _unranked(stored)
    if not (ranks_only or may_edit):
        raise StudyError("Your role may change the ranks, but nothing else here.")
    effects = Effects()
    if ranks_only:  # they belong to this scenario alone, so the others' plans stay up to date
        store_ranks(scenario, {int(area.key): typed(area.rank or "0") for area in draft.areas})
        choices_changed(scenario)
        note(study, f"Scenario {scenario.name}", *draft.changes_from(stored))
        return effects
    before: dict[int, int | None] = dict(study.object_set.values_list("pk", "area"))
    areas, gone = _save_areas(scenario, draft)
    _save_cells(study, draft, areas)
    Layout(study).place_objects()
    for key, name in gone.items():
        if defaults := study.default_costs.filter(Q(origin=key) | Q(to=key)).count():
            effects.losses.append(
                f"{counted(defaults, 'default cost')} from or to {quoted(name)} will be deleted."
            )
        if heir := areas.get(draft.merged.get(str(key), "")):
            effects.losses += _merge(study, key, name, heir, before)
        else:
            effects.losses += _losses(study, key, name)
    study.areas.filter(pk__in=gone).delete()
    if effects.losses and not confirmed:
        raise NeedsConfirmationError(*effects.losses)
    effects.moved = sum(before[key] != area for key, area in study.object_set.values_list("pk", "area"))
    facts_changed(study)
    note(study, "Matrix", *draft.changes_from(stored))
    return effects


def _unranked(draft: Draft) -> Draft:
    return replace(draft, areas=[replace(area, rank="") for area in draft.areas])


def preview_matrix(
    *, scenario: models.Scenario, draft: Draft, may_edit: bool = True
) -> tuple[schema.Study, Effects]:
    """What saving would give. A change is really saved and then rolled back, so the two cannot differ."""
    with snapshot():
        if draft == draft_of(scenario):
            return load_study(scenario, scores_only=True), Effects()
    with lock(scenario.study_id):
        effects = save_matrix(scenario=scenario, draft=draft, confirmed=True, may_edit=may_edit)
        content = load_study(scenario, scores_only=True)
        transaction.set_rollback(True)
    return content, effects


def _save_areas(scenario: models.Scenario, draft: Draft) -> tuple[dict[str, int], dict[int, str]]:
    """The primary key for each of the draft's areas, and the names of the stored ones that it lacks."""
    study = scenario.study
    gone = dict(study.areas.values_list("pk", "name"))
    # Two areas may swap names, so every name is freed first.
    bulk.update(models.Area, ["name"], ((uuid4().hex, key) for key in gone))
    keys = {}
    for area in draft.areas:
        stored = gone.pop(int(area.key), "") if area.key.isdecimal() else ""
        keys[area.key] = int(area.key) if stored else study.areas.create(name=uuid4().hex).pk
    bulk.update(models.Area, ["name"], ((area.name, keys[area.key]) for area in draft.areas))
    store_ranks(scenario, {keys[area.key]: typed(area.rank or "0") for area in draft.areas})
    added = [area for area in draft.areas if area.key != str(keys[area.key])]
    others = study.scenarios.exclude(pk=scenario.pk).values_list("pk", flat=True)
    ranks = ((other, keys[area.key], typed(area.rank or "0")) for other in others for area in added)
    bulk.insert(models.AreaRank, ["scenario", "area", "value"], ranks)
    return keys, gone


def _save_cells(study: models.Study, draft: Draft, areas: dict[str, int]) -> None:
    """With the axes that they lie on. `areas` gives the primary key for each of the draft's areas."""
    bands: dict[str, int] = {}
    for axis in draft.axes:
        bands |= _save_axis(study, axis)
    cells = []
    for cell, area in draft.cells.items():
        column, row = cell.split("-")
        cells.append((bands[column], bands[row], areas[area]))
    store_cells(study, cells)


def _refuse_if_any(objects: QuerySet[models.Object], reason: str) -> None:
    if names := list(objects.values_list("name", flat=True)):
        raise StudyError(reason.replace("{}", listing(names, "and"), 1))


def _save_axis(study: models.Study, draft: AxisDraft) -> dict[str, int]:
    """The primary key for each of the axis's bands."""
    fields = {"name": draft.name, "scale": draft.scale, "reversed": draft.reversed}
    axis, _ = study.axes.update_or_create(key=draft.key, defaults=fields)
    numeric = draft.scale != axis.Scale.CATEGORIES
    stored = {str(band.pk): band for band in axis.bands.all()}
    keys = {}
    for position, given in enumerate(draft.bands):
        band = stored.pop(given.key, None) or models.Band(axis=axis)
        band.position, band.label = position, given.label
        band.threshold = typed_threshold(given.threshold, draft.scale) if numeric and position else None
        band.margin = typed_threshold(given.margin or "0", draft.scale) if numeric and position else 0
        band.save()
        keys[given.key] = band.pk
    objects = study.object_set
    name = quoted(draft.name)
    lost = Q(**{f"{draft.key}_band__in": stored.values()}) | Q(**{f"{draft.key}_band__label": ""})
    _refuse_if_any(
        objects.filter(lost),
        f"The band that holds {{}} on {name} must keep its label and its place.",
    )
    if not numeric:
        if axis.criteria.exists():
            raise StudyError(f"{name} is a weighted sum of criteria, so it cannot be an axis of categories.")
        numbered = objects.filter(**{f"{draft.key}__isnull": False})
        _refuse_if_any(
            numbered,
            f"Numbers are given for {{}} on {name}, so it cannot be an axis of categories. "
            "First label the bands and save, then type a label in place of each number.",
        )
    axis.bands.filter(pk__in=[band.pk for band in stored.values()]).delete()
    return keys


def _merge(study: models.Study, area: int, name: str, heir: int, before: dict[int, int | None]) -> list[str]:
    """Hand the area over to its heir. Returns what that loses, as sentences."""
    losses = []
    if users := _users([area, heir]):
        losses.append(
            f"Check {users} after merging {quoted(name)}: each will apply to the whole merged area."
        )
    if dropped := merge_area(study, area, heir, before):
        losses.append(
            f"Merging {quoted(name)} drops {counted(dropped, 'move cost')}: "
            "moves within the merged area, and the dearer of two ways into it."
        )
    return losses


def _losses(study: models.Study, area: int, name: str) -> list[str]:
    _refuse_if_any(
        study.object_set.filter(area=area), f"First place {{}} elsewhere: {quoted(name)} is not empty."
    )
    losses = []
    if moves := models.Move.objects.filter(to=area).count():
        losses.append(f"Removing {quoted(name)} deletes {counted(moves, 'move cost')} into it.")
    if users := _users([area]):
        losses.append(f"{quoted(name)} is taken out of {users}.")
    return losses


def _users(areas: list[int]) -> str:
    """The limits and rules that name any of the areas."""
    names = [
        *models.Limit.objects.filter(filters__area__in=areas).distinct().values_list("name", flat=True),
        *models.Rule.objects.filter(areas__area__in=areas).distinct().values_list("name", flat=True),
    ]
    return listing([quoted(name) for name in names], "and")
