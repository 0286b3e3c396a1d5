"""A selection's pots. A pot is an area, and its capacity is an ordinary limit of the scenario."""

from django.db import transaction
from django.db.models import Count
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
)
from matrixapp.services.limits import crossed_span, save_limit
from matrixapp.services.locks import locked
from matrixapp.services.store import bulk
from matrixapp.services.store.loading import load_choices
from matrixapp.services.store.names import Names
from matrixapp.services.store.periods import load_timings, store_timings
from matrixapp.services.store.revisions import choices_changed, facts_changed
from matrixapp.services.store.storing import MOVE_FIELDS
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.money import has_cents
from matrixapp.study.numbers.numerals import typed_money
from matrixapp.study.periods.spans import bound_in
from matrixapp.study.selection.pots import BUDGET, budget_name, capacity_limit, capacity_of
from matrixapp.study.wording.results import unused_name
from matrixapp.study.wording.timing import period_word


def pot_cells(choices: schema.Study, pot: models.Area) -> Cells:
    limit = capacity_of(choices, pot.name)
    most = bound_in(limit, "max", None) if limit and limit.enabled else None
    dated = capacity_of(choices, pot.name, by_period=True)
    blank = f"by {period_word(choices.period_names())}" if dated and dated.enabled else "no limit"
    return {
        "name": Shown(pot.name),
        "capacity": amount_cell(most, blank, cents=has_cents(choices.currency)),
    }


def _replace(scenario: models.Scenario, old: schema.Limit, new: schema.Limit) -> None:
    save_limit(scenario=scenario, key=scenario.limits.get(name=old.name).pk, limit=new)


def _set_capacity(scenario: models.Scenario, pot: str, most: Number | None) -> None:
    choices = load_choices(scenario)
    if limit := capacity_of(choices, pot):
        if most is not None and crossed_span(choices, replace(limit, max=most)):
            raise StudyError(f"That is below the least that {quoted(limit.name)} asks for.")
        _replace(
            scenario, limit, replace(limit, enabled=most is not None, max=limit.max if most is None else most)
        )
    elif most is not None:
        taken = [each.name for each in choices.limits]
        save_limit(
            scenario=scenario, key=None, limit=capacity_limit(pot, most, taken, only=len(choices.areas) == 1)
        )


def _follow(study: models.Study, pot: str, name: str) -> None:
    """Tie each scenario's capacity to the pot, and call it after `name` unless the user has named it."""
    for scenario in study.scenarios.all():
        choices = load_choices(scenario)
        if limit := capacity_of(choices, pot):
            title = limit.name
            if title in (BUDGET, budget_name(pot)):
                others = [each.name for each in choices.limits if each is not limit]
                title = unused_name(budget_name(name), others)
            _replace(scenario, limit, replace(limit, name=title, areas=[pot]))


def _extend_rules(study: models.Study, pot: models.Area, pots: int) -> None:
    """A side of a rule that names all of the `pots` so far means "is chosen", so it gets the new one too."""
    named = models.RuleArea.objects.filter(area__study=study).order_by().values_list("rule", "side")
    sides = named.annotate(count=Count("area")).filter(count=pots)
    bulk.insert(models.RuleArea, ["rule", "side", "area"], [(rule, side, pot.pk) for rule, side, _ in sides])


def _add(study: models.Study, name: str) -> models.Area:
    """Every project can go into the new pot as it can into the first."""
    first = study.areas.first()
    if first and study.areas.count() == 1:
        _follow(study, first.name, first.name)
    pots = study.areas.count()
    pot = study.areas.create(name=name)
    originals = models.Move.objects.filter(to=first, object__study=study)
    moves = ((key, pot.pk, *rest) for key, _, *rest in originals.values_list(*MOVE_FIELDS))
    bulk.insert(models.Move, MOVE_FIELDS, moves)
    copies = dict(models.Move.objects.filter(to=pot).values_list("object", "pk"))
    uses = models.Use.objects.filter(move__in=originals).values_list("move__object", "resource", "amount")
    bulk.insert(models.Use, ["move", "resource", "amount"], ((copies[key], *rest) for key, *rest in uses))
    names = Names(study)
    if timings := load_timings(names):
        owners = originals.values_list("pk", "object")
        store_timings(names, {copies[owner]: timings[key] for key, owner in owners if key in timings})
    _extend_rules(study, pot, pots)
    return pot


def _delete(study: models.Study, pot: models.Area) -> None:
    if pot.object_set.exists():
        raise StudyError("This pot holds earlier choices.")
    if study.areas.count() == 1:
        raise StudyError("A selection needs one pot.")
    for scenario in study.scenarios.all():
        choices = load_choices(scenario)
        for limit in filter(None, (capacity_of(choices, pot.name, by_period=each) for each in (False, True))):
            scenario.limits.filter(name=limit.name).delete()
            choices_changed(scenario)
    pot.delete()


@transaction.atomic
def _save(scenario: models.Scenario, pot: models.Area | None, texts: dict[str, str]) -> models.Area:
    study = scenario.study
    name = texts.get("name", pot.name if pot else "")
    if not name:
        raise StudyError("The pot needs a name.")
    if study.areas.filter(name=name).exclude(pk=pot.pk if pot else 0).exists():
        raise StudyError(f"There is a pot called {quoted(name)} already.")
    if pot is None or name != pot.name:
        if pot and study.areas.count() > 1:
            _follow(study, pot.name, name)
        pot = pot or _add(study, name)
        study.areas.filter(pk=pot.pk).update(name=name)
        pot.name = name
        facts_changed(study)
    if "capacity" in texts:
        _set_capacity(scenario, name, typed_money(texts["capacity"]) if texts["capacity"] else None)
    return pot


@locked
def edit_pots(*, scenario: models.Scenario, edits: list[Edit]) -> Outcome:
    """Add, change and delete pots. A row is saved whole or not at all."""
    study = scenario.study
    outcome = Outcome()
    for row, texts in by_row(edits).items():
        try:
            if DELETE in texts:
                if row.isdecimal() and (pot := study.areas.filter(pk=int(row)).first()):
                    _delete(study, pot)
                    facts_changed(study)
                outcome.rows[row] = Row(None)
            else:
                stored = study.areas.get(pk=int(row)) if row.isdecimal() else None
                pot = _save(scenario, stored, texts)
                outcome.rows[row] = Row(pot.pk, pot_cells(load_choices(scenario), pot))
        except StudyError as error:
            outcome.faults += [Fault(row, column, str(error)) for column in texts]
    return outcome
