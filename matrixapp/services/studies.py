"""Creating, describing and deleting a study."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from matrixapp import models
from matrixapp.services import bulk
from matrixapp.services.limits import store_limits, store_rules
from matrixapp.services.names import Names
from matrixapp.services.revisions import facts_changed
from matrixapp.services.storing import share_fields, store_columns, store_moves, store_objects
from matrixapp.study import schema


@transaction.atomic
def create_study(*, owner: User, content: schema.Study) -> models.Scenario:
    """Store a valid study, and return its one scenario."""
    study = models.Study.objects.create(
        owner=owner,
        name=content.name,
        kind=content.kind,
        description=content.description,
        noun_one=content.noun.one,
        noun_many=content.noun.many,
        currency=content.currency,
        withdrawal=content.withdrawal,
        weight_by_size=content.weight_by_size,
        **share_fields(content),
    )
    scenario = models.Scenario.objects.create(study=study, confidence=content.confidence)
    bulk.insert(models.Area, ["study", "name"], ((study.pk, area.name) for area in content.areas))
    names = Names(study)
    ranks = ((scenario.pk, names.area_keys[area.name], area.value) for area in content.areas)
    bulk.insert(models.AreaRank, ["scenario", "area", "value"], ranks)
    if content.matrix:
        _store_matrix(study, content.matrix, names)
    bulk.insert(
        models.Word, ["study", "name", "amount"], ((study.pk, w.name, w.amount) for w in content.words)
    )
    store_columns(study, content)
    store_objects(study, content, content.objects)
    store_moves(study, content, content.moves)
    areas = names.area_keys
    defaults = (
        (study.pk, areas[d.from_], areas[d.to], d.cost, d.cost_per_size) for d in content.default_costs
    )
    bulk.insert(models.DefaultCost, ["study", "origin", "to", "cost", "cost_per_size"], defaults)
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
    models.Rating.objects.filter(object__study=study).delete()
    models.Figure.objects.filter(object__study=study).delete()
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
