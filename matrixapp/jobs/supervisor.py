"""Seeing one job through: passing it to a child process, storing its progress, and ending it on time."""

import logging
import time
from dataclasses import replace
from functools import partial
from multiprocessing.connection import Connection

from matrixapp.jobs import pulse
from matrixapp.jobs.child import STOP, Child, News, Order
from matrixapp.models import Inquiry, Run
from matrixapp.services.runs import leases
from matrixapp.services.upkeep.outages import patiently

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


def _news(line: Connection) -> News:
    """All that the child has reported, as one report: many pile up while the database keeps us waiting."""
    news = line.recv() if line.poll(0.05) else News()
    while not news.final and line.poll():
        try:
            later = line.recv()
        except (EOFError, OSError):  # what came before is stored, and the next call meets this again
            break
        news = replace(later, words=later.words or news.words, result=later.result or news.result)
    return news


class Supervisor:
    """Keeps one child warm, and runs one search at a time in it."""

    def __init__(self) -> None:
        self.child = Child()

    def _replace_child(self) -> None:
        self.child.kill()
        self.child = Child()

    def solve(self, key: int, kind: leases.Kind = Run) -> None:
        if (job := patiently(partial(leases.claim, key, kind))) is None:
            return
        with pulse.holding(job):
            self._see_through(job)

    def _see_through(self, job: Run | Inquiry) -> None:
        if not self.child.process.is_alive():
            self._replace_child()
        reusable = False
        began = time.monotonic()
        log.info("%s began: attempt %s, with a limit of %g s.", job, job.attempts, job.time_limit)
        try:
            reusable = self._follow(job)
            log.info("%s ended after %.2f s.", job, time.monotonic() - began)
        except (EOFError, OSError):
            log.warning("The process searching for %s ended unexpectedly.", job)
            patiently(partial(leases.interrupt, job))
        finally:
            if not reusable:
                self._replace_child()

    def _follow(self, job: Run | Inquiry) -> bool:
        """Returns whether the child can take another order."""
        line = self.child.line
        line.send(_order(job))
        began = time.monotonic()
        deadline = began + START_SECONDS + job.time_limit
        next_beat = began + BEAT_SECONDS
        words = ""
        heard = stopping = False
        while time.monotonic() < deadline:
            report = _news(line)
            now = time.monotonic()
            if report.final:
                patiently(partial(leases.finish, job, report.result))
                return not report.spent
            if report.words and not heard:
                heard = True
                deadline = min(deadline, now + job.time_limit + PATIENCE_SECONDS)
            words = report.words or words
            if report.result or now >= next_beat:
                wanted = patiently(partial(leases.renew, job, words, report.result))
                deadline += time.monotonic() - now  # the wait for the database is no fault of the child's
                next_beat = time.monotonic() + BEAT_SECONDS
                if not wanted and not stopping:
                    line.send(STOP)
                    stopping = True
                    deadline = min(deadline, time.monotonic() + PATIENCE_SECONDS)
        patiently(partial(leases.finish, job, None))
        return False
