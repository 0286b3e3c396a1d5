"""Why not sooner? It is a part of the Why page."""

from dataclasses import dataclass

from django.http import QueryDict

from matrixapp.models import Run
from matrixapp.questions.sooner import WhyNotSooner
from matrixapp.questions.sooner_wording import (
    StartReply,
    gist,
    pin_sentence,
    start_replies,
    task_sentence,
    undertaking_of,
)
from matrixapp.questions.timing import dates_words
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.errors import StudyError
from matrixapp.study.plan.tasks import Task
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import isolated
from matrixapp.views.explore.frame import ROWS, named
from matrixapp.views.inquiries import Panel

SHIFTS = 8  # that are listed for each earlier start


@dataclass(frozen=True)
class ListedStep:
    question: WhyNotSooner
    words: str
    title: str  # an action's is without its object, which the page names already
    when: str
    is_first: bool  # it starts in the first period
    is_asked: bool


@dataclass(frozen=True)
class SoonerReply:
    sentence: str
    task: Task | None = None  # None if the plan has no such step
    panel: Panel | None = None  # None if no period is earlier
    starts: tuple[StartReply, ...] = ()
    pinned: str = ""


def _listed(study: Study, task: Task, asked: Task | None) -> ListedStep:
    names = study.period_names()
    when = dates_words({names[task.start]: task.times})
    words = undertaking_of(task).words(study)
    return ListedStep(
        WhyNotSooner.about(study, task),
        words,
        words if task.action is None else isolated(task.action),
        when if task.end == task.start else f"{when} to {dates_words({names[task.end]: 1})}",
        is_first=not task.start,
        is_asked=task == asked,
    )


def listed_steps(unpacked: UnpackedRun, name: str, reply: SoonerReply | None) -> list[ListedStep]:
    """The object's own, and then the shared ones."""
    roadmap = unpacked.played.roadmap if unpacked.played else None
    tasks = [
        task for who in (name, None) for task in (roadmap.tasks if roadmap else ()) if task.object == who
    ]
    return [_listed(unpacked.content, task, reply.task if reply else None) for task in tasks[:ROWS]]


def _question(given: QueryDict, study: Study, name: str) -> WhyNotSooner:
    action = named(given.get("action", ""), [each.name for each in study.actions]) or None
    period = named(given.get("period", ""), study.period_names()) or None
    return WhyNotSooner(None if action and not given.get("object") else name, action, period)


def sooner_reply(given: QueryDict, run: Run, unpacked: UnpackedRun, name: str) -> SoonerReply:
    study, played, result = unpacked.content, unpacked.played, unpacked.result
    assert played is not None and result is not None  # the page needs a plan
    question = _question(given, study, name)
    try:
        question.check(unpacked.options)
        task = question.task(played)
    except StudyError as error:
        return SoonerReply(str(error))
    panel = Panel.of(run, WhyNotSooner.about(study, task)) if task.start else None
    starts = start_replies(study, task, panel.found, result, SHIFTS) if panel and panel.found else []
    answer = gist(study, task, panel.found, result) if panel and panel.found else ""
    sentence = f"{task_sentence(study, task)} {answer}".rstrip()
    return SoonerReply(sentence, task, panel, tuple(starts), pin_sentence(study, task))
