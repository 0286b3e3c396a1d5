"""Every change of a study: what each did, undoing one, and going back to before one."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from matrixapp.models import Change, Entry, Scenario
from matrixapp.services.accounts.access import may_edit
from matrixapp.services.history import going_back
from matrixapp.services.history.describing import Description
from matrixapp.services.history.going_back import Outcome, title_of
from matrixapp.study.errors import StudyError
from matrixapp.views.workspace import open_scenario, page, paged

ROWS = 100
LINES = 4  # of one change, in the list


@dataclass(frozen=True)
class Item:
    """A row of the list: one change, or one entry that cannot be taken back."""

    entry: Entry  # the first
    texts: list[str]
    has_more: bool


def tab_of(scenario: Scenario) -> str:
    return "journal" if scenario.study.kind == "efficiency" else "history"


def _numbered(scenario: Scenario, number: int) -> Change:
    return get_object_or_404(scenario.study.changes.select_related("author").defer("delta"), pk=number)


def _floor(scenario: Scenario) -> int:
    """The latest change that the user's role may not take back, and so may not go back past."""
    closed = scenario.study.changes.filter(of_facts=True).values_list("pk", flat=True)
    return 0 if may_edit(scenario) else closed.first() or 0


def _about(scenario: Scenario, change: Change) -> dict[str, Any]:
    later = scenario.study.changes.filter(pk__gt=change.pk).count()
    return {"change": change, "title": title_of(change), "later": later}


def journal(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    entries = scenario.study.journal.select_related("author", "change").defer("change__delta")
    listed = paged(request, entries, ROWS)
    items = []
    for _, newest_first in groupby(listed, lambda entry: entry.change_id or -entry.pk):
        lines = list(newest_first)[::-1]
        items.append(Item(lines[0], [each.text for each in lines[:LINES]], len(lines) > LINES))
    return page(
        request,
        scenario,
        "history/changes.html",
        tab_of(scenario),
        listed=listed,
        items=items,
        floor=_floor(scenario),
    )


def change(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    shown = _numbered(scenario, number)
    told = Description.of(shown)
    return page(
        request,
        scenario,
        "history/change.html",
        tab_of(scenario),
        **_about(scenario, shown),
        floor=_floor(scenario),
        summary=told.summary(),
        listed=paged(request, told, ROWS),
    )


@require_POST
def go_back(request: HttpRequest, key: int, number: int, alone: bool) -> HttpResponse:
    """Shows what it would do, until it is confirmed with the `latest` change that this showed."""
    scenario = open_scenario(request, key)
    chosen = _numbered(scenario, number)
    seen = request.POST.get("latest", "")
    faults: list[str] = []
    outcome = None

    def attempt(latest: int | None) -> Outcome:
        return going_back.go_back(
            change=chosen, alone=alone, may_edit=may_edit(scenario), dry_run=not latest, latest=latest
        )

    try:
        if seen.isdecimal() and int(seen):
            attempt(int(seen))
            return _done(request, scenario, going_back.deed(chosen, alone=alone))
    except StudyError as error:
        faults = error.faults
    try:
        outcome = attempt(None)
    except StudyError as error:
        faults = error.faults
    context = _about(scenario, chosen) | {"alone": alone, "outcome": outcome, "faults": faults}
    return page(request, scenario, "history/go_back.html", tab_of(scenario), **context)


def _done(request: HttpRequest, scenario: Scenario, words: str) -> HttpResponse:
    """The scenario on show may be one that has just gone."""
    messages.success(request, f"{words}. You can undo this too.")
    remaining = list(scenario.study.scenarios.values_list("pk", flat=True))
    return redirect("journal", scenario.pk if scenario.pk in remaining else remaining[0])
