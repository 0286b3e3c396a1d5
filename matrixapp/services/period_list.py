"""Adding, renaming and deleting one period, so that all which names it follows. The caller holds the lock."""

from typing import Any

from matrixapp import models
from matrixapp.services.limits import store_limits
from matrixapp.services.store import bulk
from matrixapp.services.store.loading import load_choices, load_limits
from matrixapp.services.store.names import Names
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import MOST_PERIODS, clipped
from matrixapp.study.periods.pins import pin_of
from matrixapp.study.periods.spans import SIDES
from matrixapp.study.wording.direction import without_isolates
from matrixapp.study.wording.results import unused_name
from matrixapp.study.wording.timing import pin_sentence


def _add(study: models.Study, period: models.Period) -> None:
    """A limit that has a number for every period gives the new one the same as the last."""
    names = Names(study)
    if len(names.periods) >= MOST_PERIODS:
        raise StudyError(f"A study holds at most {MOST_PERIODS} periods.")
    limits = {scenario: load_limits(scenario, names).values() for scenario in study.scenarios.all()}
    period.save()
    for scenario, own in limits.items():
        dated = [limit for limit in own if limit.is_by_period and not pin_of(limit)]
        for bound in (getattr(limit, side) for limit in dated for side in SIDES):
            if isinstance(bound, dict) and len(bound) == len(names.periods):
                bound[period.name] = next(reversed(bound.values()))
        store_limits(scenario, dated, Names(study))


def _rename_pins(study: models.Study, old: str, new: str) -> None:
    """One that is named by its sentence would otherwise go on naming the old period."""
    for scenario in study.scenarios.all():
        choices = load_choices(scenario)
        for limit in choices.limits:
            if (pin := pin_of(limit)) and pin.period == new:
                was, now = (
                    clipped(without_isolates(pin_sentence(choices, p)))
                    for p in (pin._replace(period=old), pin)
                )
                if limit.name == was:
                    name = unused_name(now, set(scenario.limits.values_list("name", flat=True)))
                    scenario.limits.filter(name=was).update(name=name)


def save_period(period: models.Period) -> None:
    """A new one becomes the last."""
    study = period.study
    old_name = study.periods.filter(pk=period.pk or 0).values_list("name", flat=True).first()
    if old_name is None:
        _add(study, period)
        return
    period.save()
    if period.name != old_name:
        _rename_pins(study, old_name, period.name)


def _narrow_windows(names: Names, period: models.Period) -> None:
    """What could start from that period on can start from the next, and likewise for the latest."""
    order = list(names.periods)
    place = order.index(period.pk)
    neighbours = {"earliest": order[place + 1 : place + 2], "latest": order[max(place - 1, 0) : place]}
    kinds: dict[str, Any] = {"move": models.MoveStart, "action": models.ActionStart}
    for owner, model in kinds.items():
        here = model.objects.filter(period=period)
        for side, other in (("earliest", "latest"), ("latest", "earliest")):
            starts = here.filter(side=side)
            only_then = starts.filter(**{f"{owner}__in": here.filter(side=other).values(owner)})
            if stuck := (only_then if neighbours[side] else starts).first():
                what = getattr(stuck, owner)
                name = what.object.name if owner == "move" else what.name
                raise StudyError(f"{quoted(name)} can start only in {period.name}. Change that first.")
        for side, keys in neighbours.items():
            if keys:
                here.filter(side=side).update(period=keys[0])


def delete_period(study: models.Study, period: models.Period) -> None:
    names = Names(study)
    count = len(names.periods)
    if count == 1:
        raise StudyError("This is the last one. To do without, choose “Go back to one period”.")
    too_long = models.Phase.objects.filter(move__object__study=study, position__gte=count - 1)
    if name := too_long.values_list("move__object__name", flat=True).first():
        raise StudyError(f"{quoted(name)} takes all {count} periods. Shorten it under Timing first.")
    _narrow_windows(names, period)
    bulk.delete_with_dependants(models.Period, [period.pk])
    names = Names(study)
    for scenario in study.scenarios.all():  # a limit that named no other period goes too
        store_limits(scenario, list(load_limits(scenario, names).values()), names, whole=True)
