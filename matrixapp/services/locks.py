"""One writer at a time for each study, and readers that see it whole.

On SQLite a writer locks the whole database, and on PostgreSQL the study's row. A reader locks nothing.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import wraps
from operator import attrgetter
from typing import Any, ParamSpec, TypeVar

from django.db import connection, transaction

from matrixapp.models import Study
from matrixapp.services.history.recording import recording
from matrixapp.services.store.turns import writing

P = ParamSpec("P")
T = TypeVar("T")

_WAYS = {"study": "pk", "scenario": "study_id", "run": "scenario.study_id"}
_WAYS |= dict.fromkeys(("axis", "resource", "indicator"), "study_id")


@contextmanager
def lock(study: int, *, recorded: bool = True) -> Iterator[None]:
    """One transaction. What it does to the study is one change in its History."""
    with writing():
        if connection.features.has_select_for_update:
            Study.objects.select_for_update(no_key=True).filter(pk=study).values_list("pk").first()
        with recording(study) if recorded else nullcontext():
            yield


def locked(service: Callable[P, T]) -> Callable[P, T]:
    """One transaction, under the lock of the study that a keyword argument belongs to."""

    @wraps(service)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        given: dict[str, Any] = kwargs
        with lock(next(attrgetter(way)(given[name]) for name, way in _WAYS.items() if given.get(name))):
            return service(*args, **kwargs)

    return run


@contextmanager
def snapshot() -> Iterator[None]:
    """For reading only: every query sees the same state, and writers carry on meanwhile."""
    if connection.in_atomic_block:
        yield
        return
    is_sqlite = connection.vendor == "sqlite"
    with _deferring() if is_sqlite else nullcontext(), transaction.atomic():
        if not is_sqlite:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield


@contextmanager
def _deferring() -> Iterator[None]:
    """A transaction that begins within this does not take SQLite's write lock, as all others do."""
    database: Any = connection
    database.ensure_connection()
    mode, database.transaction_mode = database.transaction_mode, "DEFERRED"
    try:
        yield
    finally:
        database.transaction_mode = mode
