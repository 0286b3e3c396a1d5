"""What the plan page points out about a study, because a user might not expect it."""

from dataclasses import dataclass

from msgspec import UNSET

from matrixapp.models import Scenario
from matrixapp.services.store.actions import load_actions
from matrixapp.services.store.names import Names
from matrixapp.study.schema import Study
from matrixapp.study.selection.shares import explanation


@dataclass(frozen=True)
class Hints:
    unpriced: list[str]  # projects that cannot be chosen, since they have no cost
    unlimited: list[str]  # resources of a list of projects that no limit counts
    nothing_priced: bool
    is_rated: bool
    unfigured: list[str]  # actions that some objects cannot take, for lack of a figure that their cost needs
    flagged: int  # objects that have changed area since their moves were priced
    about_shares: str  # what the values of a list of shares stand for


def _unpriced(study: Study) -> list[str]:
    if study.default_costs:
        return []
    priced = {move.object for move in study.moves if move.cost is not UNSET}
    return [item.name for item in study.objects if item.area is None and item.name not in priced]


def _unlimited(study: Study) -> list[str]:
    limited = {limit.measure for limit in study.limits}
    return [resource.name for resource in study.resources if resource.name not in limited]


def _unfigured(scenario: Scenario, study: Study) -> list[str]:
    solved = {
        action.name: action
        for action in study.actions
        if action.cost_per_figure and action.objects is not None
    }
    stored = load_actions(Names(scenario.study)).values() if solved else ()
    return [each.name for each in stored if each.name in solved and each.objects != solved[each.name].objects]


def hints_about(scenario: Scenario, study: Study) -> Hints:
    is_selection = study.kind == "selection"
    return Hints(
        unpriced=_unpriced(study) if is_selection else [],
        unlimited=_unlimited(study) if is_selection else [],
        nothing_priced=not (
            is_selection or study.moves or study.default_costs or study.withdrawal or study.actions
        ),
        is_rated=bool(study.criteria()),
        unfigured=_unfigured(scenario, study),
        flagged=scenario.study.object_set.filter(needs_review=True).count(),
        about_shares=explanation(study.shares) if study.shares else "",
    )
