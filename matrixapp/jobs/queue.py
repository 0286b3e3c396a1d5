"""The Huey queues, and the worker threads that empty them.

The database says what state a job is in; a message only says "look at this job". So a message may be
lost or repeated without harm. Runs and inquiries have a lane each, so that a long frontier never holds
up a solve.
"""

import logging
import threading
import time
from functools import partial

from matrixapp.jobs import pulse
from matrixapp.jobs.store import open_huey
from matrixapp.jobs.supervisor import Supervisor
from matrixapp.jobs.threads import repeat
from matrixapp.models import Inquiry, Job, Run
from matrixapp.services.runs import leases
from matrixapp.services.upkeep.outages import outage_of

IDLE_SECONDS = 0.2  # between looks at the queue, for jobs submitted by another process
RECOVERY_SECONDS = 1.0

log = logging.getLogger(__name__)
_thread = threading.local()


def _supervisor() -> Supervisor:
    if not hasattr(_thread, "supervisor"):
        _thread.supervisor = Supervisor()
    return _thread.supervisor


class Lane:
    def __init__(self, name: str, kind: leases.Kind) -> None:
        self.kind, self.huey = kind, open_huey(name)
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
    try:
        lane.enqueue(job.pk)
    except Exception as error:
        if outage_of(error) is None:
            raise
        log.warning("%s is stored, and is queued once the queue is back: %s", job, error)
    lane.submitted.release()


def wait_for(job: Run | Inquiry, seconds: float) -> None:
    """Return when the job has ended, or after `seconds`."""
    deadline = time.monotonic() + seconds
    active = type(job).objects.filter(pk=job.pk, state__in=Job.ACTIVE)
    pause = 0.015
    while (left := deadline - time.monotonic()) > 0 and active.exists():
        time.sleep(min(pause, left))
        pause = min(1.3 * pause, 0.15)  # many who wait must not keep the server from the work itself


def recover() -> None:
    """Take jobs back from workers that have died, and queue any job whose message is gone."""
    leases.expire(pulse.living_holds)
    for lane in LANES.values():
        if not lane.huey.pending_count():
            for key in leases.waiting(lane.kind):
                lane.enqueue(key)


def start_worker(searches: int) -> None:
    """Start threads that last as long as this process: `searches` for runs, and one more for inquiries."""
    pulse.start_pulse()
    for _ in range(searches):
        repeat(partial(LANES[Run].work, warm=True))
    for _ in range(searches + 1):
        repeat(partial(LANES[Inquiry].work, warm=False))
    repeat(recover, pause=RECOVERY_SECONDS)
