"""Changing a scenario's limits and rules."""

from collections.abc import Callable, Iterator, Sequence
from functools import wraps
from typing import Any, cast

from django.db.models import QuerySet

from matrixapp import models
from matrixapp.questions.loosening import Side
from matrixapp.services.history.journal import note
from matrixapp.services.locks import P, T, locked
from matrixapp.services.store.loading import load_choices, load_limits
from matrixapp.services.store.matching import match
from matrixapp.services.store.names import Names
from matrixapp.services.store.revisions import choices_changed
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import Number
from matrixapp.study.selection.pots import variant_limit
from matrixapp.study.wording.differences import what_changed

LIMIT_FIELDS = ["measure", "resource", "min", "max", "per", "enabled"]
FILTERS = models.LimitFilter.Kind.values


def changing_choices(service: Callable[P, T]) -> Callable[P, T]:
    """As `locked`. A change to the limits, rules or confidence of the `scenario` is marked and noted."""

    @locked
    @wraps(service)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        scenario = cast(models.Scenario, kwargs["scenario"])
        scenario.refresh_from_db(fields=["confidence"])
        before = load_choices(scenario)
        result = service(*args, **kwargs)
        if (after := load_choices(scenario)) != before:
            note(scenario.study, f"Scenario {scenario.name}", *what_changed(before, after))
            choices_changed(scenario)
        return result

    return run


def _store_entries(
    stored: QuerySet[Any], fields: list[str], rows: list[tuple[Any, ...]], *, whole: bool
) -> dict[str, int]:
    """Limits or rules, matched by name. Returns the primary key of each of the rows."""
    named = {name for _, name, *_ in rows}
    only = None if whole else lambda key: key[1] in named
    match(stored, ["scenario", "name"], fields, rows, only=only, in_order=whole)
    return {name: key for name, key in stored.values_list("name", "pk") if name in named}


def store_limits(
    scenario: models.Scenario, limits: Sequence[schema.Limit], names: Names, *, whole: bool = False
) -> None:
    """Add valid limits, or replace those of the same names. With `whole`, the scenario keeps no other."""
    rows = [
        (
            scenario.pk,
            limit.name,
            limit.measure if limit.measure in schema.MEASURES else "",
            names.resource_keys.get(limit.measure),
            limit.min,
            limit.max,
            limit.per or "",
            limit.enabled,
            *(getattr(limit, kind) is not None for kind in FILTERS),
        )
        for limit in limits
    ]
    fields = [*LIMIT_FIELDS, *(f"by_{kind}" for kind in FILTERS)]
    keys = _store_entries(scenario.limits.all(), fields, rows, whole=whole)
    entries = ((keys[limit.name], *entry) for limit in limits for entry in _entries(limit, names))
    stored = models.LimitFilter.objects.filter(limit__scenario=scenario)
    written = set(keys.values())
    columns = ["limit", "kind", "object", "area", "group", "action"]
    match(stored, columns, [], entries, only=lambda key: key[0] in written, in_order=True)


def _entries(limit: schema.Limit, names: Names) -> Iterator[tuple[Any, ...]]:
    areas = names.area_keys
    yield from (("objects", names.object_keys[name], None, "", None) for name in limit.objects or ())
    yield from (("groups", None, None, name, None) for name in limit.groups or ())
    yield from (("areas", None, areas[name], "", None) for name in limit.areas or ())
    yield from (("moves", names.object_keys[name], areas[to], "", None) for name, to in limit.moves or ())
    yield from (("actions", None, None, "", names.action_keys[name]) for name in limit.actions or ())


def store_rules(
    scenario: models.Scenario, rules: Sequence[schema.Rule], names: Names, *, whole: bool = False
) -> None:
    """As for limits."""
    rows = [
        (
            scenario.pk,
            rule.name,
            names.object_keys[rule.if_.object],
            names.object_keys[rule.then.object],
            rule.enabled,
        )
        for rule in rules
    ]
    keys = _store_entries(scenario.rules.all(), ["if_object", "then_object", "enabled"], rows, whole=whole)
    areas = (
        (keys[rule.name], side, names.area_keys[area])
        for rule in rules
        for side, condition in (("if", rule.if_), ("then", rule.then))
        for area in condition.areas
    )
    stored = models.RuleArea.objects.filter(rule__scenario=scenario)
    written = set(keys.values())
    match(stored, ["rule", "side", "area"], [], areas, only=lambda key: key[0] in written, in_order=True)


@changing_choices
def save_limit(*, scenario: models.Scenario, key: int | None, limit: schema.Limit) -> None:
    """Add the limit, or put it in the place of the one with primary key `key`."""
    scenario.limits.filter(pk=key or 0).update(name=limit.name)
    store_limits(scenario, [limit], Names(scenario.study))


@changing_choices
def save_rule(*, scenario: models.Scenario, key: int | None, rule: schema.Rule) -> None:
    """Add the rule, or put it in the place of the one with primary key `key`."""
    scenario.rules.filter(pk=key or 0).update(name=rule.name)
    store_rules(scenario, [rule], Names(scenario.study))


@changing_choices
def set_bounds(*, scenario: models.Scenario, bounds: dict[int, dict[str, Number]]) -> None:
    """Set the `min` or `max` of limits, given by primary key."""
    for key, sides in bounds.items():
        scenario.limits.filter(pk=key).update(**sides)


@changing_choices
def switch(*, scenario: models.Scenario, entry: models.Limit | models.Rule, enabled: bool) -> None:
    entry.enabled = enabled
    entry.save(update_fields=["enabled"])


@changing_choices
def remove(*, scenario: models.Scenario, entry: models.Limit | models.Rule) -> None:
    entry.delete()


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
