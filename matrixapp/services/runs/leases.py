"""A worker's hold on a job. It lasts while the worker gives signs of life, so a dead worker holds nothing.

A hold is the job's primary key with its number of attempts: a worker that has lost its hold writes nothing.
"""

import logging
from collections.abc import Callable
from datetime import timedelta
from typing import Any, NamedTuple

from django.db.models import F, QuerySet
from django.utils import timezone

from matrixapp.models import Inquiry, Job, Run
from matrixapp.services.store.turns import writing

LEASE = timedelta(seconds=8)
ATTEMPTS = 2  # a study that brings a worker down must not do so for ever

log = logging.getLogger(__name__)
Kind = type[Run] | type[Inquiry]


class Hold(NamedTuple):
    kind: str
    key: int
    attempts: int


def hold_of(job: Run | Inquiry) -> Hold:
    return Hold(type(job).__name__, job.pk, job.attempts)


def _held(job: Run | Inquiry) -> QuerySet[Any]:
    return type(job).objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)


def _with(result: bytes | None) -> dict[str, Any]:
    return {} if result is None else {"result": result, "version": F("version") + 1}


@writing()
def claim(key: int, kind: Kind = Run) -> Run | Inquiry | None:
    now, queued = timezone.now(), kind.objects.filter(pk=key, state=Job.State.QUEUED)
    if not queued.update(state=Job.State.RUNNING, attempts=F("attempts") + 1, started=now, heartbeat=now):
        return None
    return Run.objects.get(pk=key) if kind is Run else Inquiry.objects.select_related("run").get(pk=key)


def renew(job: Run | Inquiry, progress: str, result: bytes | None) -> bool:
    """Store the progress and any new result. Returns whether the search should go on."""
    with writing():
        _held(job).update(heartbeat=timezone.now(), progress=progress, **_with(result))
    return _held(job).filter(stop_requested=False).exists()


@writing()
def finish(job: Run | Inquiry, result: bytes | None) -> None:
    """End the job with this result, or else with the last one that was stored."""
    _held(job).update(state=Job.State.DONE, **_with(result))


@writing()
def _release(jobs: QuerySet[Any]) -> None:
    jobs.filter(stop_requested=True).update(state=Job.State.DONE)
    jobs.filter(attempts__lt=ATTEMPTS).update(state=Job.State.QUEUED, progress="")
    jobs.update(state=Job.State.INTERRUPTED)


def interrupt(job: Run | Inquiry) -> None:
    """The search broke off. It is queued again, unless that has been tried."""
    _release(_held(job))


def expire(living_holds: Callable[[], set[Hold]] = set) -> None:
    """Release each job whose row has not been renewed, unless its worker is known to be alive."""
    for kind in (Run, Inquiry):
        stale = kind.objects.filter(state=Job.State.RUNNING, heartbeat__lt=timezone.now() - LEASE)
        for job in stale.only("attempts"):
            if hold_of(job) not in living_holds():
                log.warning("The worker of %s gave no sign of life.", job)
                _release(stale.filter(pk=job.pk, attempts=job.attempts))


def waiting(kind: Kind = Run) -> list[int]:
    return list(kind.objects.filter(state=Job.State.QUEUED).order_by("pk").values_list("pk", flat=True))
