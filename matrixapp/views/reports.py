"""The report on a run, as a page to print or a file to keep."""

from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.templatetags.static import static
from django.urls import reverse

from matrixapp.models import Run, Scenario
from matrixapp.questions.asking import read_question
from matrixapp.questions.frontier import Curve, Frontier, WhatMoreBuys, curve_of
from matrixapp.reports.content import Report
from matrixapp.reports.page import write_page
from matrixapp.reports.selection import report_on
from matrixapp.reports.writing import CHARTS, FORMATS, write_report
from matrixapp.services.inquiries import read_inquiry
from matrixapp.services.own_plans import own_places
from matrixapp.services.readings import Reading, read_run
from matrixapp.study.compile import Compiled
from matrixapp.study.errors import StudyError
from matrixapp.views.exchange import attachment
from matrixapp.views.runs import latest_run, numbered_run
from matrixapp.views.workspace import open_scenario

FILES = {"pptx": "Slides", "xlsx": "Spreadsheet", "png": "PNG", "svg": "SVG"}


def _curve(scenario: Scenario, run: Run, reading: Reading, limit: str | None) -> Curve | None:
    """The frontier of `limit`, or else the first one, if it has been explored."""
    for inquiry in run.inquiries.filter(kind=WhatMoreBuys.__name__).defer("result").order_by("pk"):
        question, found = read_question(inquiry.question), read_inquiry(inquiry)
        if (
            isinstance(question, WhatMoreBuys)
            and isinstance(found, Frontier)
            and limit in (None, question.limit)
        ):
            own = own_places(scenario) if limit is not None and run.is_of(scenario) else {}
            plans = {"Today": {}, "The plan": reading.plan or {}} | ({"My plan": own} if own else {})
            return curve_of(Compiled(reading.content), question, found, plans)
    return None


def _report(scenario: Scenario, run: Run | None, limit: str | None) -> Report:
    reading = read_run(run) if run else None
    if run is None or reading is None or reading.result is None:
        raise StudyError("There is no plan to report on yet.")
    remarks = []
    if run.accepted:
        who = run.accepted_by.username if run.accepted_by else "a former user"
        day = f"{run.accepted.day} {run.accepted:%B %Y}"
        remarks += [f"Accepted by {who} on {day}" + (f": {run.note}" if run.note else ".")]
    if not run.is_of(scenario):
        remarks += ["The study has changed since this plan was made. The report shows it as it was then."]
    name = scenario.name if scenario.study.scenarios.count() > 1 else ""
    return report_on(
        reading.options,
        reading.result,
        run.created.date(),
        name,
        remarks,
        _curve(scenario, run, reading, limit),
    )


def report(request: HttpRequest, key: int, ending: str = "") -> HttpResponse:
    """Of the `run` in the query, or else of the latest."""
    scenario, number, chart = (
        open_scenario(request, key),
        request.GET.get("run", ""),
        request.GET.get("chart", CHARTS[0]),
    )
    if (
        ending not in ("", *FORMATS)
        or chart not in CHARTS
        or (number and not (number.isdecimal() and len(number) < 18))
    ):
        raise Http404
    run = numbered_run(scenario, int(number)) if number else latest_run(scenario)
    try:
        content = _report(scenario, run, request.GET.get("limit"))
        if ending:
            title = f"{scenario.study.name[:48]} {'plan' if chart == CHARTS[0] else chart}"
            return attachment(write_report(content, ending, chart), title, ending)
    except StudyError as error:
        messages.error(request, str(error))
        return redirect("plan", key)
    query = urlencode({"run": run and run.pk})
    links = [("← Back to the plan", reverse("run", args=[key, run.pk]) if run else "")]
    links += [(words, f"{reverse('report-file', args=[key, each])}?{query}") for each, words in FILES.items()]
    return HttpResponse(write_page(content, links, static("js/print.js")))
