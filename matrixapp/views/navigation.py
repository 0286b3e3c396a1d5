"""A study's tabs and their pages, and which of them a route belongs to."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.http import HttpRequest
from django.urls import reverse

from matrixapp.models import Axis, Band, Criterion, Move, Scenario, Study
from matrixapp.services.store.months import month_columns
from matrixapp.services.store.panel import has_closed_panel
from matrixapp.study.wording.results import with_aside


def _always(study: Study) -> bool:
    return True


def _never(study: Study) -> bool:
    return False


@dataclass(frozen=True)
class Entry:
    """A tab, one of its pages, or one of a page's views."""

    label: str  # blank for the study's noun
    routes: str = ""  # it opens the first of these, or else its first part
    parts: tuple["Entry", ...] = ()
    sheet: str = ""  # which sheet of the grid of moves it is
    is_used: Callable[[Study], bool] = _always  # if not, it waits under "More"
    is_possible: Callable[[Study], bool] = _always  # if not, it is not even there
    purpose: str = ""  # what "More" says of it


def _has_criteria(study: Study) -> bool:
    return Criterion.objects.filter(axis__study=study).exists()


def _has_numeric_axis(study: Study) -> bool:
    return study.axes.exclude(scale=Axis.Scale.CATEGORIES).exists()


def _has_thresholds(study: Study) -> bool:
    return Band.objects.filter(axis__study=study).exclude(threshold=None).exists()


def _has_soft_thresholds(study: Study) -> bool:
    return Band.objects.filter(axis__study=study).exclude(margin=0).exists()


def _has_inputs_or_outputs(study: Study) -> bool:
    return study.indicators.exclude(role="").exists()


def _has_priced_moves(study: Study) -> bool:
    return study.default_costs.exists() or Move.objects.filter(object__study=study).exists()


def _wants_default_costs(study: Study) -> bool:
    """They are also the quickest way to price a study that has no costs yet."""
    is_priced = study.actions.exists() or Move.objects.filter(object__study=study).exists()
    return study.default_costs.exists() or not is_priced


def _has_only_actions(study: Study) -> bool:
    return study.actions.exists() and not _has_priced_moves(study)


def _can_have_actions(study: Study) -> bool:
    return study.axes.exclude(scale=Axis.Scale.CATEGORIES).count() == 2 or study.actions.exists()


def _wants_actions(study: Study) -> bool:
    """They are also the quickest way to price a study of ratings."""
    return study.actions.exists() or (_has_criteria(study) and not _has_priced_moves(study))


def _has_own_values(study: Study) -> bool:
    return Move.objects.filter(object__study=study).exclude(value=None).exists()


def _has_pots(study: Study) -> bool:
    return study.areas.count() > 1


def _has_periods(study: Study) -> bool:
    return study.periods.exists()


def _can_drift(study: Study) -> bool:
    return (
        _has_periods(study)
        and not study.axes.filter(scale=Axis.Scale.CATEGORIES).exists()
        and study.axes.exists()
    )


def _has_panel(study: Study) -> bool:
    return study.panels.exists()


PLAN = Entry("Plan", "plan run solve review import-review replan")
LIMITS = Entry(
    "Limits", "limits new-limit limit delete-limit new-rule rule delete-rule new-bonus bonus delete-bonus"
)
EXPLORE = Entry(
    "Explore",
    "explore methods",
    parts=(
        Entry("More money", "explore"),
        Entry(
            "Why",
            parts=(
                Entry("Why this, and not that?", "why"),
                Entry("What would lift it?", "lift", is_possible=_has_thresholds),
            ),
        ),
        Entry(
            "Other plans",
            parts=(
                Entry("What else is as good?", "others"),
                Entry("What about my plan?", "own-plan own-action"),
            ),
        ),
        Entry("Risk", parts=(Entry("Will it hold?", "risk"), Entry("Safe bets", "bets"))),
        Entry("Does it matter?", "disputes", is_possible=has_closed_panel),
    ),
)
SCORES = Entry("Scores", "efficiency use-scores")
FIGURES = Entry("Inputs and outputs", "figures new-column indicator delete-indicator")
COMBINATION = Entry("Best combination", "combination")
EFFICIENCY = Entry(
    "Efficiency",
    parts=(SCORES, FIGURES, COMBINATION),
    is_used=_has_inputs_or_outputs,
    purpose="Who gets the most out of what goes in",
)
WORDS = Entry(
    "Words",
    "words",
    is_used=lambda study: study.words.exists(),
    purpose="Say “low” or “high” where nobody knows the figure",
)
NEW_RESOURCE = Entry(
    "Add a resource", "new-resource", is_used=_never, purpose="Count staff, space or time as well as money"
)
OVER_TIME = (
    Entry("Timing", "timing", is_possible=_has_periods),
    Entry("Periods", "periods remove-periods", is_possible=_has_periods),
    Entry(
        "Spread over years",
        "spread",
        is_used=_never,
        is_possible=lambda study: not _has_periods(study),
        purpose="Give each year a budget, and plan what to do when",
    ),
)
PANEL = Entry(
    "Panel",
    parts=(
        Entry(
            "Members",
            "panel close-panel reopen-panel panel-settings delete-panel "
            "panellist delete-panellist type-answers import-answers",
        ),
        Entry("Result", "panel-result", is_possible=has_closed_panel),
        Entry("On the matrix", "panel-places", is_possible=has_closed_panel),
    ),
    is_used=_has_panel,
    is_possible=lambda study: _has_criteria(study) or _has_panel(study),
    purpose="Let a committee weigh the criteria and give the ratings",
)
OBJECTS = Entry(
    "",
    parts=(
        Entry("List", "objects object"),
        Entry("Matrix", "matrix weigh-ranks"),
        Entry(
            "Criteria",
            "criteria ratings weigh",
            is_used=_has_criteria,
            is_possible=_has_numeric_axis,
            purpose="Make an axis from weighted ratings",
        ),
        PANEL,
        Entry(
            "Thresholds",
            "thresholds",
            is_used=_has_soft_thresholds,
            is_possible=_has_thresholds,
            purpose="Try a line of the matrix elsewhere, or soften it",
        ),
        Entry("Drift", "drift", is_possible=_can_drift),
        EFFICIENCY,
    ),
)
COSTS = Entry(
    "Costs",
    "moves resource delete-resource",
    parts=(
        Entry("Move costs", "moves", sheet="cost"),
        Entry(
            "Default costs",
            "default-costs",
            is_used=_wants_default_costs,
            purpose="Price a move for a whole area at once",
        ),
        Entry(
            "Actions",
            parts=(
                Entry("All actions", "actions"),
                Entry("Cost per point", "point-costs", is_possible=_has_criteria),
            ),
            is_used=_wants_actions,
            is_possible=_can_have_actions,
            purpose="Price what can be done, and let the ratings follow",
        ),
        Entry(
            "Values",
            "moves",
            sheet="value",
            is_used=_has_own_values,
            purpose="Give a move a score of its own",
        ),
        WORDS,
        NEW_RESOURCE,
        Entry("Staying", "staying", is_possible=_has_periods),
        *OVER_TIME,
    ),
)
PROJECTS = Entry(  # its grid holds the costs, so a list has no tab for them
    "",
    "projects resource delete-resource default-costs matrix",
    parts=(
        Entry("List", "projects reprice object"),
        Entry("Monthly means", "months", is_possible=lambda study: bool(month_columns(study))),
        Entry("Costs by pot", "moves", sheet="cost", is_possible=_has_pots),
        Entry("Values by pot", "moves", sheet="value", is_possible=_has_pots),
        WORDS,
        NEW_RESOURCE,
        *OVER_TIME,
        EFFICIENCY,
    ),
)
TABS: dict[str, tuple[Entry, ...]] = {
    Study.Kind.MATRIX: (PLAN, OBJECTS, COSTS, LIMITS, EXPLORE),
    Study.Kind.SELECTION: (PLAN, PROJECTS, LIMITS, EXPLORE),
    Study.Kind.EFFICIENCY: EFFICIENCY.parts,
}
HISTORY = Entry("History", "history journal change undo-change before-change imports next-period")


def _is_part(entry: Entry, whole: Entry) -> bool:
    return any(part is entry or _is_part(entry, part) for part in whole.parts)


class Link(NamedTuple):
    label: str
    address: str
    is_current: bool
    purpose: str


class Navigation:
    """The links around one page. It asks the database only about the current tab, and only if it is drawn."""

    def __init__(self, request: HttpRequest, scenario: Scenario) -> None:
        assert request.resolver_match is not None
        self._scenario, self._study, self._query = scenario, scenario.study, request.GET
        self.route = request.resolver_match.url_name

    @property
    def tabs(self) -> list[Link]:
        return [self._link(tab) for tab in TABS[self._study.kind]]

    @property
    def pages(self) -> list[Link]:
        return [self._link(entry) for entry, is_in_sight in self._pages if is_in_sight]

    @property
    def more(self) -> list[Link]:
        """The current tab's pages that the study does not use."""
        return [self._link(entry) for entry, is_in_sight in self._pages if not is_in_sight]

    @property
    def views(self) -> list[Link]:
        parts = (view for entry, _ in self._pages if self._holds(entry) for view in entry.parts)
        possible = [view for view in parts if self._holds(view) or view.is_possible(self._study)]
        return list(map(self._link, possible)) if len(possible) > 1 else []

    @property
    def is_in_history(self) -> bool:
        return self._holds(HISTORY)

    @cached_property
    def _pages(self) -> list[tuple[Entry, bool]]:
        """The current tab's pages, each with whether it is in sight."""
        tab = next(filter(self._holds, TABS[self._study.kind]), None)
        pages = []
        for entry in tab.parts if tab else ():
            if entry is NEW_RESOURCE:
                pages += [(sheet, True) for sheet in self._resources()]
            if self._holds(entry):
                pages.append((entry, True))
            elif entry.is_possible(self._study):
                pages.append((entry, entry.is_used(self._study)))
        return pages

    def _resources(self) -> list[Entry]:
        resources = self._study.resources.all()
        return [Entry(with_aside(each.name, each.unit), "moves", sheet=str(each.pk)) for each in resources]

    def _holds(self, entry: Entry) -> bool:
        is_its_sheet = entry.sheet in ("", self._query.get("sheet", "cost"))
        is_its_own = self.route in entry.routes.split() and is_its_sheet
        is_a_resource = self.route == "moves" and NEW_RESOURCE in entry.parts
        return is_its_own or is_a_resource or any(map(self._holds, entry.parts))

    def _address(self, entry: Entry) -> str:
        if entry is COSTS and _has_only_actions(self._study):
            return reverse("actions", args=[self._scenario.pk])
        if not entry.routes:
            return self._address(entry.parts[0])
        # From one sheet to the next, the same rows stay in view.
        query = self._query.dict() if entry.sheet and self.route == "moves" else {}
        if entry.sheet:
            query["sheet"] = entry.sheet
        # From one question to the next, the same plan is asked about.
        if self._holds(EXPLORE) and _is_part(entry, EXPLORE) and "run" in self._query:
            query["run"] = self._query["run"]
        return reverse(entry.routes.split()[0], args=[self._scenario.pk], query=query)

    def _link(self, entry: Entry) -> Link:
        label = entry.label or self._study.noun_many
        return Link(label, self._address(entry), self._holds(entry), entry.purpose)
