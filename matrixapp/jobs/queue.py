"""The Huey queues, and the worker threads that empty them.

The database says what state a job is in; a message only says "look at this job". So a message may be
lost or repeated without harm. Runs and inquiries have a lane each, so that a long frontier never holds
up a solve.
"""

import logging
import threading
import time
from collections.abc import Callable
from functools import partial

from django.conf import settings
from django.db import close_old_connections
from huey import Huey, PostgresHuey, SqliteHuey

from matrixapp.jobs.supervisor import Supervisor
from matrixapp.locations import private_file
from matrixapp.models import Inquiry, Job, Run
from matrixapp.services import leases

IDLE_SECONDS = 0.2  # between looks at the queue, for jobs submitted by another process
RECOVERY_SECONDS = 1.0

log = logging.getLogger(__name__)
_thread = threading.local()


def _supervisor() -> Supervisor:
    if not hasattr(_thread, "supervisor"):
        _thread.supervisor = Supervisor()
    return _thread.supervisor


def _huey(name: str) -> Huey:
    if settings.DATABASE_URL:
        return PostgresHuey(name, dsn=settings.DATABASE_URL, blocking=False, results=False)
    return SqliteHuey(
        name, filename=str(private_file(settings.DATA_DIR / "queue.sqlite3")), results=False, timeout=60
    )


class Lane:
    def __init__(self, name: str, kind: leases.Kind) -> None:
        self.kind, self.huey = kind, _huey(name)
        self.submitted = threading.Semaphore(0)
        self.enqueue = self.huey.task(name="solve")(lambda key: _supervisor().solve(key, kind))

    def work(self, *, warm: bool) -> None:
        if warm:
            _supervisor()
        if task := self.huey.dequeue():
            self.huey.execute(task)
        else:
            self.submitted.acquire(timeout=IDLE_SECONDS)


LANES = {Run: Lane("runs", Run), Inquiry: Lane("inquiries", Inquiry)}


def submit(job: Run | Inquiry) -> None:
    lane = LANES[type(job)]
    lane.enqueue(job.pk)
    lane.submitted.release()


def wait_for(job: Run | Inquiry, seconds: float) -> None:
    """Return when the job has ended, or after `seconds`."""
    deadline, active = time.monotonic() + seconds, type(job).objects.filter(pk=job.pk, state__in=Job.ACTIVE)
    while time.monotonic() < deadline and active.exists():
        time.sleep(0.015)


def recover() -> None:
    """Take jobs back from workers that have died, and queue any job whose message is gone."""
    leases.expire()
    for lane in LANES.values():
        if not lane.huey.pending_count():
            for key in leases.waiting(lane.kind):
                lane.enqueue(key)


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
    """Start threads that last as long as this process: `searches` for runs, and one more for inquiries."""
    steps: list[Callable[[], None]] = [partial(LANES[Run].work, warm=True)] * searches
    steps += [partial(LANES[Inquiry].work, warm=False)] * (searches + 1)
    for step in [*steps, _watch]:
        threading.Thread(target=_for_ever, args=(step,), name="worker", daemon=True).start()
