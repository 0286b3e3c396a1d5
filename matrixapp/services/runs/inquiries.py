"""Questions about a run or a study's figures. A new inquiry waits until it is submitted to the queue."""

from datetime import datetime
from functools import lru_cache
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User

from matrixapp.models import Inquiry, Run, Study
from matrixapp.questions.base import Finding, Question
from matrixapp.questions.catalogue import unpacked_finding, written
from matrixapp.services.locks import lock
from matrixapp.services.runs.lifecycle import check_load, longer
from matrixapp.services.runs.unpacked import read_figures, unpack_run
from matrixapp.study.format.packing import packed


def _about(subject: Run | Study) -> dict[str, Any]:
    if isinstance(subject, Run):
        return {"study_id": subject.scenario.study_id, "run": subject}
    return {"study_id": subject.pk, "run": None, "revision": subject.revision}


def find_inquiry(subject: Run | Study, question: Question) -> Inquiry | None:
    return (
        Inquiry.objects.filter(**_about(subject), question=written(question))
        .defer("result", "study_file")
        .first()
    )


def inquire(
    *, subject: Run | Study, question: Question, again: bool = False, author: User | None = None
) -> Inquiry:
    """The inquiry that answers the question. Asked `again`, one that has ended gives way to a longer one."""
    options = unpack_run(subject).options if isinstance(subject, Run) else read_figures(subject)
    question.check(options)
    frozen = None if isinstance(subject, Run) else packed(options.study)
    with lock(_about(subject)["study_id"], recorded=False):
        earlier, seconds = find_inquiry(subject, question), longer(settings.TIME_LIMIT_SECONDS)
        if earlier and (earlier.is_active or not again):
            return earlier
        if earlier:
            seconds = seconds if earlier.stop_requested else longer(earlier.time_limit)
            earlier.delete()
        about = _about(subject) | {"kind": type(question).__name__}
        Inquiry.objects.filter(**about, state__in=Inquiry.ACTIVE).delete()  # the user has moved on
        if isinstance(subject, Study):
            subject.inquiries.filter(run=None, revision__lt=subject.revision).delete()
        check_load(Inquiry, author)
        return Inquiry.objects.create(
            author=author, **about, question=written(question), time_limit=seconds, study_file=frozen
        )


@lru_cache(maxsize=4)
def _finding(key: int, created: datetime, version: int) -> Finding | None:
    result = Inquiry.objects.filter(pk=key).values_list("result", flat=True).first()
    return None if result is None else unpacked_finding(result)


def read_inquiry(inquiry: Inquiry | None) -> Finding | None:
    return _finding(inquiry.pk, inquiry.created, inquiry.version) if inquiry else None
