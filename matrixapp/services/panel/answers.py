"""Saving what a member says. Many members save at once, so a save touches only its own rows."""

from collections.abc import Sequence
from typing import Any

from matrixapp import models
from matrixapp.services.history.journal import note
from matrixapp.services.locks import lock
from matrixapp.services.store.names import Names
from matrixapp.services.store.panel import ANSWERS, answer_rows
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study import schema
from matrixapp.study.errors import StudyError
from matrixapp.study.wording.results import counted

GONE = "This question has been removed from the study. Load the page again."


def write_answers(model: Any, rows: Sequence[Sequence[Any]], *, is_typed: bool) -> None:
    """Add or replace these, under the study's lock. Each has the fields that ANSWERS lists."""
    keys, values = ANSWERS[model]
    columns = [*(f"{name}_id" for name in keys), *values]
    model.objects.bulk_create(
        [model(**dict(zip(columns, row, strict=True)), is_typed=is_typed) for row in rows],
        update_conflicts=True,
        unique_fields=keys,
        update_fields=[*values, "is_typed"],
    )


def import_answers(*, member: models.Panellist, given: schema.Panellist) -> None:
    """An editor's, in the study's names, as one change. The member's other answers stay."""
    study = member.panel.study
    with lock(study.pk):
        panel = study.panels.filter(members=member).first()
        if panel is None:
            raise StudyError(f"{member.name} is no longer on the panel.")
        try:
            rows = answer_rows(Names(study), member.pk, given)
        except KeyError:
            raise StudyError(GONE) from None
        for model, own in rows.items():
            write_answers(model, own, is_typed=True)
        count = sum(map(len, rows.values()))
        note(study, "Panel", f"Imported {counted(count, 'answer')} of {member.name}")
        if panel.closed:
            facts_changed(study)
