"""The right that each route of a study needs. A route that is not listed here cannot be opened at all."""

import re
from functools import cache

from django.urls import get_resolver

from matrixapp.services.accounts.access import RIGHTS, Right

# Pages that anyone who sees the study may open, by the right that a POST to them needs.
_PAGES = {
    Right.SEE: """plan run run-moves progress inquiry history journal report report-file export today object
        explore step why others methods risk bets efficiency combination thresholds limits criteria change
        months comments lift run-roadmap disputes panel-places""",
    Right.CHOOSE: "own-plan compare matrix slide-template",
    Right.EDIT: """objects moves default-costs words weights ratings projects figures settings imports actions
        point-costs periods timing staying drift review panel panel-result""",
}
# Forms and actions, which need their right even to be opened.
_ACTIONS = {
    Right.SEE: "ask ask-figures stop-inquiry next-period use-scores settle-comment delete-comment",
    Right.CHOOSE: """solve stop keep-searching adjust pin choose own-action gusek pin-step
        copy-scenario rename-scenario delete-scenario undo-change before-change remove-template weigh-ranks
        new-limit limit switch-limit delete-limit new-rule rule switch-rule delete-rule""",
    Right.EDIT: """import-into rescale reviewed new-resource resource delete-resource pots reprice new-column
        indicator delete-indicator suggest-words new-bonus bonus delete-bonus spread remove-periods
        import-review replan weigh questionnaire import-answers close-panel panel-settings delete-panel
        reopen-panel panellist delete-panellist type-answers""",
    Right.ACCEPT: "accept",
    Right.MANAGE: "share delete-study restore-study erase-study",
}
NEEDS = {name: (Right.SEE, right) for right, names in _PAGES.items() for name in names.split()}
NEEDS |= {name: (right, right) for right, names in _ACTIONS.items() for name in names.split()}
"""To open the route, and to post to it."""


@cache
def denied_to(role: str) -> dict[str, list[str]]:
    """Patterns of the addresses that static/site/rights.js hides (`open`) and disables (`post`)."""
    found: dict[str, list[str]] = {"open": [], "post": []}
    for name, rights in NEEDS.items():
        for possibilities, *_ in get_resolver().reverse_dict.getlist(name):
            pattern = re.sub(r"%\(\w+\)s", "[^/]+", possibilities[0][0])
            for action, right in zip(found, rights, strict=True):
                if right not in RIGHTS[role]:
                    found[action].append(f"/{pattern}$")
    return found
