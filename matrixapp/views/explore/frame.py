"""What the Explore pages share: each asks about the latest plan, once that is up to date."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse

from matrixapp.models import Run, Scenario
from matrixapp.services.remarks import standing_doubts
from matrixapp.services.runs.unpacked import UnpackedRun, unpack_run
from matrixapp.views.plan.runs import latest_run
from matrixapp.views.workspace import open_scenario, page

ROWS = 40

Context = dict[str, Any]
ContextOf = Callable[[HttpRequest, Scenario, Run, UnpackedRun], Context]
View = Callable[[HttpRequest, int], HttpResponse]


def exploring(template: str, *, needs_plan: bool = True) -> Callable[[ContextOf], View]:
    """Turns a function that gives a page's context into the view, which first sees to there being a run."""

    def decorate(context_of: ContextOf) -> View:
        @wraps(context_of)
        def view(request: HttpRequest, key: int) -> HttpResponse:
            scenario = open_scenario(request, key)
            run = latest_run(scenario)
            current = run is not None and run.is_of(scenario)
            if run is None or not current or run.is_active or (needs_plan and unpack_run(run).plan is None):
                return page(request, scenario, "explore/waiting.html", "explore", run=run, current=current)
            unpacked = unpack_run(run)
            return page(
                request,
                scenario,
                template,
                "explore",
                run=run,
                result=unpacked.result,
                currency=unpacked.content.currency,
                doubts=standing_doubts(scenario.study),
                **context_of(request, scenario, run, unpacked),
            )

        return view

    return decorate


def named(text: str, known: Collection[str | None]) -> str:
    """The name that a form meant: it sends each line break as CR LF."""
    return text if text in known else text.replace("\r\n", "\n")
