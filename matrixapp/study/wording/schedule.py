"""A roadmap's steps as they are listed, in reports, at the command line and between scenarios."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from matrixapp.study.answer import Answer, LimitUse
from matrixapp.study.numbers.exact import shown
from matrixapp.study.periods.spans import Span, enabled_spans
from matrixapp.study.plan.deeds import Deed
from matrixapp.study.plan.roadmap import Roadmap
from matrixapp.study.plan.tasks import Task, pin_test
from matrixapp.study.schema import Study
from matrixapp.study.wording.actions import deed_parts, effects_words, repeated
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.results import counted, move_text, place
from matrixapp.study.wording.timing import period_word


def stretches(periods: Sequence[str], numbers: Iterable[int]) -> str:
    """Some periods by their ascending numbers, such as "2027 to 2029, 2031"."""
    found = []
    for _, following in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
        first, *later = (isolated(periods[t]) for _, t in following)
        found.append(f"{first} to {later[-1]}" if later else first)
    return ", ".join(found)


def when(periods: Sequence[str], task: Task) -> str:
    return stretches(periods, range(task.start, task.end + 1))


def timings(study: Study, tasks: Sequence[Task]) -> list[str]:
    """Such as "2027" or "2028 to 2029, pinned"."""
    periods, is_pinned = study.period_names(), pin_test(study)
    return [when(periods, task) + (", pinned" if is_pinned(task) else "") for task in tasks]


def task_parts(study: Study, task: Task) -> tuple[str, str]:
    """What is done, and what an action changes."""
    if task.action is None:
        return move_text(task.origin, task.to, study.kind), ""
    if task.object is None:
        action = next(each for each in study.actions if each.name == task.action)
        return repeated(task.action, task.times), effects_words(study, action, task.times)
    return deed_parts(Deed(task.action, task.times, task.cost, task.changes, is_shared=False))


def task_words(study: Study, task: Task) -> str:
    """Such as "Dogs → Stars" or "Hire two professors: Research 3 → 4"."""
    return ": ".join(filter(None, task_parts(study, task)))


def is_only_choosing(study: Study, tasks: Sequence[Task]) -> bool:
    """Whether a project's name says all about each step: it is chosen, and there is one pot."""
    is_one_pot = study.kind == "selection" and len(study.areas) == 1
    return is_one_pot and all(task.origin is None and task.action is None for task in tasks)


def over_periods(study: Study, answer: Answer) -> str:
    """What follows a plan's value, such as "over 5 years, against 3,720 by doing nothing"."""
    words = f"over {counted(len(study.periods), period_word(study.period_names()))}"
    words += ", weighted" if any(each.weight != 1 for each in study.periods) else ""
    idle = answer.do_nothing_value
    return f"{words}, against {shown(idle)} by doing nothing" if idle else words


def schedules(study: Study, roadmap: Roadmap) -> dict[str | None, str]:
    """Each object's steps, such as "Advertise (2027); To Stars (2028 to 2029)". None has the shared."""

    def words(task: Task) -> str:
        periods = when(roadmap.periods, task)
        if task.action is not None:
            return f"{repeated(task.action, task.times)} ({periods})"
        return periods if study.kind == "selection" else f"To {isolated(place(task.to))} ({periods})"

    return {name: "; ".join(map(words, own)) for name, own in by_object(roadmap.tasks).items()}


def spans_of_uses(study: Study, uses: Iterable[LimitUse]) -> Iterator[Span]:
    """Which tell whether a sum is one period's, a running total or the whole plan's."""
    spans = {(each.name, each.period, each.min, each.max): each for each in enabled_spans(study)}
    return (spans[use.name, use.period or None, use.min, use.max] for use in uses)


def by_object(tasks: Sequence[Task]) -> dict[str | None, list[Task]]:
    """In the order of their first steps. None has the shared actions."""
    found = defaultdict(list)
    for task in tasks:
        found[task.object].append(task)
    return dict(found)
