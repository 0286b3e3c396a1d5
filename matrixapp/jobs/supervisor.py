"""Seeing one job through: passing it to a child process, storing its progress, and ending it on time."""

import logging
import time

from matrixapp.jobs.child import STOP, Child, Order, Report
from matrixapp.models import Inquiry, Run
from matrixapp.services import leases

BEAT_SECONDS = 0.25
PATIENCE_SECONDS = 0.8  # for a child to answer a stop or its time limit before it is killed
START_SECONDS = 120  # for a child to start and read a study

log = logging.getLogger(__name__)


def _order(job: Run | Inquiry) -> Order:
    run, question = (job, None) if isinstance(job, Run) else (job.run, job.question)
    if run is None:
        return Order(bytes(job.study_file or b""), None, job.time_limit, False, question)
    earlier = None if run.result is None else bytes(run.result)
    return Order(bytes(run.study_file), earlier, job.time_limit, run.thorough, question)


class Supervisor:
    """Keeps one child warm, and runs one search at a time in it."""

    def __init__(self) -> None:
        self.child = Child()

    def _replace_child(self) -> None:
        self.child.kill()
        self.child = Child()

    def solve(self, key: int, kind: leases.Kind = Run) -> None:
        if (job := leases.claim(key, kind)) is None:
            return
        if not self.child.process.is_alive():
            self._replace_child()
        reusable, began = False, time.monotonic()
        log.info("%s began: attempt %s, with a limit of %g s.", job, job.attempts, job.time_limit)
        try:
            reusable = self._follow(job)
            log.info("%s ended after %.2f s.", job, time.monotonic() - began)
        except (EOFError, OSError):
            log.warning("The process searching for %s ended unexpectedly.", job)
            leases.interrupt(job)
        finally:
            if not reusable:
                self._replace_child()

    def _follow(self, job: Run | Inquiry) -> bool:
        """Returns whether the child can take another order."""
        line = self.child.line
        line.send(_order(job))
        began, words, heard = time.monotonic(), "", False
        deadline, next_beat, stopping = began + START_SECONDS + job.time_limit, began + BEAT_SECONDS, False
        while time.monotonic() < deadline:
            report: Report = line.recv() if line.poll(0.05) else Report()
            now = time.monotonic()
            if report.final:
                leases.finish(job, report.result)
                return not report.spent
            if report.words and not heard:
                heard, deadline = True, min(deadline, now + job.time_limit + PATIENCE_SECONDS)
            words = report.words or words
            if report.result or now >= next_beat:
                next_beat = now + BEAT_SECONDS
                if not leases.renew(job, words, report.result) and not stopping:
                    line.send(STOP)
                    stopping, deadline = True, min(deadline, time.monotonic() + PATIENCE_SECONDS)
        leases.finish(job, None)
        return False
