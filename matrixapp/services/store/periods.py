"""Between periods, and the facts that speak of them, as values and as rows.

In a study without periods none of these tables is read or written.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from matrixapp import models
from matrixapp.services.store import bulk
from matrixapp.services.store.matching import match
from matrixapp.services.store.names import Names
from matrixapp.study import schema

SIDES = ("earliest", "latest")


@dataclass
class Timing:
    """What a move says about periods, under the same names."""

    later: list[schema.Phase] = field(default_factory=list)
    earliest: str | None = None
    latest: str | None = None


def undated_rows(study: models.Study) -> list[QuerySet[Any]]:
    """Those that need periods but name none, so that no cascade takes them away with the last."""
    return [
        models.Phase.objects.filter(move__object__study=study),
        models.Drift.objects.filter(object__study=study),
        models.RatingDrift.objects.filter(object__study=study),
    ]


def store_periods(study: models.Study, periods: Collection[schema.Period]) -> None:
    if not periods and study.periods.exists():
        for rows in undated_rows(study):
            bulk.delete_with_dependants(rows.model, list(rows.values_list("pk", flat=True)))
    wanted = ((study.pk, period.name, period.weight) for period in periods)
    match(study.periods.all(), ["study", "name"], ["weight"], wanted, in_order=True)


def _of_objects(way: str, names: Names, objects: Collection[int] | None) -> dict[str, Any]:
    return {f"{way}__study": names.study} if objects is None else {f"{way}__in": objects}


def load_timings(names: Names, objects: Collection[int] | None = None) -> dict[int, Timing]:
    """By the move's primary key, for each that has any: of all objects, or of those with these keys."""
    if not names.periods:
        return {}
    found: dict[int, Timing] = defaultdict(Timing)
    of_moves = _of_objects("move__object", names, objects)
    phases = {}
    rows = models.Phase.objects.filter(**of_moves).values_list("pk", "move", "position", "cost")
    for key, move, position, cost in rows:
        later = found[move].later
        later += [schema.Phase() for _ in range(position - len(later))]
        phases[key] = later[position - 1] = schema.Phase(cost)
    uses = models.PhaseUse.objects.filter(**_of_objects("phase__move__object", names, objects))
    for key, resource, amount in uses.order_by("pk").values_list("phase", "resource", "amount"):
        phases[key].uses[names.resources[resource]] = amount
    starts = models.MoveStart.objects.filter(**of_moves)
    for move, side, period in starts.values_list("move", "side", "period"):
        setattr(found[move], side, names.periods[period])
    return dict(found)


def store_starts(stored: QuerySet[Any], owner: str, names: Names, items: Mapping[int, Any]) -> None:
    """The earliest and latest periods of moves or actions, given by primary key."""
    wanted = (
        (key, side, names.period_keys[period])
        for key, item in items.items()
        for side in SIDES
        if (period := getattr(item, side)) is not None
    )
    match(stored, [owner, "side"], ["period"], wanted, only=lambda key: key[0] in items)


def store_timings(
    names: Names, moves: Mapping[int, schema.Move | Timing], objects: Collection[int] | None = None
) -> None:
    """By each move's primary key. If they are all of a few `objects`, only those objects' rows are read."""
    of_moves = _of_objects("move__object", names, objects)
    store_starts(models.MoveStart.objects.filter(**of_moves), "move", names, moves)
    phases = {(key, k): phase for key, move in moves.items() for k, phase in enumerate(move.later or (), 1)}
    stored = models.Phase.objects.filter(**of_moves)
    costs = ((*place, phase.cost) for place, phase in phases.items())
    match(stored, ["move", "position"], ["cost"], costs, only=lambda key: key[0] in moves)
    if names.resources:
        rows = stored.order_by("pk").values_list("pk", "move", "position")
        written = {key: phases[move, position] for key, move, position in rows if move in moves}
        uses = (
            (key, names.resource_keys[name], amount)
            for key, phase in written.items()
            for name, amount in phase.uses.items()
        )
        amounts = models.PhaseUse.objects.filter(**_of_objects("phase__move__object", names, objects))
        match(amounts, ["phase", "resource"], ["amount"], uses, only=lambda key: key[0] in written)


def load_drifts(names: Names, objects: Collection[int] | None = None) -> dict[int, schema.Adds]:
    """By the object's primary key, for each that has one."""
    if not names.periods:
        return {}
    which = _of_objects("object", names, objects)
    rows = models.Drift.objects.filter(**which).values_list("object", "x", "y")
    found = {key: schema.Adds(x, y) for key, x, y in rows}
    ratings = models.RatingDrift.objects.filter(**which).order_by("pk")
    for key, name, value in ratings.values_list("object", "criterion__name", "value"):
        found.setdefault(key, schema.Adds()).ratings[name] = value
    return found


def store_drifts(names: Names, drifts: Mapping[int, schema.Adds | None]) -> None:
    """By each object's primary key."""
    which = _of_objects("object", names, drifts.keys() if len(drifts) < bulk.CHUNK else None)
    given = {key: drift for key, drift in drifts.items() if drift is not None}

    def is_given(key: tuple[Any, ...]) -> bool:
        return key[0] in drifts

    positions = ((key, each.x, each.y) for key, each in given.items() if each.x or each.y or not each.ratings)
    match(models.Drift.objects.filter(**which), ["object"], ["x", "y"], positions, only=is_given)
    ratings = [
        (key, names.criterion_keys[name], value)
        for key, drift in given.items()
        for name, value in drift.ratings.items()
    ]
    stored = models.RatingDrift.objects.filter(**which)
    match(stored, ["object", "criterion"], ["value"], ratings, only=is_given)


def load_accepted(names: Names) -> list[schema.Step] | None:
    if not (names.study.has_accepted_steps and names.periods):
        return None
    rows = names.study.accepted_steps.values_list("period", "object__name", "to", "action__name", "times")
    return [
        schema.Step(name, names.areas[to], period=names.periods[period])
        if action is None
        else schema.Step(name, action=action, times=times, period=names.periods[period])
        for period, name, to, action, times in rows
    ]


def store_accepted(names: Names, steps: Iterable[schema.Step]) -> None:
    def row(step: schema.Step) -> tuple[Any, ...]:
        return (
            names.study.pk,
            names.period_keys[str(step.period)],
            None if step.object is None else names.object_keys[step.object],
            names.area_keys[step.to] if step.to else None,
            names.action_keys[step.action] if step.action else None,
            step.times or 1,
        )

    columns = ["study", "period", "object", "to", "action"]
    match(names.study.accepted_steps.all(), columns, ["times"], list(map(row, steps)), in_order=True)
