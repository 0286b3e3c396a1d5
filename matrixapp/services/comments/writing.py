"""Adding, settling and deleting comments. None of it makes a plan out of date, and History only notes it."""

import re
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from matrixapp.models import Comment, Scenario, Study
from matrixapp.services.accounts.access import RIGHTS, Right
from matrixapp.services.comments.threads import Subject, threads_of
from matrixapp.services.history.journal import note
from matrixapp.services.locks import lock
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.numbers.exact import shown

LONGEST = 4000  # characters
NO_TEXT = re.compile("[\0\ud800-\udfff]")  # which JSON can send, and no database can store


def _checked(text: str) -> str:
    text = text.replace("\r\n", "\n").strip()
    if not text:
        raise StudyError("The comment is empty.")
    if len(text) > LONGEST:
        raise StudyError(f"A comment has up to {shown(LONGEST)} characters, and this has {shown(len(text))}.")
    return text


def _key(rows: Any, name: str, noun: str) -> int:
    if (key := rows.filter(name=name).values_list("pk", flat=True).first()) is None:
        hint = suggestion(name, rows.values_list("name", flat=True)[:500])
        raise StudyError(f"The study has no {noun} {quoted(name)}.{hint}")
    return int(key)


def _keys(study: Study, subject: Subject) -> dict[str, int | None]:
    """Of the subject's object and area. A thread can go on after these have been deleted."""
    for thread in threads_of(study):
        if thread.subject == subject and thread.is_deleted:
            return {"object_key": thread.comments[-1].object_key, "area_key": thread.comments[-1].area_key}
    area = "pot" if study.kind == Study.Kind.SELECTION else "area"
    return {
        "object_key": _key(study.object_set, subject.object, study.noun_one) if subject.object else None,
        "area_key": _key(study.areas, subject.to, area) if subject.to else None,
    }


def subject_in(scenario: Scenario, name: str = "", step: str | None = None) -> Subject:
    """The plan; or the object of that name; or its step to the area `step`, which is blank for outside."""
    if not name and step is not None:
        raise StudyError(f"A step needs the name of its {scenario.study.noun_one}.")
    return Subject(None, name) if name and step is None else Subject(scenario.pk, name, step or None)


def add_comment(
    *, scenario: Scenario, author: User, subject: Subject, text: str, run: int | None = None
) -> Comment:
    """`run` is the number of the plan that the author was looking at, if that is not the latest."""
    study, text = scenario.study, _checked(text)
    if NO_TEXT.search(f"{text}{subject.object}{subject.to}"):
        raise StudyError("The comment or its subject holds a character that is not text.")
    with lock(study.pk, recorded=False):
        runs = scenario.runs.filter(pk=run) if run else scenario.runs.all()
        comment = study.comments.create(
            about=subject.about,
            scenario_key=subject.scenario,
            scenario_name=scenario.name if subject.scenario else "",
            object_name=subject.object,
            area_name=subject.to or "",
            run_key=runs.values_list("pk", flat=True).first() if subject.scenario else None,
            text=text,
            author=author,
            **_keys(study, subject),
        )
        _note(comment, "Commented")
    return comment


def _note(comment: Comment, done: str) -> None:
    """Without its text, so that a deleted comment is really gone."""
    subject = Subject(comment.scenario_key, comment.object_name, comment.area_name or None)
    note(comment.study, "Comments", f"{done}: {subject.title(comment.study.kind)}")


def may_settle(comment: Comment, user: User, role: str) -> bool:
    return comment.author_id == user.pk or Right.CHOOSE in RIGHTS[role]


def may_delete(comment: Comment, user: User, role: str) -> bool:
    return comment.author_id == user.pk or Right.MANAGE in RIGHTS[role]


def settle_comment(*, comment: Comment, user: User, role: str, settled: bool = True) -> None:
    """Or open it again. Whoever comes second changes nothing."""
    if not may_settle(comment, user, role):
        raise PermissionDenied("A viewer may settle only their own comments.")
    with lock(comment.study_id, recorded=False):
        unchanged = Comment.objects.filter(pk=comment.pk, settled__isnull=settled)
        if unchanged.update(
            settled=timezone.now() if settled else None, settled_by=user if settled else None
        ):
            _note(comment, "Settled a comment" if settled else "Reopened a comment")


def check_may_delete(comment: Comment, user: User, role: str) -> None:
    if not may_delete(comment, user, role):
        raise PermissionDenied("Only its author or an owner may delete a comment.")


def delete_comment(*, comment: Comment, user: User, role: str) -> None:
    check_may_delete(comment, user, role)
    with lock(comment.study_id, recorded=False):
        if Comment.objects.filter(pk=comment.pk).delete()[0]:
            _note(comment, "Deleted a comment")
