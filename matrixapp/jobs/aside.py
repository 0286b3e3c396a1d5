"""The questions of a report, answered while its request waits.

They pass by the queue, where a long search could keep them for minutes. They get a process of their own, so
that a solver which ignores its time limit can be stopped.
"""

import threading
import time
from contextlib import suppress
from functools import lru_cache

from matrixapp.jobs.child import Child, Order
from matrixapp.models import Run
from matrixapp.questions.base import Finding, Question
from matrixapp.questions.catalogue import unpacked_finding, written
from matrixapp.reports.asking import SECONDS
from matrixapp.services.runs.unpacked import BLOBS

MOST_SECONDS = 15  # for all of them, with the wait for a turn and the start of the process

_turn = threading.Lock()  # so that many downloads at once cannot take all the memory


def _answer(child: Child, order: Order, deadline: float) -> bytes | None:
    """The last finding that came in time."""
    found = None
    with suppress(EOFError, OSError):  # the process has died
        child.line.send(order)
        while (left := deadline - time.monotonic()) > 0 and child.line.poll(left):
            news = child.line.recv()
            found = news.result or found
            if news.final:
                break
    return found


def _answers(orders: list[Order]) -> list[bytes | None]:
    deadline = time.monotonic() + MOST_SECONDS
    if not _turn.acquire(timeout=MOST_SECONDS - SECONDS):
        return []
    try:
        child = Child()
        try:
            return [_answer(child, order, deadline) for order in orders if time.monotonic() < deadline]
        finally:
            child.kill()
    finally:
        _turn.release()


@lru_cache(maxsize=16)
def _kept(key: int, questions: tuple[str, ...], *version: object) -> list[bytes | None]:
    """So that a plan's slides, page and spreadsheet say the same. Being too busy to ask is not kept."""
    study, result = (bytes(each or b"") for each in Run.objects.values_list(*BLOBS).get(pk=key))
    found = _answers([Order(study, result, SECONDS, False, question) for question in questions])
    if not any(found):
        raise TimeoutError
    return found


def ask_aside(run: Run, questions: list[Question]) -> list[Finding | None]:
    """What can be found in time, in the questions' order."""
    try:
        found = _kept(run.pk, tuple(map(written, questions)), run.created, run.version)
    except TimeoutError:
        found = []
    return [unpacked_finding(each) if each else None for each in found]
