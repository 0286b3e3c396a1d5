"""Changing a scenario's limits and rules."""

from collections.abc import Callable, Iterator, Sequence
from functools import wraps
from typing import Any, cast

from django.db.models import QuerySet
from msgspec.structs import replace

from matrixapp import models
from matrixapp.questions.loosening import Side
from matrixapp.services.history.journal import note
from matrixapp.services.locks import P, T, locked
from matrixapp.services.store.loading import load_choices, load_limits
from matrixapp.services.store.matching import match
from matrixapp.services.store.names import Names
from matrixapp.services.store.revisions import choices_changed
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.format.sizes import clipped
from matrixapp.study.numbers.exact import Number
from matrixapp.study.periods.pins import Pin, pin_of
from matrixapp.study.periods.spans import Span, spans_of
from matrixapp.study.selection.pots import variant_limit
from matrixapp.study.wording.differences import what_changed
from matrixapp.study.wording.direction import without_isolates
from matrixapp.study.wording.results import unused_name
from matrixapp.study.wording.timing import pin_sentence

LIMIT_FIELDS = ["measure", "resource", "min", "max", "per", "enabled", "by_period", "carry_over"]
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
            None if isinstance(limit.min, dict) else limit.min,
            None if isinstance(limit.max, dict) else limit.max,
            limit.per or "",
            limit.enabled,
            limit.is_by_period,
            limit.carry_over,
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
    if names.periods:
        bounds = ((keys[limit.name], *row) for limit in limits for row in _bounds_by_period(limit, names))
        dated = models.LimitBound.objects.filter(limit__scenario=scenario)
        match(dated, ["limit", "period"], ["min", "max"], bounds, only=lambda key: key[0] in written)


def _bounds_by_period(limit: schema.Limit, names: Names) -> Iterator[tuple[Any, ...]]:
    low, high = (bound if isinstance(bound, dict) else {} for bound in (limit.min, limit.max))
    return ((names.period_keys[name], low.get(name), high.get(name)) for name in low | high)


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
            rule.before,
        )
        for rule in rules
    ]
    fields = ["if_object", "then_object", "enabled", "before"]
    keys = _store_entries(scenario.rules.all(), fields, rows, whole=whole)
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


def _with_bound(limit: schema.Limit, side: str, period: str | None, amount: Number) -> schema.Limit:
    """Without a period, a side that goes by period gets the amount in each that it names."""
    bound = getattr(limit, side)
    if isinstance(bound, dict):
        return replace(limit, **{side: bound | dict.fromkeys([period] if period else bound, amount)})
    if period and bound is None and limit.carry_over:
        raise StudyError(f"{quoted(limit.name)} carries over, so it needs a {side} for every period or none.")
    return replace(limit, **{side: {period: amount} if period and bound is None else amount})


def _changed_bounds(limit: schema.Limit, sides: dict[str, Number], names: Names) -> schema.Limit:
    for key, amount in sides.items():
        side, _, period = key.partition(":")
        if period and period not in names.period_keys:
            raise StudyError(f"There is no period {quoted(period)}.{suggestion(period, names.period_keys)}")
        limit = _with_bound(limit, side, period or None, amount)
    return limit


@changing_choices
def set_bounds(*, scenario: models.Scenario, bounds: dict[int, dict[str, Number]]) -> None:
    """Set the `min` or `max` of limits, given by primary key. "max:2027" is that of one period.

    A side that is one plain number stays so, whatever period is named.
    """
    names = Names(scenario.study)
    limits = load_limits(scenario, names) if names.periods else {}
    changed = []
    for key, sides in bounds.items():
        if key in limits:
            changed.append(_changed_bounds(limits[key], sides, names))
        elif not names.periods:
            if any(":" in side for side in sides):
                raise StudyError("This study has no periods any longer. Load the page again.")
            scenario.limits.filter(pk=key).update(**sides)
    if changed:
        store_limits(scenario, changed, names)


@changing_choices
def switch(*, scenario: models.Scenario, entry: models.Limit | models.Rule, enabled: bool) -> None:
    entry.enabled = enabled
    entry.save(update_fields=["enabled"])


@changing_choices
def remove(*, scenario: models.Scenario, entry: models.Limit | models.Rule) -> None:
    entry.delete()


@locked
def adjust(
    *, scenario: models.Scenario, name: str, side: Side, amount: Number | None, period: str | None = None
) -> None:
    """Set one bound of the named limit, or switch the named limit or rule off.

    With a `period`, the amount is that period's own, and no running total.
    """
    entry = (scenario.rules if side == "rule" else scenario.limits).filter(name=name).first()
    if entry is None:
        raise StudyError(f"There is no limit or rule {quoted(name)}.")
    if side in ("limit", "rule"):
        switch(scenario=scenario, entry=entry, enabled=False)
        return
    names = Names(scenario.study)
    limit = load_limits(scenario, names).get(entry.pk)
    sides = {} if amount is None else {side if period is None else f"{side}:{period}": amount}
    outline = load_choices(scenario, names, ranks_only=True)
    if not (sides and limit) or crossed_span(outline, _changed_bounds(limit, sides, names)):
        raise StudyError(f"{quoted(name)} cannot take that {side}.")
    set_bounds(scenario=scenario, bounds={entry.pk: sides})


def crossed_span(study: schema.Study, limit: schema.Limit) -> Span | None:
    """The first of the limit's sums whose minimum is above its maximum."""
    spans = spans_of(study, limit)
    most = {span.periods: span.max for span in spans if span.max is not None}
    return next((s for s in spans if s.min is not None and s.min > most.get(s.periods, s.min)), None)


def _pins_of_step(scenario: models.Scenario, names: Names, pin: Pin) -> list[int]:
    pins = ((key, pin_of(limit)) for key, limit in load_limits(scenario, names).items())
    return [key for key, other in pins if other and other.is_of_same_step(pin)]


@changing_choices
def pin_step(*, scenario: models.Scenario, pin: Pin) -> None:
    """Save the pin as a limit that is named by its sentence, in place of an earlier pin of the same step."""
    names = Names(scenario.study)
    for kind, name, known in (
        ("period", pin.period, names.period_keys),
        (scenario.study.noun_one, pin.object, names.object_keys),
        ("pot" if scenario.study.kind == "selection" else "area", pin.to, names.area_keys),
        ("action", pin.action, names.action_keys),
    ):
        if name is not None and name not in known:
            raise StudyError(f"There is no {kind} {quoted(name)} in the study as it is now.")
    if (pin.object is None and pin.action is None) or pin.times < 1:
        raise StudyError("That is no step, so it cannot be pinned.")
    earlier = _pins_of_step(scenario, names, pin)
    scenario.limits.filter(pk__in=earlier[1:]).delete()
    taken = {
        *scenario.limits.exclude(pk__in=earlier).values_list("name", flat=True),
        *scenario.rules.values_list("name", flat=True),
    }
    sentence = without_isolates(pin_sentence(load_choices(scenario, names, ranks_only=True), pin))
    limit = pin.limit(unused_name(clipped(sentence), taken))
    scenario.limits.filter(pk__in=earlier).update(name=limit.name)
    store_limits(scenario, [limit], names)


@changing_choices
def unpin_step(*, scenario: models.Scenario, pin: Pin) -> None:
    """Remove the pins of the same step, whichever period they name."""
    scenario.limits.filter(pk__in=_pins_of_step(scenario, Names(scenario.study), pin)).delete()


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
