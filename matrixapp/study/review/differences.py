"""How a plan differs from the roadmap that was accepted before it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal, NamedTuple

from matrixapp.study.review.naming import Key, step_name
from matrixapp.study.schema import Remark, Step, Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted

Kind = Literal["overdue", "rescheduled", "added", "dropped", "earlier", "later", "times"]
Schedule = dict[int, int]
"""How often a step is taken, by the number of its period."""

LABELS: dict[Kind, str] = {
    "overdue": "Overdue",
    "rescheduled": "Rescheduled",
    "added": "Added",
    "dropped": "Dropped",
    "earlier": "Earlier",
    "later": "Later",
    "times": "Changed",
}
REVIEW_OF = "Review of "  # with a period's name, the source of that review's remarks
MISSED, OVERDUE = "Planned, but not carried out: {}.", "Due, but still under way: {}."


class Difference(NamedTuple):
    kind: Kind
    key: Key
    name: str  # of the step, with its object
    detail: str  # such as "2029 instead of 2028"

    @property
    def label(self) -> str:
        return LABELS[self.kind]

    @property
    def words(self) -> str:
        return f"{self.label}: {self.name}, {self.detail}"


def missed_remark(study: Study, key: Key, period: str) -> Remark:
    """The next study has no such period, so its account is what remembers the step."""
    return Remark(MISSED.format(step_name(study, key)), "left-out", REVIEW_OF + period)


def overdue_remark(study: Study, key: Key, period: str) -> Remark:
    """Likewise. The key is that of the step which finishes it."""
    return Remark(OVERDUE.format(step_name(study, key)), "left-out", REVIEW_OF + period)


def last_review(study: Study) -> list[Remark]:
    """The remarks of the review that made the study."""
    reviewed = [each for each in study.account if each.source.startswith(REVIEW_OF)]
    return [each for each in reviewed if each.source == reviewed[-1].source]


def _remembered(study: Study, words: str) -> dict[Key, str]:
    """The steps of which the last review said that, each with its period."""
    remarks = (each for each in last_review(study) if each.kind == "left-out")
    periods = {each.text: each.source.removeprefix(REVIEW_OF) for each in remarks}
    said = "\n".join(periods)
    owners = [None, *(item.name for item in study.objects if item.name in said)]
    keys = [Key(owner, to) for owner in owners[1:] for to in [None, *(area.name for area in study.areas)]]
    keys += [Key(owner, action=action.name) for owner in owners for action in study.actions]
    return {key: period for key in keys if (period := periods.get(words.format(step_name(study, key))))}


def _schedules(study: Study, steps: Iterable[Step]) -> dict[Key, Schedule]:
    number = {name: k for k, name in enumerate(study.period_names())}
    found: dict[Key, Schedule] = defaultdict(dict)
    for step in steps:
        schedule, period = found[Key.of(step)], number[str(step.period)]
        schedule[period] = schedule.get(period, 0) + (step.times or 1)
    return dict(found)


def _when(study: Study, schedule: Schedule) -> str:
    """Such as "in 2028" or "twice in 2028 and once in 2029"."""
    is_plain = set(schedule.values()) == {1}
    parts = []
    for period, times in sorted(schedule.items()):
        often = "" if is_plain else {1: "once ", 2: "twice "}.get(times, f"{counted(times, 'time')} ")
        parts.append(f"{often}in {isolated(study.periods[period].name)}")
    return listing(parts, "and")


def _shift(was: Schedule, now: Schedule) -> Kind:
    """For a step that both plans take."""
    lateness = [sum(period * times for period, times in each.items()) for each in (was, now)]
    if sum(was.values()) != sum(now.values()) or lateness[0] == lateness[1]:
        return "times"
    return "earlier" if lateness[1] < lateness[0] else "later"


def _difference(study: Study, key: Key, was: Schedule, now: Schedule, missed_in: str | None) -> Difference:
    name, missed = step_name(study, key), f"missed in {isolated(missed_in or '')}"
    if was == now:
        return Difference("dropped", key, name, f"{missed}, and not planned again")
    if not now:
        return Difference("dropped", key, name, f"was {_when(study, was)}")
    detail = f"{_when(study, now)} instead of {_when(study, was)}" if was else _when(study, now)
    if missed_in and sum(now.values()) > sum(was.values()):
        return Difference("rescheduled", key, name, f"{missed}, now {detail}")
    return Difference(_shift(was, now) if was else "added", key, name, detail)


def differences(study: Study, steps: Iterable[Step]) -> list[Difference]:
    """Between a plan's steps and the study's `accepted` ones, by kind. Without those there are none."""
    if study.accepted is None:
        return []
    before, after = _schedules(study, study.accepted), _schedules(study, steps)
    missed, first = _remembered(study, MISSED), isolated(study.periods[0].name)
    found = [
        _difference(study, key, before.get(key, {}), after.get(key, {}), missed.get(key))
        for key in dict.fromkeys([*before, *after, *missed])
        if key in missed or before.get(key) != after.get(key)
    ]
    found += [
        Difference("overdue", key, step_name(study, key), f"ends in {first} instead of {isolated(period)}")
        for key, period in _remembered(study, OVERDUE).items()
        if key in after and before.get(key) == after[key]
    ]
    kinds = list(LABELS)
    return sorted(found, key=lambda each: kinds.index(each.kind))


def summary(found: list[Difference]) -> str:
    if not found:
        return "No step differs from the accepted roadmap"
    return f"{counted(len(found), 'step differs', 'steps differ')} from the accepted roadmap"
