"""Between actions and bonuses as values and as rows."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from matrixapp import models
from matrixapp.services.store.matching import Key, match
from matrixapp.services.store.names import Names
from matrixapp.services.store.periods import store_starts
from matrixapp.study import schema
from matrixapp.study.actions.takers import Takers

ACTION_FIELDS = ["adds_x", "adds_y", "cost", "cost_per_size", "times", "shared", "by_objects", "by_groups"]
BONUS_FIELDS = ["value", "cost", "condition_count"]


def _amounts(model: Any, column: str, actions: dict[str, Any]) -> dict[int, dict[str, Any]]:
    found: dict[int, dict[str, Any]] = defaultdict(dict)
    rows = model.objects.filter(**{f"action__{name}": value for name, value in actions.items()}).order_by(
        "pk"
    )
    for action, name, amount in rows.values_list("action", f"{column}__name", "amount"):
        found[action][name] = amount
    return found


def load_actions(names: Names, keys: Collection[int] | None = None) -> dict[int, schema.Action]:
    """By primary key: all, or those with the `keys`. A group that no object is in any longer is left out."""
    which: dict[str, Any] = {"study": names.study} | ({} if keys is None else {"pk__in": keys})
    if not (rows := list(models.Action.objects.filter(**which))):
        return {}
    effects = _amounts(models.ActionEffect, "criterion", which)
    rates = _amounts(models.ActionRate, "indicator", which)
    uses = _amounts(models.ActionUse, "resource", which)
    objects: dict[int, list[str]] = defaultdict(list)
    groups: dict[int, list[str]] = defaultdict(list)
    takers = models.ActionTaker.objects.filter(**{f"action__{name}": value for name, value in which.items()})
    for action, name, group in takers.values_list("action", "object__name", "group"):
        if name is not None:
            objects[action].append(name)
        elif group in names.groups:
            groups[action].append(group)
    windows: dict[int, dict[str, str]] = defaultdict(dict)
    if names.periods:
        starts = models.ActionStart.objects.filter(period__study=names.study)
        for action, side, period in starts.values_list("action", "side", "period"):
            windows[action][side] = names.periods[period]
    return {
        row.pk: schema.Action(
            name=row.name,
            adds=schema.Adds(row.adds_x, row.adds_y, effects[row.pk]),
            cost=row.cost,
            cost_per_size=row.cost_per_size,
            cost_per_figure=rates[row.pk],
            uses=uses[row.pk],
            times=row.times,
            objects=objects[row.pk] if row.by_objects else None,
            groups=groups[row.pk] if row.by_groups else None,
            shared=row.shared,
            earliest=windows[row.pk].get("earliest"),
            latest=windows[row.pk].get("latest"),
        )
        for row in rows
    }


def kept_to_the_priced(content: schema.Study, actions: Collection[schema.Action]) -> list[schema.Action]:
    """An object that has lost or never had a figure which an action's cost needs cannot take that action."""
    if not any(action.cost_per_figure for action in actions):
        return list(actions)
    takers, kept = Takers(content), []
    for action in actions:
        if lacking := set(takers.without_figures(action)):
            names = (content.objects[number].name for number in takers.of(action))
            action = replace(action, objects=[name for name in names if name not in lacking])
        kept.append(action)
    return kept


def _action_row(study: models.Study, action: schema.Action) -> Key:
    prices = action.cost, action.cost_per_size
    switches = action.shared, action.objects is not None, action.groups is not None
    return study.pk, action.name, action.adds.x, action.adds.y, *prices, action.times, *switches


def _takers(key: int, action: schema.Action, names: Names) -> Iterator[Key]:
    yield from ((key, names.object_keys[name], "") for name in dict.fromkeys(action.objects or ()))
    yield from ((key, None, name) for name in dict.fromkeys(action.groups or ()))


def _store_named(stored: Any, fields: list[str], rows: list[Key], *, whole: bool) -> dict[str, int]:
    """Matched by name. Returns the primary key of each of the rows."""
    named = {name for _, name, *_ in rows}
    match(
        stored,
        ["study", "name"],
        fields,
        rows,
        only=None if whole else lambda key: key[1] in named,
        in_order=whole,
    )
    return {name: key for name, key in stored.values_list("name", "pk") if name in named} if rows else {}


def store_actions(
    study: models.Study, actions: Sequence[schema.Action], *, whole: bool = False
) -> dict[str, int]:
    """Add valid actions, or replace those of the same names. With `whole`, the study keeps no other."""
    keys = _store_named(
        study.actions.all(), ACTION_FIELDS, [_action_row(study, each) for each in actions], whole=whole
    )
    if not keys:
        return keys
    names, written = Names(study), set(keys.values())
    tables: tuple[tuple[Any, str, dict[str, int], list[Mapping[str, Any]]], ...] = (
        (models.ActionEffect, "criterion", names.criterion_keys, [each.adds.ratings for each in actions]),
        (models.ActionRate, "indicator", names.indicator_keys, [each.cost_per_figure for each in actions]),
        (models.ActionUse, "resource", names.resource_keys, [each.uses for each in actions]),
    )
    for model, column, column_keys, given in tables:
        cells = (
            (keys[action.name], column_keys[name], amount)
            for action, amounts in zip(actions, given, strict=True)
            for name, amount in amounts.items()
        )
        stored = model.objects.filter(action__study=study)
        match(stored, ["action", column], ["amount"], cells, only=lambda key: key[0] in written)
    takers = (row for action in actions for row in _takers(keys[action.name], action, names))
    mentions = models.ActionTaker.objects.filter(action__study=study)
    match(
        mentions, ["action", "object", "group"], [], takers, only=lambda key: key[0] in written, in_order=True
    )
    if names.periods:
        starts = models.ActionStart.objects.filter(period__study=study)
        store_starts(starts, "action", names, {keys[action.name]: action for action in actions})
    return keys


def load_bonuses(study: models.Study) -> dict[int, tuple[schema.Bonus, bool]]:
    """By primary key, each with whether it still has all of its conditions."""
    if not (rows := list(study.bonuses.values_list("pk", "name", *BONUS_FIELDS))):
        return {}
    conditions: dict[int, dict[tuple[int, str], list[str | None]]] = defaultdict(dict)
    stored = models.BonusArea.objects.filter(bonus__study=study)
    for key, position, name, area in stored.values_list("bonus", "position", "object__name", "area__name"):
        conditions[key].setdefault((position, name), []).append(area)
    found = {}
    for key, name, value, cost, count in rows:
        listed = [schema.Condition(owner, areas) for (_, owner), areas in sorted(conditions[key].items())]
        found[key] = schema.Bonus(name, listed, value, cost), len(listed) >= max(count, 1)
    return found


def store_bonuses(study: models.Study, bonuses: Sequence[schema.Bonus], *, whole: bool = False) -> None:
    """As for actions."""
    rows: list[Key] = [(study.pk, each.name, each.value, each.cost, len(each.if_)) for each in bonuses]
    if not (keys := _store_named(study.bonuses.all(), BONUS_FIELDS, rows, whole=whole)):
        return
    names, written = Names(study), set(keys.values())
    areas = (
        (keys[bonus.name], position, names.object_keys[condition.object], names.area_keys[area])
        for bonus in bonuses
        for position, condition in enumerate(bonus.if_)
        for area in dict.fromkeys(condition.areas)
    )
    stored = models.BonusArea.objects.filter(bonus__study=study)
    columns = ["bonus", "position", "object", "area"]
    match(stored, columns, [], areas, only=lambda key: key[0] in written, in_order=True)
