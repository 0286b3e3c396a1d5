"""Threads as one user sees them beside one plan."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.urls import reverse

from matrixapp.models import Comment, Run, Scenario
from matrixapp.services.accounts.access import role_of
from matrixapp.services.comments.threads import About, Subject, Thread
from matrixapp.services.comments.writing import may_delete, may_settle
from matrixapp.services.runs.unpacked import unpack_run


@dataclass(frozen=True)
class ShownComment:
    comment: Comment
    may_settle: bool
    may_delete: bool
    other_plan: str  # the address of the plan that it was said of, if that is not the one on show


@dataclass(frozen=True)
class ShownThread:
    title: str
    badges: list[str]
    address: str  # where to reply; none if its scenario is deleted
    open: list[ShownComment]
    settled: list[ShownComment]


def address_of(scenario: Scenario, subject: Subject, **query: object) -> str:
    """The page of one subject's comments."""
    named = {"object": subject.object} | ({"step": subject.to or ""} if subject.about == About.STEP else {})
    given = {name: value for name, value in query.items() if value}
    return reverse("comments", args=[subject.scenario or scenario.pk], query=named | given)


def shown_threads(
    threads: Iterable[Thread], scenario: Scenario, user: User, run: Run | None, back: str = ""
) -> list[ShownThread]:
    """`run` is the plan on show, and `back` the page to return to after a reply."""
    threads, role = list(threads), role_of(scenario)
    if not threads:
        return []
    said_of = {comment.run_key for thread in threads for comment in thread.comments if comment.run_key}
    runs = dict(Run.objects.filter(pk__in=said_of).values_list("pk", "scenario"))
    scenarios = set(scenario.study.scenarios.values_list("pk", flat=True))
    has_steps = any(thread.subject.about == About.STEP for thread in threads)
    plan = unpack_run(run).plan if run and has_steps else None

    def shown(comment: Comment) -> ShownComment:
        key = comment.run_key or 0
        is_other = key in runs and key != (run and run.pk)
        other_plan = reverse("run", args=[runs[key], key]) if is_other else ""
        return ShownComment(
            comment, may_settle(comment, user, role), may_delete(comment, user, role), other_plan
        )

    def badges(thread: Thread) -> list[str]:
        is_elsewhere = thread.subject.scenario not in (None, scenario.pk)
        found = [f"Scenario {thread.scenario_name}"] if is_elsewhere else []
        if thread.is_deleted:
            found.append("deleted since")
        elif not is_elsewhere and thread.is_dropped_by(plan):
            found.append("not in this plan")
        return found

    def address(subject: Subject) -> str:
        if subject.scenario not in (None, *scenarios):
            return ""
        return address_of(scenario, subject, run=run and run.pk, next=back)

    return [
        ShownThread(
            thread.title,
            badges(thread),
            address(thread.subject),
            [shown(comment) for comment in thread.open],
            [shown(comment) for comment in thread.settled],
        )
        for thread in threads
    ]
