"""The report on a run, as a page to print or a file to keep."""

from functools import partial
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.templatetags.static import static
from django.urls import reverse

from matrixapp.jobs.aside import ask_aside
from matrixapp.reports.formats import CHARTS, FORMATS, tells_the_story, write_report
from matrixapp.reports.page import write_page
from matrixapp.services.runs.reports import report_of
from matrixapp.study.errors import StudyError
from matrixapp.views.export.downloads import attachment
from matrixapp.views.plan.runs import asked_run
from matrixapp.views.workspace import open_scenario

FILES = {"pptx": "Slides", "xlsx": "Spreadsheet", "png": "PNG", "svg": "SVG"}


def report(request: HttpRequest, key: int, ending: str = "") -> HttpResponse:
    """Of the `run` in the query, or else of the latest."""
    scenario = open_scenario(request, key)
    chart = request.GET.get("chart", CHARTS[0])
    if ending not in ("", *FORMATS) or chart not in CHARTS:
        raise Http404
    run = asked_run(request, scenario)
    try:
        ask = ask_aside if tells_the_story(ending, chart) else None
        content = report_of(scenario, run, request.GET.get("limit"), ask)
        if ending:
            title = f"{scenario.study.name[:48]} {'plan' if chart == CHARTS[0] else chart}"
            written = write_report(content, ending, chart, warn=partial(messages.error, request))
            return attachment(written, title, ending)
    except StudyError as error:
        messages.error(request, str(error))
        return redirect("plan", key)
    query = urlencode({"run": run and run.pk})
    links = [("← Back to the plan", reverse("run", args=[key, run.pk]) if run else "")]
    links += [(words, f"{reverse('report-file', args=[key, each])}?{query}") for each, words in FILES.items()]
    return HttpResponse(write_page(content, links, static("export/print.js")))
