"""Changing a scenario's limits and rules."""

from collections.abc import Iterator, Sequence
from typing import Any

from matrixapp import models
from matrixapp.questions.easing import Side
from matrixapp.services import bulk
from matrixapp.services.journal import changing_choices
from matrixapp.services.loading import load_limits
from matrixapp.services.locks import locked
from matrixapp.services.names import Names
from matrixapp.services.revisions import choices_changed
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers import Number
from matrixapp.study.selection import variant_limit


def store_limits(
    scenario: models.Scenario, limits: Sequence[schema.Limit], names: Names, key: int | None = None
) -> None:
    """Insert valid limits. `key` is the primary key for a single one, which keeps its place in the list."""
    rows = models.Limit.objects.bulk_create(
        models.Limit(
            pk=key,
            scenario=scenario,
            name=limit.name,
            measure=limit.measure if limit.measure in schema.MEASURES else "",
            resource_id=names.resource_keys.get(limit.measure),
            min=limit.min,
            max=limit.max,
            per=limit.per or "",
            enabled=limit.enabled,
            **{f"by_{kind}": getattr(limit, kind) is not None for kind in models.LimitFilter.Kind.values},
        )
        for limit in limits
    )
    entries = (
        (row.pk, *entry) for row, limit in zip(rows, limits, strict=True) for entry in _entries(limit, names)
    )
    bulk.insert(models.LimitFilter, ["limit", "kind", "object", "area", "group"], entries)


def _entries(limit: schema.Limit, names: Names) -> Iterator[tuple[Any, ...]]:
    yield from (("objects", names.object_keys[name], None, "") for name in limit.objects or ())
    yield from (("groups", None, None, name) for name in limit.groups or ())
    yield from (("areas", None, names.area_keys[name], "") for name in limit.areas or ())
    yield from (("moves", names.object_keys[name], names.area_keys[to], "") for name, to in limit.moves or ())


def store_rules(
    scenario: models.Scenario, rules: Sequence[schema.Rule], names: Names, key: int | None = None
) -> None:
    """Insert valid rules, with `key` as for limits."""
    rows = models.Rule.objects.bulk_create(
        models.Rule(
            pk=key,
            scenario=scenario,
            name=rule.name,
            if_object_id=names.object_keys[rule.if_.object],
            then_object_id=names.object_keys[rule.then.object],
            enabled=rule.enabled,
        )
        for rule in rules
    )
    areas = (
        (row.pk, side, names.area_keys[area])
        for row, rule in zip(rows, rules, strict=True)
        for side, condition in (("if", rule.if_), ("then", rule.then))
        for area in condition.areas
    )
    bulk.insert(models.RuleArea, ["rule", "side", "area"], areas)


@changing_choices
def save_limit(*, scenario: models.Scenario, key: int | None, limit: schema.Limit) -> None:
    """Add the limit, or put it in the place of the one with primary key `key`."""
    scenario.limits.filter(pk=key or 0).delete()
    store_limits(scenario, [limit], Names(scenario.study), key)
    choices_changed(scenario)


@changing_choices
def save_rule(*, scenario: models.Scenario, key: int | None, rule: schema.Rule) -> None:
    """Add the rule, or put it in the place of the one with primary key `key`."""
    scenario.rules.filter(pk=key or 0).delete()
    store_rules(scenario, [rule], Names(scenario.study), key)
    choices_changed(scenario)


@changing_choices
def set_bounds(*, scenario: models.Scenario, bounds: dict[int, dict[str, Number]]) -> None:
    """Set the `min` or `max` of limits, given by primary key."""
    for key, sides in bounds.items():
        scenario.limits.filter(pk=key).update(**sides)
    if bounds:
        choices_changed(scenario)


@changing_choices
def switch(*, scenario: models.Scenario, entry: models.Limit | models.Rule, enabled: bool) -> None:
    entry.enabled = enabled
    entry.save(update_fields=["enabled"])
    choices_changed(scenario)


@changing_choices
def remove(*, scenario: models.Scenario, entry: models.Limit | models.Rule) -> None:
    entry.delete()
    choices_changed(scenario)


@locked
def adjust(*, scenario: models.Scenario, name: str, side: Side, amount: Number | None) -> None:
    """Set one bound of the named limit, or switch the named limit or rule off."""
    entry = (scenario.rules if side == "rule" else scenario.limits).filter(name=name).first()
    if entry is None:
        raise StudyError(f"There is no limit or rule {quoted(name)}.")
    if side in ("limit", "rule"):
        switch(scenario=scenario, entry=entry, enabled=False)
        return
    bounds: dict[str, Any] = {**scenario.limits.values("min", "max").get(pk=entry.pk), side: amount}
    if amount is None or (None not in bounds.values() and bounds["min"] > bounds["max"]):
        raise StudyError(f"{quoted(name)} cannot take that {side}.")
    set_bounds(scenario=scenario, bounds={entry.pk: {side: amount}})


def keep_variants_exclusive(study: models.Study) -> None:
    """Once there are variants, give each scenario a limit on them. One that is switched off stays so."""
    if study.object_set.exclude(variant_of="").exists():
        for scenario in study.scenarios.all():
            for limit in variant_limit(list(load_limits(scenario, Names(study)).values())):
                save_limit(scenario=scenario, key=None, limit=limit)


@changing_choices
def set_confidence(*, scenario: models.Scenario, confidence: Number) -> None:
    if not 0 <= confidence <= 1:
        raise StudyError("The confidence must be from 0 to 1.")
    models.Scenario.objects.filter(pk=scenario.pk).update(confidence=confidence)
    scenario.confidence = confidence
    choices_changed(scenario)
