"""The grid of actions. A row is saved whole or not at all."""

from collections.abc import Collection
from functools import cached_property, partial

from msgspec.structs import replace

from matrixapp import models
from matrixapp.services.grids.cells import (
    DELETE,
    Cells,
    Edit,
    Outcome,
    Row,
    Shown,
    amount_cell,
    by_row,
    held_back,
    set_cells,
)
from matrixapp.services.grids.periods import period_named, window_fault
from matrixapp.services.locks import locked
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.store.actions import load_actions, store_actions
from matrixapp.services.store.loading import load_study, load_words
from matrixapp.services.store.names import Names
from matrixapp.services.store.periods import SIDES
from matrixapp.services.store.revisions import facts_changed
from matrixapp.sheets.actions.rows import EVERYONE, split_names
from matrixapp.sheets.cells import Lookup
from matrixapp.sheets.values.marks import yes_or_no
from matrixapp.sheets.workbook.layout import NOTHING, list_in, name_cells
from matrixapp.study.actions.takers import Takers
from matrixapp.study.actions.typed_adds import TypedAdds
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.format.action_checks import figures_fault, placing_fault, times_fault
from matrixapp.study.numbers.numerals import typed, typed_money, typed_share
from matrixapp.study.schema import Action, Adds
from matrixapp.study.uncertain import typed_amount
from matrixapp.study.wording.listing import capital

WAITING = "Saved once the row has a name, says what it adds, and has no fault."
WHO = {"objects", "groups"}


class ActionGrid:
    def __init__(self, study: models.Study) -> None:
        self.study, self.names = study, Names(study)
        layout = Layout(study)
        self.adds = TypedAdds({key: layout.axis(key) for key in layout.axes})
        self.rates = {f"rate-{key}": name for name, key in self.names.indicator_keys.items()}
        self.uses = {f"use-{key}": name for key, name in self.names.resources.items()}

    def cells(self, action: Action) -> Cells:
        return {
            "name": Shown(action.name),
            "adds": Shown(self.adds.text(action.adds), "nothing"),
            "cost": amount_cell(action.cost, 0),
            "cost_per_size": amount_cell(action.cost_per_size),
            **{column: amount_cell(action.cost_per_figure.get(name)) for column, name in self.rates.items()},
            **{column: amount_cell(action.uses.get(name)) for column, name in self.uses.items()},
            "times": amount_cell(None if action.times == 1 else action.times, 1),
            "objects": Shown("; ".join(name_cells(action.objects)), "any"),
            "groups": Shown("; ".join(name_cells(action.groups)), "any"),
            "shared": Shown("yes" if action.shared else ""),
            **{side: Shown(getattr(action, side) or "", "any") for side in SIDES if self.names.periods},
        }

    def rows(self, keys: Collection[int]) -> dict[int, tuple[Action, Cells]]:
        return {key: (action, self.cells(action)) for key, action in load_actions(self.names, keys).items()}

    # Editing

    @cached_property
    def _words(self) -> dict:
        return load_words(self.study)

    @cached_property
    def _takers(self) -> Takers:
        scenario = self.study.scenarios.first()
        assert scenario is not None
        return Takers(load_study(scenario, scores_only=True))

    def _listed(self, column: str, text: str) -> list[str] | None:
        if not text:
            return None
        known = Lookup(
            (name, None) for name in (self.names.object_keys if column == "objects" else self.names.groups)
        )
        if known.find(text) is None and text.casefold() in EVERYONE:
            return None
        is_exact = known.find(text) is None and ('"' in text or text == NOTHING)
        given = [name or "Outside" for entry in list_in(text) for name in entry] if is_exact else None
        if given is None:
            given = [text] if known.find(text) else split_names(text, known)
        if unknown := next((name for name in given if known.find(name) is None), None):
            kind = self.study.noun_one if column == "objects" else "group"
            raise StudyError(f"There is no {kind} {quoted(unknown)}.{suggestion(unknown, known.exact)}")
        return [known.find(name) or name for name in given]

    def _set_name(self, action: Action, key: int, text: str) -> None:
        if not text:
            raise StudyError("A name is needed. To remove the row, use its delete button.")
        if self.study.actions.filter(name=text).exclude(pk=key).exists():
            raise StudyError(f"There is an action called {quoted(text)} already.")
        action.name = text

    def _set_amount(self, action: Action, column: str, text: str) -> None:
        figure = typed_money if column == "cost" else typed if column in self.uses else typed_share
        amount = typed_amount(text, self._words, figure) if text.strip("-–— ") else None
        if column in ("cost", "cost_per_size"):
            setattr(action, column, amount)
            return
        amounts, name = (
            (action.uses, self.uses[column])
            if column in self.uses
            else (action.cost_per_figure, self.rates[column])
        )
        amounts.pop(name, None)
        amounts.update({} if amount is None else {name: amount})

    def set(self, action: Action, key: int, column: str, text: str) -> None:
        if column == "name":
            self._set_name(action, key, text)
        elif column == "adds":
            action.adds = self.adds.read(text)
            if action.adds == Adds():
                raise StudyError(f"Say what it adds, as in {quoted(self.adds.names[0] + ' +1')}.")
        elif column == "times":
            if not isinstance(times := typed(text or "1"), int):
                raise StudyError("Give a whole number.")
            action.times = times
        elif column == "shared":
            action.shared = bool(text) and yes_or_no(text)
        elif column in SIDES and self.names.periods:
            setattr(action, column, period_named(text, self.names))
        elif column in WHO:
            setattr(action, column, self._listed(column, text))
        elif column in ("cost", "cost_per_size", *self.rates, *self.uses):
            self._set_amount(action, column, text)
        else:
            raise StudyError("This column has been deleted. Load the page again.")

    def clashes(self, action: Action, edited: Collection[str]) -> dict[str, str]:
        """Faults of cells that are right one by one. Each goes to an edited cell that has a part in it."""
        prices = {"cost_per_size", *self.rates}
        found = [({*SIDES}, window_fault(self.names, action))]
        if fault := times_fault(action.times, shared=action.shared):
            found.append(({"times", "shared"}, fault.capitalize()))
        if action.shared and (action.cost_per_size or action.cost_per_figure):
            found.append(({"shared", *prices}, "A shared action is paid once, so it has only a flat cost."))
        if "objects" in edited and action.objects:
            found.append(({"objects"}, placing_fault(self._takers, action)))
        if action.cost_per_figure and not {*WHO, *self.rates}.isdisjoint(edited):
            fault = figures_fault(self._takers, action)
            found.append(({*WHO, *self.rates}, capital(fault)))
        return {next((c for c in edited if c in columns), ""): fault for columns, fault in found if fault}


@locked
def edit_actions(*, study: models.Study, edits: list[Edit]) -> Outcome:
    outcome, grid, rows = Outcome(), ActionGrid(study), by_row(edits)
    stored = load_actions(grid.names, [int(row) for row in rows if row.isdecimal()])
    for row, texts in rows.items():
        key = int(row) if row.isdecimal() else 0
        if DELETE in texts:
            study.actions.filter(pk=key).delete()
            outcome.rows[row] = Row(None)
            continue
        action = replace(stored[key]) if key else Action("", Adds())
        faults = set_cells(texts, partial(grid.set, action, key)) or grid.clashes(action, texts)
        if faults or not action.name or not (key or "adds" in texts):
            outcome.faults += held_back(row, texts, faults, WAITING)
            continue
        study.actions.filter(pk=key).update(name=action.name)
        outcome.rows[row] = Row(store_actions(study, [action])[action.name], grid.cells(action))
    if outcome.rows:
        facts_changed(study)
    return outcome
