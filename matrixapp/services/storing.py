"""Writing a study value's columns, objects and moves to a stored study, in bulk. Rows are matched by name."""

from collections.abc import Sequence
from typing import Any

from matrixapp import models
from matrixapp.services import bulk
from matrixapp.services.layout import Layout, flag_for_review
from matrixapp.services.names import Names
from matrixapp.study import schema
from matrixapp.study.inheriting import Inheritance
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
    "variant_of",
    "needs_review",
]
MOVE_FIELDS = ["object", "to", "cost", "value", "allowed"]


def share_fields(content: schema.Study) -> dict[str, Any]:
    return {"share_objective": content.shares.objective, "lot": content.shares.lot} if content.shares else {}


def store_columns(study: models.Study, content: schema.Study) -> None:
    """Add the resources, indicators and criteria that are not stored yet, and set each indicator's role."""
    units, known = {each.name: each.unit for each in content.resources}, Names(study).resource_keys
    resources = (
        (study.pk, name, units.get(name, "")) for name in content.resource_names() if name not in known
    )
    bulk.insert(models.Resource, ["study", "name", "unit"], resources)
    known, roles = (
        dict(study.indicators.values_list("name", "pk")),
        {e.name: e.role or "" for e in content.indicators},
    )
    bulk.insert(
        models.Indicator,
        ["study", "name", "role"],
        ((study.pk, *e) for e in roles.items() if e[0] not in known),
    )
    bulk.update(
        models.Indicator, ["role"], ((role, known[name]) for name, role in roles.items() if name in known)
    )
    stored = set(models.Criterion.objects.filter(axis__study=study).values_list("name", flat=True))
    axes = dict(study.axes.values_list("key", "pk"))
    rows = (
        (axes[key], c.name, c.weight)
        for key, axis in content.axes().items()
        for c in axis.criteria
        if c.name not in stored
    )
    bulk.insert(models.Criterion, ["axis", "name", "weight"], rows)


def store_objects(study: models.Study, content: schema.Study, objects: Sequence[schema.Object]) -> None:
    """Add or replace the objects, with their ratings and figures."""
    layout, names = Layout(study), Names(study)
    bands = {(key, band.label): band.pk for key, bands in layout.bands.items() for band in bands}
    stored = {
        name: rest for name, *rest in study.object_set.values_list("name", "pk", "area", "needs_review")
    }

    def position(key: str, given: Any) -> tuple[Any, int | None]:
        return (None, bands[key, given]) if isinstance(given, str) else (given, None)

    added, changed, moved = [], [], []
    for item in objects:
        area = names.area_keys[area_of(content.matrix, item)]
        row = (
            study.pk,
            item.name,
            *position("x", item.x),
            *position("y", item.y),
            area,
            item.group or "",
            item.size,
            item.required,
            item.variant_of or "",
        )
        if item.name in stored:
            key, before, flagged = stored[item.name]
            changed.append((*row, flagged, key))
            moved += [key] * (before != area)
        else:
            added.append((*row, False))
    bulk.insert(models.Object, OBJECT_FIELDS, added)
    bulk.update(models.Object, OBJECT_FIELDS, changed)
    flag_for_review(study, moved)
    replaced = {row[-1] for row in changed}
    criteria = {criterion.name: criterion.pk for each in layout.criteria.values() for criterion in each}
    for model, column, keys, field in (
        (models.Rating, "criterion", criteria, "ratings"),
        (models.Figure, "indicator", dict(study.indicators.values_list("name", "pk")), "figures"),
    ):
        if keys:
            old = model.objects.filter(**{f"{column}__in": keys.values()}).values_list("pk", "object")
            bulk.delete(model, [key for key, owner in old if owner in replaced])
            rows = (
                (names.object_keys[o.name], keys[n], v)
                for o in objects
                for n, v in (getattr(o, field) or {}).items()
            )
            bulk.insert(model, ["object", column, "value"], rows)


def store_moves(
    study: models.Study, content: schema.Study, moves: Sequence[schema.Move], gone: Sequence[schema.Move] = ()
) -> None:
    """Add or replace the moves, with their uses, and delete those that are `gone`."""
    names, inheritance = Names(study), Inheritance.of(content)
    objects, areas = names.object_keys, names.area_keys
    stored: Any = models.Move.objects.filter(object__study=study).values_list("pk", "object", "to")
    if present := {(owner, to): key for key, owner, to in stored}:
        old = {present.get((objects[move.object], areas[move.to]), 0) for move in [*moves, *gone]}
        uses = models.Use.objects.filter(resource__study=study).values_list("pk", "move")
        bulk.delete(models.Use, [key for key, move in uses if move in old])
        bulk.delete(models.Move, old)
    today = {item.name: area_of(content.matrix, item) for item in content.objects}
    cells = ((move, *inheritance.typed(move, today[move.object])) for move in moves)
    bulk.insert(
        models.Move,
        MOVE_FIELDS,
        ((objects[m.object], areas[m.to], cost, m.value, ok) for m, cost, ok in cells),
    )
    if any(move.uses for move in moves):
        keys = {(owner, to): key for key, owner, to in stored.all()}
        amounts = (
            (keys[objects[move.object], areas[move.to]], names.resource_keys[name], amount)
            for move in moves
            for name, amount in (move.uses or {}).items()
        )
        bulk.insert(models.Use, ["move", "resource", "amount"], amounts)


def store_account(study: models.Study, account: Sequence[schema.Remark]) -> None:
    study.remarks.all().delete()
    rows = ((study.pk, each.text, each.kind, each.source) for each in account)
    bulk.insert(models.Remark, ["study", "text", "kind", "source"], rows)
