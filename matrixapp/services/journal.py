"""Recording who changed what."""

from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import Any, cast

from django.contrib.auth.models import User

from matrixapp.models import Entry, Scenario, Study
from matrixapp.services.loading import load_choices
from matrixapp.services.locks import P, T, locked
from matrixapp.study.history import what_changed
from matrixapp.study.numbers import shown

MOST = 30  # entries for one change

acting: ContextVar[Callable[[], Any]] = ContextVar("acting", default=lambda: None)
"""Gives the user on whose behalf the services are being called."""


def note(study: Study, place: str, *texts: str) -> None:
    author = user if isinstance(user := acting.get()(), User) else None
    lines = texts if len(texts) <= MOST else [*texts[:MOST], f"And {shown(len(texts) - MOST)} more"]
    Entry.objects.bulk_create(Entry(study=study, author=author, place=place, text=text) for text in lines)


def changing_choices(service: Callable[P, T]) -> Callable[P, T]:
    """As `locked`, and the journal gets what that did to the ranks, limits and rules of the `scenario`."""

    @locked
    @wraps(service)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        scenario = cast(Scenario, kwargs["scenario"])
        scenario.refresh_from_db(fields=["confidence"])
        before, result = load_choices(scenario), service(*args, **kwargs)
        note(scenario.study, f"Scenario {scenario.name}", *what_changed(before, load_choices(scenario)))
        return result

    return run
