"""Why not sooner? For one step of a roadmap, the best plan that starts it in each earlier period."""

from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from matrixapp.questions.base import Finding, Question, Setting
from matrixapp.questions.why import Outcome, check_place, outcomes_of
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.periods.pins import Pin, period_number, pin_of
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.plan.tasks import Task
from matrixapp.study.schema import Limit, Study
from matrixapp.study.wording.results import unused_name
from solver.analysis.effort import portion
from solver.clock import Clock


class Start(Struct):
    """An earlier period, and what comes of starting then."""

    period: str
    outcome: Outcome
    earliest: str | None = None  # the step's own earliest start, if that is what forbids it


class Sooner(Finding):
    starts: list[Start]  # the nearest first


def _earliest(options: Options, task: Task) -> str | None:
    study = options.study
    if task.action is not None:
        return next(action.earliest for action in study.actions if action.name == task.action)
    if task.origin != options.today[task.object or ""]:  # a default cost has no window
        return None
    own = (move for move in study.moves if (move.object, move.to) == (task.object, task.to))
    return next((move.earliest for move in own), None)


def pin_at(plan: PlayedPlan, task: Task, start: int) -> Pin:
    """It comes on top of the times that the plan takes the same action then."""
    pin = task.pin(plan.study.period_names(), start)
    same = (task.object, task.action, pin.period)
    already = sum(step.times or 0 for step in plan.steps if (step.object, step.action, step.period) == same)
    return pin._replace(times=pin.times + already)


def own_pins(study: Study, pin: Pin) -> list[Limit]:
    """The limits that pin the same step. A new pin takes their place."""
    pins = ((limit, pin_of(limit)) for limit in study.limits if limit.enabled)
    return [limit for limit, other in pins if other and other.is_of_same_step(pin)]


def _pinned_outcomes(setting: Setting, pin: Pin, clock: Clock) -> Iterator[Outcome]:
    study, usual = setting.compiled.study, setting.usual
    lifted, name = own_pins(study, pin), unused_name("Pin", {limit.name for limit in study.limits})
    limits = [*(limit for limit in study.limits if limit not in lifted), pin.limit(name)]
    compiled = Compiled(replace(study, limits=limits), setting.compiled.options, apart=[name])
    bound = usual.bound if usual and not lifted else None
    for outcome in outcomes_of(Setting(compiled, usual), compiled.problem, bound, clock):
        outcome.limits = [each for each in outcome.limits if each != name]
        outcome.periods.pop(name, None)
        yield outcome


class WhyNotSooner(Question, frozen=True, omit_defaults=True):
    """About an `action` that the plan takes in `period`, or else the object's move. A shared one has none."""

    object: str | None
    action: str | None = None
    period: str | None = None

    @classmethod
    def about(cls, study: Study, task: Task) -> "WhyNotSooner":
        return cls(task.object, task.action, None if task.action is None else study.periods[task.start].name)

    def check(self, options: Options) -> None:
        study, actions = options.study, [action.name for action in options.study.actions]
        if not study.periods:
            raise StudyError("This question is about when to take a step, and the study has no periods.")
        if self.object is None and self.action is None:
            raise StudyError(f"Name the {study.noun.one} to ask about, or a shared action.")
        if self.object is not None:
            check_place(options, self.object, None)
        if self.action is not None and self.action not in actions:
            raise StudyError(f"There is no action {quoted(self.action)}.{suggestion(self.action, actions)}")
        if self.period is not None:
            period_number(study, self.period)

    def find_task(self, plan: PlayedPlan) -> Task | None:
        """Of several that fit, the last: an object's move comes after its actions."""
        fitting = [
            task
            for task in (plan.roadmap.tasks if plan.roadmap else ())
            if task.object == self.object
            and self.action in (None, task.action)
            and self.period in (None, plan.study.periods[task.start].name)
        ]
        return fitting[-1] if fitting else None

    def task(self, plan: PlayedPlan) -> Task:
        if (task := self.find_task(plan)) is not None:
            return task
        what = "no step" if self.action is None else f"no action {quoted(self.action)}"
        whom = "that is shared" if self.object is None else f"for {quoted(self.object)}"
        when = "" if self.period is None else f" in {quoted(self.period)}"
        raise StudyError(f"The plan has {what} {whom}{when}, so there is nothing to start sooner.")

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Sooner]:
        options, usual = setting.compiled.options, setting.usual
        plan = setting.plan(usual).played(options) if usual and usual.choice is not None else None
        starts: list[Start] = []
        if plan is None or (task := self.find_task(plan)) is None:
            yield Sooner(starts, exact=True)
            return
        names, earliest = options.study.period_names(), _earliest(options, task)
        first = 0 if earliest is None else names.index(earliest)
        for start in reversed(range(first, task.start)):
            known, turn = starts, portion(clock, 1 / (start - first + 1))
            starts = [*known, Start(names[start], Outcome())]
            for outcome in _pinned_outcomes(setting, pin_at(plan, task, start), turn):
                starts = [*known, Start(names[start], outcome)]
                yield Sooner(starts)
        closed = Outcome(impossible=True, exact=True)
        starts = [*starts, *(Start(name, closed, earliest) for name in reversed(names[:first]))]
        yield Sooner(starts, exact=all(start.outcome.exact for start in starts))
