"""A panel's steps in words: what its plan does, and what members would do instead."""

from collections.abc import Iterable
from typing import Literal

from matrixapp.questions.disputes import Disputes
from matrixapp.questions.timing import dates_words, schedule_of
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.money import short_money
from matrixapp.study.panel.agenda import Matter
from matrixapp.study.panel.verdicts import Course
from matrixapp.study.schema import Study
from matrixapp.study.wording.actions import repeated
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.results import counted, move_text, place

Kind = Literal["added", "needless", "dropped", "elsewhere", "timing", "means"]
FEW = 3  # camps that are each told on their own


def name_of(matter: Matter) -> str:
    return isolated(matter.name)


def way_words(study: Study, course: Course) -> str:
    """Such as "Harvest → Invest"."""
    return move_text(course.origin, course.to, study.kind) if course.subject[0] else "Shared action"


def means_words(study: Study, course: Course) -> str:
    """Its actions, and with periods when each step is taken. A plain move needs no more words."""
    parts = []
    for undertaking, dates in schedule_of(course.steps).items():
        if study.periods:
            goal = f"move to {isolated(place(undertaking.to, study.kind))}"
            parts.append(f"{isolated(undertaking.action or '') or goal} in {dates_words(dates)}")
        elif undertaking.action and (undertaking.object or dates[""] > 1):
            parts.append(repeated(undertaking.action, dates[""]))
    return "; ".join(parts)


def course_words(study: Study, course: Course) -> str:
    means = means_words(study, course)
    return way_words(study, course) + (f": {means}" if means else "")


def kind_of(panels: Course | None, own: Course) -> Kind:
    """How a member's course differs from the panel's."""
    if panels is None:
        return "added"
    if not own.steps:
        return "needless" if own.to == panels.to != panels.origin else "dropped"
    if own.to != panels.to:
        return "elsewhere"
    first, second = (
        {key: sum(dates.values()) for key, dates in schedule_of(each.steps).items()} for each in (panels, own)
    )
    return "timing" if first == second else "means"


def instead_words(study: Study, matter: Matter, own: Course, *, briefly: bool = False) -> str:
    """What a member would do, such as "Leave it in Harvest". Told `briefly`, it names no action."""
    panels = matter.course
    kind, means, end = kind_of(panels, own), means_words(study, own), isolated(place(own.to, study.kind))
    if own.subject[0] is None:
        return "Do without it" if not own.steps else f"Take it{': ' * bool(means)}{means}"
    if kind == "needless":
        if own.origin == own.to:
            return f"No step: it is in {end} already"
        return f"No step: it gets to {end} {'anyway' if study.periods else 'by shared action alone'}"
    if kind == "dropped":
        return f"Leave it in {end}" if own.origin == own.to else f"No step, so it ends in {end}"
    if kind in ("timing", "means"):
        way = f"Take it to {end} {'at another time' if kind == 'timing' else 'in another way'}"
    elif matter.rider and own.to == matter.rider.to:
        way = f"Give it a step of its own to {end}"
    elif own.origin == own.to:
        way = f"Keep it in {end}"
    elif panels is not None and own.origin != panels.origin:
        way = f"Take it from {isolated(place(own.origin, study.kind))}, where they see it, to {end}"
    else:
        way = way_words(study, own) if panels is None else f"Take it to {end}"
    return f"{way}: {means}" if means and not briefly else way


def camps(study: Study, matter: Matter, most: int = FEW) -> dict[str, list[str]]:
    """What the dissenters would do instead, each with those who would. The largest camp comes first."""
    for briefly in (False, True):  # with more than `most` camps, the ways to the same end make one
        found: dict[str, list[str]] = {}
        for member, dissent in matter.voices:
            found.setdefault(instead_words(study, matter, dissent.course, briefly=briefly), []).append(member)
        if len(found) <= most:
            break
    return dict(sorted(found.items(), key=lambda each: -len(each[1])))


def who_words(members: list[str]) -> str:
    """Where there is room for one name."""
    return isolated(members[0]) if len(members) == 1 else counted(len(members), "member")


def same_end_words(study: Study, matter: Matter) -> str:
    """Such as "3 of 4 agree that it should end in Invest", where most do but fewer take the step."""
    if matter.course is None or not matter.is_about_means:
        return ""
    who = "All" if matter.same_end == matter.votes else f"{shown(matter.same_end)} of {shown(matter.votes)}"
    end = f"in {isolated(matter.course.to)}" if matter.course.to else "outside"
    return f"{who} agree that it should end {end}"


def riding_words(study: Study, found: Disputes, name: str) -> str:
    """What takes an object that has no step of its own to another area, such as "its drift"."""
    taken = (course.subject[1] for course in found.courses)
    actions = [action for action in taken if action and name in found.reach[action]]
    means = [f"the shared action “{isolated(action)}”" for action in actions]
    means = means if len(means) <= 1 else ["shared actions"]
    drifts = study.periods and any(item.name == name and item.drift for item in study.objects)
    return " and ".join([*means, "its drift"] if drifts else means)


def rider_words(study: Study, found: Disputes, matter: Matter) -> str:
    """Beside what some would add for an object that the panel's plan moves already."""
    if matter.rider is None:
        return ""
    return f"The panel’s plan gets it there by {riding_words(study, found, matter.name)} alone"


def costs_words(study: Study, costs: Iterable[Number]) -> str:
    """One amount, or the least and the most."""
    ascending = sorted(costs)
    ends = dict.fromkeys(short_money(each, study.currency) for each in (ascending[0], ascending[-1]))
    return " to ".join(ends)


def cost_words(study: Study, matter: Matter) -> str:
    """Of the panel's step, or else of those that members would add."""
    own = [matter.course] if matter.course else [voice.dissent.course for voice in matter.voices]
    return costs_words(study, (course.cost for course in own))
