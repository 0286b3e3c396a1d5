"""What else is as good?"""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.paginator import Page
from django.http import HttpRequest

from matrixapp.models import Run, Scenario
from matrixapp.questions.alternatives import Alternatives, WhatElse
from matrixapp.questions.base import Plan
from matrixapp.questions.timing import step_words, ways_there
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.format.sizes import MOST_OBJECTS
from matrixapp.study.plan.moves import Places, common_moves, differences, disputed
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.wording.actions import earned_bonuses
from matrixapp.views.explore.frame import ROWS, Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import paged

COUNTS = (3, 5, 10, 20)


class DifferForm(forms.Form):
    differ = forms.IntegerField(min_value=1, max_value=MOST_OBJECTS, required=False)


@dataclass(frozen=True)
class PlanColumn:
    plan: Plan
    is_tied: bool  # another has the same score and cost
    moves: int
    is_current: bool  # it is the run's plan
    shared: str  # its shared actions
    bonuses: str


@dataclass(frozen=True)
class SideBySide:
    columns: list[PlanColumn]
    distance: str  # how far apart the plans must be, in words
    on_top: int  # plans that have the top score
    varied: Page  # of (object, area today, area and actions in each plan), where the plans differ
    has_shared: bool
    has_bonuses: bool
    common: Page  # of (object, area today, area in all of the plans); with periods, of steps in words


def _trail(plan: PlayedPlan | None) -> list[Places]:
    """What tells it from other plans: where the objects are at the end of each period."""
    if plan is None or plan.roadmap is None:
        return [plan.places] if plan else []
    return [plan.roadmap.places(t) for t in range(len(plan.roadmap.periods))]


def _move_count(plan: PlayedPlan) -> int:
    """With periods, a matrix counts its steps, since actions alone may take every object where it goes."""
    if not plan.study.periods:
        return len(differences(plan.options.today, plan.places))
    return len(plan.movers if plan.study.kind == "selection" else plan.steps)


def _side_by_side(request: HttpRequest, unpacked: UnpackedRun, found: Alternatives) -> SideBySide:
    study, today = unpacked.content, unpacked.options.today
    played = [plan.played(unpacked.options) for plan in found.plans]
    plans, actions = [each.places for each in played], list(map(ways_there, played))
    columns = [
        PlanColumn(
            plan,
            is_tied="=" in place,
            moves=_move_count(own),
            is_current=_trail(own) == _trail(unpacked.played),
            shared=by.get(None, ""),
            bonuses=earned_bonuses(own),
        )
        for plan, place, own, by in zip(found.plans, found.places, played, actions, strict=True)
    ]
    differing = disputed(plans)
    if study.periods:
        differing |= {name for name in today if len({by.get(name) for by in actions}) > 1}
    varied = []
    for name, area in today.items():
        if name in differing:
            varied.append(
                (
                    name,
                    area,
                    [(ends[name], by.get(name, "")) for ends, by in zip(plans, actions, strict=True)],
                )
            )
    common: list[Any] = [(name, today[name], area) for name, area in common_moves(today, plans).items()]
    if study.periods:
        common = [step_words(study, step) for step in found.common_steps]
    return SideBySide(
        columns=columns,
        distance=found.distance(unpacked.content),
        on_top=sum(plan.value == found.plans[0].value for plan in found.plans),
        varied=paged(request, varied, ROWS),
        has_shared=any(column.shared for column in columns),
        has_bonuses=any(column.bonuses for column in columns),
        common=paged(request, common, ROWS, "common"),
    )


@exploring("explore/alternatives.html")
def alternatives(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    top = next((count for count in COUNTS if str(count) == request.GET.get("top")), 5)
    form = DifferForm(request.GET)
    differ = form.cleaned_data["differ"] if form.is_valid() else None
    question = WhatElse(top, differ or 1)
    panel = Panel.of(run, question)
    table = _side_by_side(request, unpacked, panel.found) if panel.found and panel.found.plans else None
    return {"form": form, "counts": COUNTS, "asked": question, "panel": panel, "table": table}
