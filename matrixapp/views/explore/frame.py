"""What the Explore pages share: each asks about one plan, and the study as it was then."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse

from matrixapp.models import Run, Scenario
from matrixapp.services.remarks import standing_doubts
from matrixapp.services.runs.unpacked import UnpackedRun, unpack_run
from matrixapp.study.wording.timing import period_word
from matrixapp.views.plan.runs import asked_run, latest_run
from matrixapp.views.workspace import open_scenario, page

ROWS = 40

Context = dict[str, Any]
ContextOf = Callable[[HttpRequest, Scenario, Run, UnpackedRun], Context]
View = Callable[[HttpRequest, int], HttpResponse]


def _can_be_asked(unpacked: UnpackedRun, *, needs_plan: bool) -> bool:
    if unpacked.options.are_too_many:  # an earlier release may have solved it all the same
        return False
    return unpacked.plan is not None or not needs_plan


def exploring(template: str, *, needs_plan: bool = True) -> Callable[[ContextOf], View]:
    """Turns a function that gives a page's context into the view, which first sees to there being a run."""

    def decorate(context_of: ContextOf) -> View:
        @wraps(context_of)
        def view(request: HttpRequest, key: int) -> HttpResponse:
            scenario = open_scenario(request, key)
            run = asked_run(request, scenario)
            earlier = run if request.GET.get("run") and run != latest_run(scenario) else None
            current = run is not None and not earlier and run.is_of(scenario)
            if run is None or run.is_active or not _can_be_asked(unpack_run(run), needs_plan=needs_plan):
                return page(request, scenario, "explore/waiting.html", "explore", run=run, current=current)
            unpacked = unpack_run(run)
            return page(
                request,
                scenario,
                template,
                "explore",
                run=run,
                current=current,
                earlier=earlier,
                content=unpacked.content,
                noun=unpacked.content.noun,
                result=unpacked.result,
                period_word=period_word(unpacked.content.period_names()),
                currency=unpacked.content.currency,
                doubts=standing_doubts(scenario.study),
                **context_of(request, scenario, run, unpacked),
            )

        return view

    return decorate


def named(text: str, known: Collection[str | None]) -> str:
    """The name that a form meant: it sends each line break as CR LF."""
    return text if text in known else text.replace("\r\n", "\n")
