"""What comes of an earlier start, in words and as fields."""

from typing import NamedTuple

from matrixapp.questions.base import Plan
from matrixapp.questions.sooner import Sooner, Start, own_pins
from matrixapp.questions.timing import Shift, Undertaking, shifts
from matrixapp.questions.why_wording import obstacle_sentence
from matrixapp.study.answer import Answer
from matrixapp.study.model.options import Options
from matrixapp.study.plan.tasks import Task
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import names_of
from matrixapp.study.wording.results import against, worth_words
from matrixapp.study.wording.timing import quoted_name
from solver.result import Status


class StartReply(NamedTuple):
    period: str
    sentence: str
    plan: Plan | None
    shifts: list[str]  # the first few of the other steps that change
    more: int


def undertaking_of(task: Task) -> Undertaking:
    return Undertaking.of(task.step)


def task_sentence(study: Study, task: Task) -> str:
    """When the plan takes it."""
    verb = "starts" if task.action is None else "is taken"
    said = f"{undertaking_of(task).words(study)} {verb} in {isolated(study.periods[task.start].name)}"
    return f"{said}." if task.start else f"{said}, the first period, so it cannot be sooner."


def gist(study: Study, task: Task, found: Sooner, usual: Answer) -> str:
    """What all the earlier starts come to. Nothing until that is proven."""
    if not (task.start and found.exact and usual.status is Status.OPTIMAL):
        return ""
    plans = {start.period: start.outcome.plan for start in found.starts if start.outcome.plan}
    if not plans:
        return "No earlier start is possible."
    period, best = max(plans.items(), key=lambda each: (each[1].value, -each[1].cost))
    if best.value < (usual.value or 0):
        return f"Starting sooner would lower the {worth_words(study.kind).noun}."
    if best.value == usual.value and best.cost > (usual.cost or 0):
        return "Starting sooner would gain nothing, and cost more."
    verdict = "as good" if (best.value, best.cost) == (usual.value, usual.cost) else "better"
    return f"Starting in {isolated(period)} would be {verdict}."


def pin_sentence(study: Study, task: Task) -> str:
    """If the step is pinned already."""
    names = [quoted_name(limit) for limit in own_pins(study, task.pin(study.period_names(), task.start))]
    return f"These plans do without {names_of(names, 'and')}." if names and task.start else ""


def _other_shifts(task: Task, plan: Plan, usual: Answer) -> list[Shift]:
    """The step's own too, unless that says no more than that a move starts sooner."""
    own = undertaking_of(task)

    def is_asked(shift: Shift) -> bool:
        return shift.undertaking == own and list(shift.after.values()) == list(shift.before.values()) == [
            task.times
        ]

    return [shift for shift in shifts(usual.steps or [], plan.steps) if not is_asked(shift)]


def _why_not(study: Study, task: Task, start: Start) -> str:
    outcome = start.outcome
    if start.earliest is not None:
        return f"It may not start before {isolated(start.earliest)}."
    if not outcome.impossible:
        return "No plan was found in the time."
    if outcome.limits or outcome.rules:
        return f"There is no such plan. {obstacle_sentence(study, outcome)}"
    if task.action is not None:
        return f"No schedule of steps is possible that takes it in {isolated(start.period)}."
    return f"It is not open yet: no way is priced and allowed that starts in {isolated(start.period)}."


def _reply(study: Study, task: Task, start: Start, usual: Answer, most: int) -> StartReply:
    if (plan := start.outcome.plan) is None:
        return StartReply(start.period, _why_not(study, task, start), None, [], 0)
    changed = _other_shifts(task, plan, usual)
    subject = "The best such plan" if plan.proven else "The best such plan found"
    sentence = f"{subject} {against(plan.value, plan.cost, usual, study)}."
    listed = [shift.words(study) for shift in changed[:most]]
    rest = "" if changed else " No other step changes."
    return StartReply(start.period, sentence + rest, plan, listed, len(changed) - len(listed))


def start_replies(study: Study, task: Task, found: Sooner, usual: Answer, most: int) -> list[StartReply]:
    """Each names at most so many other steps."""
    return [_reply(study, task, start, usual, most) for start in found.starts]


def _start_fields(options: Options, start: Start, usual: Answer) -> dict[str, object]:
    outcome, plan = start.outcome, start.outcome.plan
    return {
        "period": start.period,
        "exact": outcome.exact,
        "best_plan": plan
        and {"value": plan.value, "cost": plan.cost, "proven": plan.proven, **plan.fields(options)},
        "changes": plan and [shift.fields() for shift in shifts(usual.steps or [], plan.steps)],
        "earliest": start.earliest,
        "conflict": outcome.limits + outcome.rules if outcome.impossible else None,
        "conflict_periods": outcome.periods if outcome.impossible else None,
    }


def sooner_fields(options: Options, task: Task, found: Sooner, usual: Answer) -> dict[str, object]:
    """For the command line's JSON and for the API."""
    return {
        "value": usual.value,
        "cost": usual.cost,
        "step": task.step,
        "exact": found.exact,
        "proof": found.basis,
        "starts": [_start_fields(options, start, usual) for start in found.starts],
    }
