"""A study's comments, gathered by what they are about, under today's names."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from matrixapp.models import Comment, Scenario, Study
from matrixapp.study.plan.moves import Places
from matrixapp.study.selection.pots import POT
from matrixapp.study.wording.direction import isolated

About = Comment.About


@dataclass(frozen=True)
class Subject:
    """Without an object it is the scenario's plan, and without a scenario the object itself."""

    scenario: int | None
    object: str = ""
    to: str | None = None  # where a step ends

    @property
    def about(self) -> About:
        if self.scenario is None:
            return About.OBJECT
        return About.STEP if self.object else About.PLAN

    def title(self, kind: str) -> str:
        if self.about == About.PLAN:
            return "The study as a whole" if kind == "efficiency" else "The plan as a whole"
        name = isolated(self.object)
        if self.about == About.OBJECT:
            return name
        if self.to is None:
            return f"Not choosing {name}" if kind == "selection" else f"Moving {name} outside"
        if kind == "selection" and self.to == POT:
            return f"Choosing {name}"
        return f"Putting {name} in {isolated(self.to)}"


@dataclass
class Thread:
    subject: Subject
    title: str
    scenario_name: str = ""
    is_deleted: bool = False  # its object, area or scenario is
    comments: list[Comment] = field(default_factory=list)  # oldest first

    @property
    def open(self) -> list[Comment]:
        return [comment for comment in self.comments if not comment.settled]

    @property
    def settled(self) -> list[Comment]:
        return [comment for comment in self.comments if comment.settled]

    def is_dropped_by(self, plan: Places | None) -> bool:
        """Whether it is about a step that the plan does not take. An older plan may use older names."""
        if plan is None or self.subject.about != About.STEP:
            return False
        steps = {(self.subject.object, self.subject.to)}
        steps |= {(comment.object_name, comment.area_name or None) for comment in self.comments}
        return not any(name in plan and plan[name] == to for name, to in steps)


def _names(rows: QuerySet[Any], comments: QuerySet[Comment], key: str) -> dict[int | None, str]:
    return dict(rows.filter(pk__in=comments.values(key)).values_list("pk", "name"))


def threads_of(study: Study) -> list[Thread]:
    """The one with the latest comment first."""
    stored = study.comments.all()
    if not (comments := list(stored.select_related("author", "settled_by"))):
        return []
    scenarios = _names(study.scenarios.all(), stored, "scenario_key")
    objects = _names(study.object_set.all(), stored, "object_key")
    areas = _names(study.areas.all(), stored, "area_key")
    # A row that was deleted and then made again has a new key, but is the same to its users.
    object_names = {*objects.values(), *_again(study.object_set.all(), stored, "object_name")}
    area_names = {*areas.values(), *_again(study.areas.all(), stored, "area_name")}
    threads: dict[Subject, Thread] = {}
    for comment in comments:
        subject = Subject(
            comment.scenario_key,
            objects.get(comment.object_key, comment.object_name),
            areas.get(comment.area_key, comment.area_name) or None,
        )
        if subject not in threads:
            threads[subject] = Thread(
                subject,
                subject.title(study.kind),
                scenarios.get(comment.scenario_key, comment.scenario_name),
                is_deleted=subject.scenario not in (None, *scenarios)
                or bool(subject.object and subject.object not in object_names)
                or bool(subject.to and subject.to not in area_names),
            )
        threads[subject].comments.append(comment)
    return sorted(threads.values(), key=lambda thread: -thread.comments[-1].pk)


def _again(rows: QuerySet[Any], comments: QuerySet[Comment], name: str) -> Iterable[str]:
    return rows.filter(name__in=comments.values(name)).values_list("name", flat=True)


def open_threads(scenario: Scenario) -> list[Thread]:
    """What is still to be settled about the scenario's plan, then about its steps and the objects."""
    own = (each for each in threads_of(scenario.study) if each.subject.scenario in (None, scenario.pk))
    return sorted((each for each in own if each.open), key=lambda each: each.subject.about != About.PLAN)
