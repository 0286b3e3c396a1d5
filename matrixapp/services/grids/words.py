"""The study's scale of words, each of which stands for a rough amount."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.db.models import QuerySet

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
from matrixapp.services.history.journal import note
from matrixapp.services.locks import locked
from matrixapp.services.runs.unpacked import read_scenario
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import unscaled
from matrixapp.study.uncertain import typed_amount, word_fault
from matrixapp.study.wording.results import counted


def word_cells(word: models.Word) -> Cells:
    return {"name": Shown(word.name), "amount": amount_cell(word.amount)}


def _uses(word: models.Word) -> Iterator[tuple[QuerySet[Any], str]]:
    """The rows that hold the word, and in which field."""
    study = word.study
    for rows, field in (
        (models.Move.objects.filter(object__study=study), "cost"),
        (models.Use.objects.filter(resource__study=study), "amount"),
        (models.Phase.objects.filter(move__object__study=study), "cost"),
        (models.PhaseUse.objects.filter(resource__study=study), "amount"),
        (study.default_costs.all(), "cost"),
        (study.default_costs.all(), "cost_per_size"),
        (study.actions.all(), "cost"),
        (study.actions.all(), "cost_per_size"),
        (models.ActionRate.objects.filter(action__study=study), "amount"),
        (models.ActionUse.objects.filter(action__study=study), "amount"),
        (study.bonuses.all(), "cost"),
    ):
        yield rows.filter(**{field: word.name}), field


def _set(word: models.Word, column: str, text: str) -> None:
    if column == "amount":
        if not text:
            raise StudyError("Give a range such as 30/40/70, or a number.")
        word.amount = typed_amount(text, {})
    elif fault := word_fault(text):
        raise StudyError(fault)
    elif any(other.name.casefold() == text.casefold() for other in word.study.words.exclude(pk=word.pk)):
        raise StudyError(f"{quoted(text)} is in the scale already.")
    else:
        word.name = text


def _delete(study: models.Study, row: str) -> None:
    if row.isdecimal() and (word := study.words.filter(pk=int(row)).first()):
        if count := sum(rows.count() for rows, _ in _uses(word)):
            raise StudyError(f"{quoted(word.name)} is used in {counted(count, 'cell')}, so it is kept.")
        word.delete()


@locked
def edit_words(*, study: models.Study, edits: list[Edit]) -> Outcome:
    """A row is saved whole or not at all. A renamed word is renamed wherever it is used."""
    outcome = Outcome()
    for row, texts in by_row(edits).items():
        if DELETE in texts:
            try:
                _delete(study, row)
                outcome.rows[row] = Row(None)
            except StudyError as error:
                outcome.faults.append(Fault(row, DELETE, str(error)))
            continue
        word = study.words.get(pk=int(row)) if row.isdecimal() else models.Word(study=study)
        uses = list(_uses(word)) if word.pk and "name" in texts else []  # under its old name
        faults = set_cells(texts, partial(_set, word))
        if faults or not word.name or word.amount is None:
            waiting = "Saved once the row has a word and an amount that are right."
            outcome.faults += held_back(row, texts, faults, waiting)
            continue
        word.save()
        for rows, field in uses:
            rows.update(**{field: word.name})
        outcome.rows[row] = Row(word.pk, word_cells(word))
    if outcome.rows:
        facts_changed(study)
    return outcome


@locked
def suggest_words(*, scenario: models.Scenario) -> None:
    """Start an empty scale with low, medium and high, spread over the costs that the study has."""
    if not scenario.study.words.exists():
        costs, places = read_scenario(scenario).options.measure("cost")
        known = sorted(cost for cost in costs.tolist() if cost > 0)
        if not known:
            known = [10**places * cost for cost in (5, 10, 25, 50, 100)]
        marks = [unscaled(known[(len(known) - 1) * k // 4], places) for k in range(5)]
        for k, name in enumerate(("low", "medium", "high")):
            scenario.study.words.create(name=name, amount=marks[k : k + 3])
        note(scenario.study, "Words", "Added low, medium and high")
        facts_changed(scenario.study)
