"""When plans take their steps, and how two plans differ in that."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from msgspec import UNSET

from matrixapp.study.plan.moves import differences
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Step, Study
from matrixapp.study.wording.actions import actions_by_object, repeated
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import moves_listing
from matrixapp.study.wording.listing import LISTED, listing
from matrixapp.study.wording.results import counted, place

LONGEST_SHIFTS = 200  # letters, of those that one sentence names


class Undertaking(NamedTuple):
    """A move or an action, whenever it is taken. A shared action has no object."""

    object: str | None
    to: str | None = None
    action: str | None = None

    @classmethod
    def of(cls, step: Step) -> "Undertaking":
        return cls(step.object, None if step.to is UNSET else step.to, step.action or None)

    def words(self, study: Study) -> str:
        """Such as "Law → Invest" or "“Advertise” for Law"."""
        if self.action is not None:
            return isolated(f"“{self.action}”") + (f" for {isolated(self.object)}" if self.object else "")
        if study.kind == "selection" and self.to is None:
            return f"Ending {isolated(self.object or '')}"
        return moves_listing(study, {self.object or "": self.to})


Dates = dict[str, int]
"""How often something starts in each period in which it does."""


def schedule_of(steps: Sequence[Step]) -> dict[Undertaking, Dates]:
    schedule: dict[Undertaking, Dates] = {}
    for step in steps:
        schedule.setdefault(Undertaking.of(step), {})[step.period or ""] = step.times or 1
    return schedule


def dates_words(dates: Dates) -> str:
    """Such as "2027 (twice) and 2029"."""

    def often(times: int) -> str:
        return {1: "", 2: " (twice)"}.get(times, f" ({counted(times, 'time')})")

    return listing([isolated(period) + often(times) for period, times in dates.items()], "and")


class Shift(NamedTuple):
    """What one plan does at other times than another, or not at all."""

    undertaking: Undertaking
    before: Dates
    after: Dates

    def words(self, study: Study) -> str:
        what = self.undertaking.words(study)
        if not self.after:
            return f"{what} is dropped"
        if not self.before:
            return f"{what} is added in {dates_words(self.after)}"
        verb = "is taken" if self.undertaking.action else "starts"
        return f"{what} {verb} in {dates_words(self.after)}, not {dates_words(self.before)}"

    def fields(self) -> dict[str, object]:
        name, to, action = self.undertaking
        what = {"to": to} if action is None else {"action": action}
        return {"object": name, **what, "before": self.before, "after": self.after}


def shifts(before: Sequence[Step], after: Sequence[Step]) -> list[Shift]:
    old, new = schedule_of(before), schedule_of(after)
    every = (Shift(each, old.get(each, {}), new.get(each, {})) for each in old | new)
    return [shift for shift in every if shift.before != shift.after]


def shifts_words(study: Study, found: Sequence[Shift]) -> str:
    """The first few, within one sentence. The longer their names, the fewer."""
    words = [shift.words(study) for shift in found[: LISTED + 1 if len(found) == LISTED + 1 else LISTED]]
    named = max(1, sum(length <= LONGEST_SHIFTS for length in accumulate(map(len, words))))
    more = [f"and {counted(len(found) - named, 'other change')}"] if len(found) > named else []
    return "; ".join(words[:named] + more)


def step_words(study: Study, step: Step) -> str:
    """Such as "Law → Invest in 2027"."""
    return f"{Undertaking.of(step).words(study)} in {dates_words({step.period or '': step.times or 1})}"


def _identity(step: Step) -> tuple[object, ...]:
    return Undertaking.of(step), step.period, step.times


def common_steps(plans: Sequence[Sequence[Step]]) -> list[Step]:
    """Those that every one of the plans takes, in the same period and as often."""
    others = [set(map(_identity, steps)) for steps in plans[1:]]
    return [step for step in plans[0] if all(_identity(step) in each for each in others)] if plans else []


def steps_beside(steps: Sequence[Step], others: Sequence[Step]) -> list[Step]:
    known = set(map(_identity, others))
    return [step for step in steps if _identity(step) not in known]


def _own_words(plan: PlayedPlan, step: Step) -> str:
    when = isolated(step.period or "")
    if step.action:
        return f"{repeated(step.action, step.times or 1)} in {when}"
    if step.to is UNSET or step.to == plan.places[step.object or ""]:
        return f"Starts in {when}"
    return f"Starts in {when}, by way of {isolated(place(step.to, plan.study.kind))}"  # and drifts on


def doings(plan: PlayedPlan | None) -> dict[str | None, str]:
    """Each object's actions in words; with periods, each of its steps and when it takes them."""
    if plan is None or not plan.study.periods:
        return actions_by_object(plan)
    words: dict[str | None, list[str]] = {}
    for step in plan.steps:
        words.setdefault(step.object, []).append(_own_words(plan, step))
    return {name: "; ".join(own) for name, own in words.items()}


def ways_there(plan: PlayedPlan | None) -> dict[str | None, str]:
    """Its `doings`, and what takes each other object away from today's area."""
    own = doings(plan)
    if plan is None or plan.roadmap is None:
        return own
    felt, carried = plan.roadmap.trajectories.felt, differences(plan.options.today, plan.places)
    return {name: "By shared actions" if felt.get(name) else "By drift alone" for name in carried} | own
