"""Creating, describing and deleting a study."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from matrixapp import models
from matrixapp.services import bulk
from matrixapp.services.layout import Layout
from matrixapp.services.limits import store_limits, store_rules
from matrixapp.services.names import Names
from matrixapp.services.revisions import facts_changed
from matrixapp.study import schema
from matrixapp.study.placement import area_of

OBJECT_FIELDS = [
    "study",
    "name",
    "x",
    "x_band",
    "y",
    "y_band",
    "area",
    "group",
    "size",
    "required",
    "needs_review",
]
MOVE_FIELDS = ["object", "to", "cost", "value", "allowed"]


@transaction.atomic
def create_study(*, owner: User, content: schema.Study) -> models.Scenario:
    """Store a valid study, and return its one scenario."""
    study = models.Study.objects.create(
        owner=owner,
        name=content.name,
        description=content.description,
        noun_one=content.noun.one,
        noun_many=content.noun.many,
        currency=content.currency,
        withdrawal=content.withdrawal,
        weight_by_size=content.weight_by_size,
    )
    scenario = models.Scenario.objects.create(study=study, confidence=content.confidence)
    units = {resource.name: resource.unit for resource in content.resources}
    resources = ((study.pk, name, units.get(name, "")) for name in content.resource_names())
    bulk.insert(models.Resource, ["study", "name", "unit"], resources)
    bulk.insert(models.Area, ["study", "name"], ((study.pk, area.name) for area in content.areas))
    names = Names(study)
    ranks = ((scenario.pk, names.area_keys[area.name], area.value) for area in content.areas)
    bulk.insert(models.AreaRank, ["scenario", "area", "value"], ranks)
    if content.matrix:
        _store_matrix(study, content.matrix, names)
    _store_objects(study, content, names)
    _store_moves(study, content.moves, names)
    store_limits(scenario, content.limits, names)
    store_rules(scenario, content.rules, names)
    return scenario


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
            )
            for k in range(axis.bands)
        )
    cells = (
        (column.pk, row.pk, names.area_keys[area])
        for row, areas in zip(bands["y"], reversed(matrix.cells), strict=True)
        for column, area in zip(bands["x"], areas, strict=True)
    )
    bulk.insert(models.Cell, ["column", "row", "area"], cells)


def _store_objects(study: models.Study, content: schema.Study, names: Names) -> None:
    bands = {(key, band.label): band.pk for key, bands in Layout(study).bands.items() for band in bands}

    def position(key: str, given: Any) -> tuple[Any, int | None]:
        return (None, bands[key, given]) if isinstance(given, str) else (given, None)

    def row(item: schema.Object) -> tuple[Any, ...]:
        place = (
            *position("x", item.x),
            *position("y", item.y),
            names.area_keys[area_of(content.matrix, item)],
        )
        return (study.pk, item.name, *place, item.group or "", item.size, item.required, False)

    bulk.insert(models.Object, OBJECT_FIELDS, map(row, content.objects))


def _store_moves(study: models.Study, moves: list[schema.Move], names: Names) -> None:
    objects, areas = names.object_keys, names.area_keys
    bulk.insert(
        models.Move,
        MOVE_FIELDS,
        ((objects[m.object], areas[m.to], m.cost, m.value, m.allowed) for m in moves),
    )
    if any(move.uses for move in moves):
        keys = models.Move.objects.filter(object__study=study).order_by("pk").values_list("pk", flat=True)
        uses = (
            (key, names.resource_keys[name], amount)
            for key, move in zip(keys, moves, strict=True)
            for name, amount in (move.uses or {}).items()
        )
        bulk.insert(models.Use, ["move", "resource", "amount"], uses)


@transaction.atomic
def update_study(*, study: models.Study, fields: dict[str, Any]) -> None:
    if any(getattr(study, name) != value for name, value in fields.items()):
        models.Study.objects.filter(pk=study.pk).update(**fields)
        facts_changed(study)


@transaction.atomic
def delete_study(*, study: models.Study) -> None:
    # The large tables go first, in bulk; Django's cascade would load every row of them.
    study.scenarios.all().delete()
    models.Use.objects.filter(resource__study=study).delete()
    bulk.delete(models.Move, models.Move.objects.filter(object__study=study).values_list("pk", flat=True))
    bulk.delete(models.Object, study.object_set.values_list("pk", flat=True))
    study.delete()


@transaction.atomic
def save_resource(
    *, study: models.Study, resource: models.Resource | None, name: str, unit: str
) -> models.Resource:
    resource = resource or models.Resource(study=study)
    resource.name, resource.unit = name, unit
    resource.save()
    facts_changed(study)
    return resource


@transaction.atomic
def delete_resource(*, resource: models.Resource) -> None:
    """Its amounts and the limits on it go too."""
    resource.delete()
    facts_changed(resource.study)
