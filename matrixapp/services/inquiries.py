"""Questions about a run. A new inquiry waits until it is submitted to the queue."""

from datetime import datetime
from functools import lru_cache

from django.conf import settings
from django.db import transaction

from matrixapp.models import Inquiry, Run
from matrixapp.questions.asking import unpacked_finding, written
from matrixapp.questions.base import Finding, Question
from matrixapp.services.readings import read_run
from matrixapp.services.runs import longer


def find_inquiry(run: Run, question: Question) -> Inquiry | None:
    return run.inquiries.filter(question=written(question)).defer("result").first()


def inquire(*, run: Run, question: Question, again: bool = False) -> Inquiry:
    """The inquiry that answers the question. Asked `again`, one that has ended gives way to a longer one."""
    question.check(read_run(run).options)
    with transaction.atomic():
        earlier, seconds = find_inquiry(run, question), longer(settings.TIME_LIMIT_SECONDS)
        if earlier and (earlier.is_active or not again):
            return earlier
        if earlier:
            seconds = seconds if earlier.stop_requested else longer(earlier.time_limit)
            earlier.delete()
        kind = type(question).__name__
        run.inquiries.filter(kind=kind, state__in=Inquiry.ACTIVE).delete()  # the user has moved on
        return run.inquiries.create(kind=kind, question=written(question), time_limit=seconds)


@lru_cache(maxsize=4)
def _finding(key: int, created: datetime, version: int) -> Finding | None:
    result = Inquiry.objects.filter(pk=key).values_list("result", flat=True).first()
    return None if result is None else unpacked_finding(result)


def read_inquiry(inquiry: Inquiry | None) -> Finding | None:
    return _finding(inquiry.pk, inquiry.created, inquiry.version) if inquiry else None
