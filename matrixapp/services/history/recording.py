"""Turning all that is written under a study's lock into one change."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import connection

from matrixapp.models import Change, Entry, Study
from matrixapp.services.history import deltas, journal, triggers
from matrixapp.services.history.deltas import Delta
from matrixapp.services.history.describing import Description
from matrixapp.services.history.tables import TABLES

_study: ContextVar[int | None] = ContextVar("recorded study", default=None)


@contextmanager
def recording(study: int) -> Iterator[None]:
    """Within a transaction. A block within another is part of the outer one's change."""
    if (outer := _study.get()) is not None:
        if outer != study:
            raise RuntimeError("One change cannot hold the locks of two studies.")
        yield
        return
    token = _study.set(study)
    try:
        with triggers.watch(), journal.collecting() as entries:
            yield
            if not connection.needs_rollback and (delta := so_far()):
                _store(study, delta, entries)
    finally:
        _study.reset(token)


def so_far() -> Delta:
    """What the change that is being recorded has done."""
    steps = {}
    for name, before in triggers.touched().items():
        after = TABLES[name].read(before)
        steps[name] = {key: deltas.step(row, after.get(key)) for key, row in before.items()}
    return deltas.tidied(steps)


def _store(study: int, delta: Delta, entries: list[int]) -> None:
    change = Change.objects.create(
        study_id=study, author=journal.author(), of_facts=deltas.of_facts(delta), delta=deltas.packed(delta)
    )
    if not Entry.objects.filter(pk__in=entries).update(change=change):
        note_rows(Study(pk=study), delta)
        Entry.objects.filter(pk__in=entries).update(change=change)


def note_rows(study: Study, delta: Delta, place: str = "") -> None:
    """Journal a change for which no service has better words."""
    told = Description(study.pk, delta)
    lines = [line.sentence for line in told[: journal.MOST]]
    journal.note(study, place or told.place, *lines or ["Changed the order"], more=len(told) - len(lines))
