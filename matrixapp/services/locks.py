"""One writer at a time for each study, and readers that see it whole.

SQLite gives both by locking the whole database. On PostgreSQL a writer locks the study's row.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from operator import attrgetter
from typing import Any, ParamSpec, TypeVar

from django.db import connection, transaction

from matrixapp.models import Study

P = ParamSpec("P")
T = TypeVar("T")

_WAYS = {"study": "pk", "scenario": "study_id", "run": "scenario.study_id"}
_WAYS |= dict.fromkeys(("axis", "resource", "indicator"), "study_id")


@contextmanager
def lock(study: int) -> Iterator[None]:
    with transaction.atomic():
        if connection.features.has_select_for_update:
            Study.objects.select_for_update(no_key=True).filter(pk=study).values_list("pk").first()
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
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost and connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield
