"""The Huey queue of runs, and the worker threads that empty it.

The database says what state a run is in; a message only says "look at this run". So a message may be
lost or repeated without harm.
"""

import logging
import threading
import time
from collections.abc import Callable

from django.conf import settings
from django.db import close_old_connections
from huey import SqliteHuey

from matrixapp.jobs.supervisor import Supervisor
from matrixapp.locations import private_file
from matrixapp.models import Run
from matrixapp.services import leases

IDLE_SECONDS = 0.2  # between looks at the queue, for runs submitted by another process
RECOVERY_SECONDS = 1.0

huey = SqliteHuey(
    "stratmatrix", filename=str(private_file(settings.DATA_DIR / "queue.sqlite3")), results=False
)
log = logging.getLogger(__name__)
_submitted = threading.Semaphore(0)
_thread = threading.local()


def _supervisor() -> Supervisor:
    if not hasattr(_thread, "supervisor"):
        _thread.supervisor = Supervisor()
    return _thread.supervisor


@huey.task()
def solve_run(key: int) -> None:
    _supervisor().solve(key)


def submit(run: Run) -> None:
    solve_run(run.pk)
    _submitted.release()


def wait_for(run: Run, seconds: float) -> None:
    """Return when the run has ended, or after `seconds`."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and Run.objects.filter(pk=run.pk, state__in=Run.ACTIVE).exists():
        time.sleep(0.015)


def recover() -> None:
    """Take runs back from workers that have died, and queue any run whose message is gone."""
    leases.expire()
    if not huey.pending_count():
        for key in leases.waiting():
            solve_run(key)


def _work() -> None:
    _supervisor()
    if task := huey.dequeue():
        huey.execute(task)
    else:
        _submitted.acquire(timeout=IDLE_SECONDS)


def _watch() -> None:
    recover()
    time.sleep(RECOVERY_SECONDS)


def _for_ever(step: Callable[[], None]) -> None:
    while True:
        try:
            step()
        except Exception:
            log.exception("The worker met a fault, and carries on.")
            time.sleep(RECOVERY_SECONDS)
        finally:
            close_old_connections()


def start_worker(searches: int) -> None:
    """Start threads that solve up to `searches` runs at once, for as long as this process lives."""
    for step in [_work] * searches + [_watch]:
        threading.Thread(target=_for_ever, args=(step,), name="worker", daemon=True).start()
