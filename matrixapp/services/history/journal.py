"""Recording who changed what, in words."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.contrib.auth.models import User

from matrixapp.models import Entry, Study
from matrixapp.study.numbers.exact import shown

MOST = 30  # entries for one change

acting: ContextVar[Callable[[], Any]] = ContextVar("acting", default=lambda: None)
"""Gives the user on whose behalf the services are being called."""

_collected: ContextVar[list[int] | None] = ContextVar("collected", default=None)


def author() -> User | None:
    return user if isinstance(user := acting.get()(), User) else None


def note(study: Study, place: str, *texts: str, more: int = 0) -> None:
    """`more` counts further texts, which the caller has not worded."""
    more += max(0, len(texts) - MOST)
    lines = list(texts[:MOST])
    if more:
        lines.append(f"And {shown(more)} more")
    entries = Entry.objects.bulk_create(
        Entry(study=study, author=author(), place=place, text=text) for text in lines
    )
    if (collected := _collected.get()) is not None:
        collected += [entry.pk for entry in entries]


@contextmanager
def collecting() -> Iterator[list[int]]:
    """The primary keys of the entries that are noted meanwhile."""
    keys: list[int] = []
    token = _collected.set(keys)
    try:
        yield keys
    finally:
        _collected.reset(token)
