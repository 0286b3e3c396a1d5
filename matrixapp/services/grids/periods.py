"""The grid of periods, with the scenario's budget in each. A row is saved whole or not at all."""

from typing import Any

from django.db import transaction
from msgspec.structs import replace

from matrixapp import models
from matrixapp.services.grids.cells import (
    DELETE,
    Cells,
    Edit,
    Fault,
    Outcome,
    Row,
    Shown,
    amount_cell,
    by_row,
    held_back,
    set_cells,
)
from matrixapp.services.limits import crossed_span, store_limits
from matrixapp.services.locks import locked
from matrixapp.services.store import bulk
from matrixapp.services.store.loading import load_choices, load_limits
from matrixapp.services.store.names import Names
from matrixapp.services.store.revisions import choices_changed, facts_changed
from matrixapp.sheets.cells import Lookup
from matrixapp.study import schema
from matrixapp.study.derived.spreading import whole_budget
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import MOST_PERIODS
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.money import has_cents
from matrixapp.study.numbers.numerals import typed_money, typed_share
from matrixapp.study.periods.pins import pin_of
from matrixapp.study.periods.spans import SIDES, bound_in
from matrixapp.study.selection.pots import BUDGET
from matrixapp.study.wording.direction import without_isolates
from matrixapp.study.wording.listing import names_of
from matrixapp.study.wording.results import unused_name
from matrixapp.study.wording.timing import period_word, pin_sentence

WAITING = "Saved once the row has a name, and no fault."


def period_named(text: str, names: Names) -> str | None:
    """For a cell that names a period, or is blank."""
    if not text.strip("-–— "):
        return None
    if (name := Lookup(names.period_keys.items()).find(text)) is None:
        raise StudyError(f"There is no period {quoted(text)}. Type {names_of(list(names.period_keys))}.")
    return name


def window_fault(names: Names, item: Any) -> str:
    order = list(names.period_keys)
    if item.earliest and item.latest and order.index(item.earliest) > order.index(item.latest):
        return f"The earliest, {item.earliest}, would come after the latest, {item.latest}."
    return ""


def period_cells(choices: schema.Study, period: models.Period) -> Cells:
    budget = whole_budget(choices, by_period=True)
    most = bound_in(budget, "max", period.name) if budget else None
    return {
        "name": Shown(period.name),
        "budget": amount_cell(most, "no limit", cents=has_cents(choices.currency)),
        "weight": amount_cell(period.weight),
    }


def _set_budget(scenario: models.Scenario, period: str, most: Number | None) -> None:
    choices = load_choices(scenario)
    old = whole_budget(choices, by_period=True)
    if old is None:
        taken = [entry.name for part in (choices.limits, choices.rules) for entry in part]
        name = BUDGET if BUDGET not in taken else f"{BUDGET} for each {period_word(choices.period_names())}"
        old = schema.Limit(unused_name(name, taken), "cost", max={})
    if most is None and old.carry_over:
        raise StudyError("This budget carries over, so each period needs one. Type 0 for no new money.")
    assert isinstance(old.max, dict)
    budgets = {name: amount for name, amount in (old.max | {period: most}).items() if amount is not None}
    new = replace(old, max=budgets or None)
    if crossed_span(choices, new):
        raise StudyError(f"That is below the least that {quoted(new.name)} asks for.")
    if (new.min, new.max) == (None, None):
        scenario.limits.filter(name=new.name).delete()
    else:
        store_limits(scenario, [new], Names(scenario.study))
    choices_changed(scenario)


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
                    without_isolates(pin_sentence(choices, p)) for p in (pin._replace(period=old), pin)
                )
                if limit.name == was:
                    name = unused_name(now, set(scenario.limits.values_list("name", flat=True)))
                    scenario.limits.filter(name=was).update(name=name)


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


def _delete(study: models.Study, period: models.Period) -> None:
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


class _Typed:
    """One row's cells, read."""

    def __init__(self, period: models.Period) -> None:
        self.period = period
        self.budget: Number | None = None

    def set(self, column: str, text: str) -> None:
        period = self.period
        if column == "name":
            if not text:
                raise StudyError("A name is needed. To remove the row, use its delete button.")
            if period.study.periods.filter(name=text).exclude(pk=period.pk).exists():
                raise StudyError(f"There is a period called {quoted(text)} already.")
            period.name = text
        elif column == "weight":
            period.weight = typed_share(text) if text else 1
            if period.weight < 0:
                raise StudyError("A weight cannot be negative.")
        elif column == "budget":
            self.budget = typed_money(text) if text else None
        else:
            raise StudyError("There is no such column. Load the page again.")


@transaction.atomic
def _save(scenario: models.Scenario, typed: _Typed, old_name: str, texts: dict[str, str]) -> None:
    study, period = scenario.study, typed.period
    if period.pk is None:
        _add(study, period)
    elif texts.keys() != {"budget"}:
        period.save()
        if period.name != old_name:
            _rename_pins(study, old_name, period.name)
    if texts.keys() != {"budget"}:
        facts_changed(study)
    if "budget" in texts and (old_name or texts["budget"]):
        _set_budget(scenario, period.name, typed.budget)


@locked
def edit_periods(*, scenario: models.Scenario, edits: list[Edit]) -> Outcome:
    study, outcome = scenario.study, Outcome()
    for row, texts in by_row(edits).items():
        period = study.periods.filter(pk=int(row)).first() if row.isdecimal() else None
        try:
            if DELETE in texts:
                if period:
                    with transaction.atomic():
                        _delete(study, period)
                    facts_changed(study)
                outcome.rows[row] = Row(None)
                continue
            if period is None:
                if (last := study.periods.last()) is None:
                    raise StudyError("This study has no periods any longer. Load the page again.")
                period = models.Period(study=study, weight=last.weight)
            typed, old_name = _Typed(period), period.name
            if (faults := set_cells(texts, typed.set)) or not period.name:
                outcome.faults += held_back(row, texts, faults, WAITING)
                continue
            _save(scenario, typed, old_name, texts)
            outcome.rows[row] = Row(period.pk, period_cells(load_choices(scenario), period))
        except StudyError as error:
            outcome.faults += [Fault(row, column, str(error)) for column in texts]
    return outcome
