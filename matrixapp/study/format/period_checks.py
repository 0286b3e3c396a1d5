"""What makes periods, or any key that speaks of them, wrong."""

from typing import Any

from msgspec import UNSET

from matrixapp.study.errors import quoted
from matrixapp.study.format.checks import Checks, move_place
from matrixapp.study.format.sizes import MOST_PERIODS
from matrixapp.study.schema import Action, Move, Step
from matrixapp.study.wording.listing import names_of


def _has_periods(check: Checks, place: str, key: str) -> bool:
    if not check.periods:
        check.fault(place, f"{key} needs periods, and the study has none.")
    return bool(check.periods)


def length_fault(phases: int, periods: int) -> str:
    """For a move that takes so many periods, the first included."""
    if phases <= periods:
        return ""
    return f"it takes {phases} periods, and the plan has {periods}. Add periods, or shorten it."


def check_by_period(
    check: Checks, place: str, key: str, bounds: dict[str, Any], *, carries_over: bool
) -> None:
    if not _has_periods(check, place, f"a {key} for each period"):
        return
    check.known(place, "period", bounds, check.periods)
    for period, bound in bounds.items():
        check.number(place, f"{key} in {quoted(period)}", bound)
    if not bounds:
        check.fault(place, f"{key} names no period.")
    elif carries_over and (lacking := [quoted(name) for name in check.periods if name not in bounds]):
        check.fault(place, f"it carries over, so it needs a {key} for {names_of(lacking, 'and')} too.")


def _check_window(check: Checks, place: str, item: Move | Action) -> None:
    first, last = item.earliest, item.latest
    if (first is None and last is None) or not _has_periods(check, place, "earliest or latest"):
        return
    check.known(place, "period", [first, last], check.periods)
    if first in check.periods and last in check.periods and check.periods[first] > check.periods[last]:
        check.fault(place, f"its earliest period, {quoted(first)}, comes after its latest, {quoted(last)}.")


def _check_move(check: Checks, place: str, move: Move) -> None:
    _check_window(check, place, move)
    if not move.later or not _has_periods(check, place, "later"):
        return
    if fault := length_fault(len(move.later) + 1, len(check.periods)):
        check.fault(place, fault)
    for number, phase in enumerate(move.later, 2):
        check.amount(place, f"its cost in period {number}", phase.cost)
        for name, amount in phase.uses.items():
            check.amount(place, f"its use of {quoted(name)} in period {number}", amount)


def _check_accepted(check: Checks, place: str, step: Step) -> None:
    check.known(place, "object", [step.object], check.objects)
    if isinstance(step.period, str):
        check.known(place, "period", [step.period], check.periods)
    else:
        check.fault(place, "give its period.")
    if step.action is not UNSET and step.to is UNSET and step.times and step.times > 0:
        check.known(place, "action", [step.action], check.actions)
    elif step.to is not UNSET and step.object is not None and step.action is UNSET:
        check.known(place, "area", [step.to], check.areas)
    else:
        check.fault(place, "give an object with to, or an action with its times.")


def _check_periods_themselves(check: Checks) -> None:
    periods = check.study.periods
    if len(periods) > MOST_PERIODS:
        check.fault("Periods", f"there are {len(periods):,}, and a study holds at most {MOST_PERIODS}.")
    for period in periods:
        place = f"Period {quoted(period.name)}"
        if check.number(place, "weight", period.weight) and period.weight < 0:
            check.fault(place, "weight cannot be negative.")


def check_periods(check: Checks) -> None:
    study = check.study
    _check_periods_themselves(check)
    for item in study.objects:
        if item.drift is not None and _has_periods(check, place := f"Object {quoted(item.name)}", "drift"):
            check.adds(f"{place}, drift", item.drift)
            if study.matrix is None:
                check.fault(place, "its drift changes a position, but the study has no matrix.")
    for number, move in enumerate(study.moves, 1):
        if move.later or move.earliest is not None or move.latest is not None:
            _check_move(check, move_place(number, move), move)
    for action in study.actions:
        _check_window(check, f"Action {quoted(action.name)}", action)
    for limit in study.limits:
        if limit.carry_over and not limit.is_by_period:
            check.fault(f"Limit {quoted(limit.name)}", "to carry over, it needs a number for each period.")
    for rule in study.rules:
        if rule.before:
            _has_periods(check, f"Rule {quoted(rule.name)}", "before")
    if study.accepted is not None and _has_periods(check, "Study", "accepted"):
        for number, step in enumerate(study.accepted, 1):
            _check_accepted(check, f"Accepted step {number}", step)
