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
from matrixapp.services.period_list import delete_period, save_period
from matrixapp.services.store.loading import load_choices, load_study
from matrixapp.services.store.names import Names
from matrixapp.services.store.revisions import choices_changed, facts_changed
from matrixapp.sheets.cells import Lookup
from matrixapp.study import schema
from matrixapp.study.derived.spreading import whole_budget
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.model.obstacles import check_solvable
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.money import has_cents
from matrixapp.study.numbers.numerals import typed_money, typed_share
from matrixapp.study.periods.spans import bound_in
from matrixapp.study.selection.pots import BUDGET
from matrixapp.study.wording.listing import names_of
from matrixapp.study.wording.results import unused_name
from matrixapp.study.wording.timing import period_word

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
    if texts.keys() != {"budget"}:
        save_period(period)
        facts_changed(study)
    if "budget" in texts and (old_name or texts["budget"]):
        _set_budget(scenario, period.name, typed.budget)
    if not old_name:
        check_solvable(Options(load_study(scenario)))


@locked
def edit_periods(*, scenario: models.Scenario, edits: list[Edit]) -> Outcome:
    study, outcome = scenario.study, Outcome()
    for row, texts in by_row(edits).items():
        period = study.periods.filter(pk=int(row)).first() if row.isdecimal() else None
        try:
            if DELETE in texts:
                if period:
                    with transaction.atomic():
                        delete_period(study, period)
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
