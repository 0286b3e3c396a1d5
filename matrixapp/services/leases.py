"""A worker's hold on a run. It lasts while the worker keeps renewing it, so a dead worker holds nothing.

A hold is the run's primary key with its number of attempts: a worker that has lost its hold writes nothing.
"""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from matrixapp.models import Run

LEASE = timedelta(seconds=8)
ATTEMPTS = 2  # a study that brings a worker down must not do so for ever


def _held(run: Run) -> QuerySet[Run]:
    return Run.objects.filter(pk=run.pk, state=Run.State.RUNNING, attempts=run.attempts)


def _with(result: bytes | None) -> dict[str, Any]:
    return {} if result is None else {"result": result, "version": F("version") + 1}


@transaction.atomic
def claim(key: int) -> Run | None:
    now, queued = timezone.now(), Run.objects.filter(pk=key, state=Run.State.QUEUED)
    if not queued.update(state=Run.State.RUNNING, attempts=F("attempts") + 1, started=now, heartbeat=now):
        return None
    return Run.objects.get(pk=key)


def renew(run: Run, progress: str, result: bytes | None) -> bool:
    """Store the progress and any new plan. Returns whether the search should go on."""
    _held(run).update(heartbeat=timezone.now(), progress=progress, **_with(result))
    return _held(run).filter(stop_requested=False).exists()


def finish(run: Run, result: bytes | None) -> None:
    """End the run with this result, or else with the last one that was stored."""
    _held(run).update(state=Run.State.DONE, **_with(result))


@transaction.atomic
def _release(runs: QuerySet[Run]) -> None:
    runs.filter(stop_requested=True).update(state=Run.State.DONE)
    runs.filter(attempts__lt=ATTEMPTS).update(state=Run.State.QUEUED, progress="")
    runs.update(state=Run.State.INTERRUPTED)


def interrupt(run: Run) -> None:
    """The search broke off. It is queued again, to go on from its best plan, unless that has been tried."""
    _release(_held(run))


def expire() -> None:
    stale = Run.objects.filter(state=Run.State.RUNNING, heartbeat__lt=timezone.now() - LEASE)
    if stale.exists():
        _release(stale)


def waiting() -> list[int]:
    return list(Run.objects.filter(state=Run.State.QUEUED).order_by("pk").values_list("pk", flat=True))
