"""What makes an action or a bonus wrong."""

from matrixapp.study.actions.takers import Takers
from matrixapp.study.errors import quoted
from matrixapp.study.format.checks import Checks
from matrixapp.study.format.sizes import MOST_SHARED_TIMES, MOST_TIMES
from matrixapp.study.schema import Action, Bonus
from matrixapp.study.wording.listing import names_of


def times_fault(times: int, *, shared: bool) -> str:
    most = MOST_SHARED_TIMES if shared else MOST_TIMES
    return "" if 1 <= times <= most else f"times must be from 1 to {most:,}."


def placing_fault(takers: Takers, action: Action) -> str:
    """For an action that someone enters. A study file may name such objects, and the plan then says so."""
    if not (names := takers.without_position(action)):
        return ""
    who = f"{names_of([quoted(name) for name in names], 'and')} {'has' if len(names) == 1 else 'have'}"
    return f"{who} no position, so no action can help. Give a number or ratings on both axes first."


def _check_amounts(check: Checks, place: str, action: Action) -> None:
    for key in ("cost", "cost_per_size"):
        if (amount := getattr(action, key)) is not None:
            check.amount(place, key, amount)
    check.known(place, "indicator", action.cost_per_figure, check.indicators)
    for name, rate in action.cost_per_figure.items():
        check.amount(place, f"its cost per {quoted(name)}", rate)
    for name, amount in action.uses.items():
        check.amount(place, f"its use of {quoted(name)}", amount)
    if action.shared and (action.cost_per_size or action.cost_per_figure):
        check.fault(place, "it is shared, so it has only a flat cost. Remove its cost per size or figure.")


def figures_fault(takers: Takers, action: Action) -> str:
    if not (lacking := takers.without_figures(action)):
        return ""
    figures, who = (
        names_of([quoted(name) for name in names], "and") for names in (action.cost_per_figure, lacking)
    )
    remedy = "Give the figure, or keep the action to others."
    return f"its cost needs {figures}, which is not given for {who}. {remedy}"


def check_action(check: Checks, action: Action) -> None:
    place = f"Action {quoted(action.name)}"
    if check.study.matrix is None:
        check.fault(place, "it changes a position, but the study has no matrix. Price moves instead.")
        return
    check.adds(place, action.adds)
    _check_amounts(check, place, action)
    if fault := times_fault(action.times, shared=action.shared):
        check.fault(place, fault)
    check.known(place, "object", action.objects or (), check.objects)
    check.known(place, "group", action.groups or (), check.groups)
    is_sound = not check.faults  # only then can the objects be placed
    if action.cost_per_figure and is_sound and (fault := figures_fault(check.takers, action)):
        check.fault(place, fault)


def check_bonus(check: Checks, bonus: Bonus) -> None:
    place = f"Bonus {quoted(bonus.name)}"
    if not bonus.if_:
        check.fault(place, "give at least one condition under “if”.")
    for condition in bonus.if_:
        check.known(place, "object", [condition.object], check.objects)
        check.known(place, "area", condition.areas, check.areas)
        if not condition.areas:
            check.fault(place, f"give at least one area for {quoted(condition.object)}.")
    check.number(place, "value", bonus.value)
    if bonus.cost is not None:
        check.amount(place, "cost", bonus.cost)
