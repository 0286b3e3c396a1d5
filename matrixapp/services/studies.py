"""Creating, replacing, describing and deleting a study."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from msgspec.structs import replace

from matrixapp import models
from matrixapp.services import bulk
from matrixapp.services.journal import note
from matrixapp.services.limits import store_limits, store_rules
from matrixapp.services.loading import load_choices, load_study
from matrixapp.services.locks import locked
from matrixapp.services.names import Names
from matrixapp.services.revisions import facts_changed
from matrixapp.services.storing import share_fields, store_account, store_columns, store_moves, store_objects
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.history import what_changed
from matrixapp.study.options import Options
from matrixapp.study.validate import validate
from matrixapp.study.wording import unused_name


def _settings(content: schema.Study) -> dict[str, Any]:
    same = ("name", "kind", "description", "currency", "withdrawal", "weight_by_size")
    others = {"noun_one": content.noun.one, "noun_many": content.noun.many, "share_objective": "", "lot": 1}
    others["number_style"] = content.number_style or ""
    return {name: getattr(content, name) for name in same} | others | share_fields(content)


def _store_facts(study: models.Study, content: schema.Study) -> Names:
    bulk.insert(models.Area, ["study", "name"], ((study.pk, area.name) for area in content.areas))
    names = Names(study)
    if content.matrix:
        _store_matrix(study, content.matrix, names)
    bulk.insert(
        models.Word, ["study", "name", "amount"], ((study.pk, w.name, w.amount) for w in content.words)
    )
    store_columns(study, content)
    store_account(study, content.account)
    store_objects(study, content, content.objects)
    store_moves(study, content, content.moves)
    areas = names.area_keys
    defaults = (
        (study.pk, areas[d.from_], areas[d.to], d.cost, d.cost_per_size) for d in content.default_costs
    )
    bulk.insert(models.DefaultCost, ["study", "origin", "to", "cost", "cost_per_size"], defaults)
    return names


def _store_choices(scenario: models.Scenario, content: schema.Study, names: Names) -> None:
    ranks = ((scenario.pk, names.area_keys[area.name], area.value) for area in content.areas)
    bulk.insert(models.AreaRank, ["scenario", "area", "value"], ranks)
    store_limits(scenario, content.limits, names)
    store_rules(scenario, content.rules, names)


def unused_study_name(owner: User, wanted: str) -> str:
    return unused_name(wanted, set(owner.studies.values_list("name", flat=True)))


@transaction.atomic
def create_study(*, owner: User, content: schema.Study) -> models.Scenario:
    """Store a valid study, and return its one scenario."""
    study = models.Study.objects.create(owner=owner, **_settings(content))
    scenario = models.Scenario.objects.create(study=study, confidence=content.confidence)
    _store_choices(scenario, content, _store_facts(study, content))
    note(study, "Study", "Created")
    return scenario


def _clear(study: models.Study) -> None:
    """Delete all but the study, its scenarios and their runs."""
    for part in (models.Limit, models.Rule, models.Placement):
        part.objects.filter(scenario__study=study).delete()
    # The large tables go in bulk; Django's cascade would load every row of them.
    models.Use.objects.filter(resource__study=study).delete()
    models.Rating.objects.filter(object__study=study).delete()
    models.Figure.objects.filter(object__study=study).delete()
    bulk.delete(models.Move, models.Move.objects.filter(object__study=study).values_list("pk", flat=True))
    bulk.delete(models.Object, study.object_set.values_list("pk", flat=True))
    for rows in (
        study.axes,
        study.default_costs,
        study.areas,
        study.words,
        study.resources,
        study.indicators,
    ):
        rows.all().delete()


def _store_own_plans(
    placements: list[tuple[int, str, Any, bool]], content: schema.Study, names: Names
) -> None:
    """Each scenario's own plan keeps the places that are still possible."""
    known = [each for each in placements if each[1] in names.object_keys and each[2] in names.area_keys]
    if not known:
        return
    found = Options(content).find((name, area) for _, name, area, _ in known)
    rows = (
        (scenario, names.object_keys[name], names.area_keys[area], kept)
        for (scenario, name, area, kept), option in zip(known, found, strict=True)
        if option >= 0
    )
    bulk.insert(models.Placement, ["scenario", "object", "area", "kept"], rows)


@locked
def replace_study(*, scenario: models.Scenario, content: schema.Study) -> None:
    """Replace the facts and this scenario's choices with a valid study's. Other scenarios keep theirs."""
    study, choices = scenario.study, {scenario: content}
    for other in study.scenarios.exclude(pk=scenario.pk):
        old = load_choices(other)
        ranks = {area.name: area.value for area in old.areas}
        areas = [schema.Area(area.name, ranks.get(area.name, area.value)) for area in content.areas]
        choices[other] = replace(content, areas=areas, limits=old.limits, rules=old.rules)
        try:
            validate(choices[other])
        except StudyError as error:
            raise StudyError(
                f"The scenario {quoted(other.name)} would no longer fit the study.", *error.faults
            ) from None
    changes = what_changed(load_study(scenario), content)
    placements = models.Placement.objects.filter(scenario__study=study)
    own_plans = list(placements.values_list("scenario", "object__name", "area__name", "kept"))
    _clear(study)
    models.Study.objects.filter(pk=study.pk).update(**_settings(content))
    study.scenarios.filter(pk=scenario.pk).update(confidence=content.confidence)
    study.refresh_from_db()
    names = _store_facts(study, content)
    for each, chosen in choices.items():
        _store_choices(each, chosen, names)
    _store_own_plans(own_plans, content, names)
    note(study, "Replaced by a file", *changes)
    facts_changed(study)


def _store_matrix(study: models.Study, matrix: schema.Matrix, names: Names) -> None:
    bands = {}
    for key, axis in (("x", matrix.x), ("y", matrix.y)):
        scale = models.Axis.Scale.CATEGORIES if axis.thresholds is None else axis.scale
        stored = study.axes.create(key=key, name=axis.name, scale=scale, reversed=axis.reversed)
        bands[key] = models.Band.objects.bulk_create(
            models.Band(
                axis=stored,
                position=k,
                label=axis.labels[k] if axis.labels else "",
                threshold=axis.thresholds[k - 1] if axis.thresholds and k else None,
                margin=axis.margins[k - 1] if axis.margins and k else 0,
            )
            for k in range(axis.bands)
        )
    cells = (
        (column.pk, row.pk, names.area_keys[area])
        for row, areas in zip(bands["y"], reversed(matrix.cells), strict=True)
        for column, area in zip(bands["x"], areas, strict=True)
    )
    bulk.insert(models.Cell, ["column", "row", "area"], cells)


@locked
def update_study(*, study: models.Study, fields: dict[str, Any]) -> None:
    if changed := {name: value for name, value in fields.items() if getattr(study, name) != value}:
        note(
            study,
            "Settings",
            *(
                f"{name.replace('_', ' ').capitalize()}: {getattr(study, name)} → {value}"
                for name, value in changed.items()
            ),
        )
        models.Study.objects.filter(pk=study.pk).update(**changed)
        facts_changed(study)


@locked
def set_deleted(*, study: models.Study, deleted: bool) -> None:
    """A deleted study is hidden from everyone, and keeps all that it holds."""
    models.Study.objects.filter(pk=study.pk).update(deleted=timezone.now() if deleted else None)
    note(study, "Study", "Deleted" if deleted else "Restored")


@locked
def delete_study(*, study: models.Study) -> None:
    """For good."""
    _clear(study)
    study.delete()


@locked
def save_resource(
    *, study: models.Study, resource: models.Resource | None, name: str, unit: str
) -> models.Resource:
    resource = resource or models.Resource(study=study)
    resource.name, resource.unit = name, unit
    resource.save()
    note(study, "Resources", f"Saved {name}")
    facts_changed(study)
    return resource


@locked
def delete_resource(*, resource: models.Resource) -> None:
    """Its amounts and the limits on it go too."""
    resource.delete()
    note(resource.study, "Resources", f"Deleted {resource.name}")
    facts_changed(resource.study)
