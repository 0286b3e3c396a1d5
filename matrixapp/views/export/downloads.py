"""Downloads, and the round trip through GUSEK."""

import contextlib

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from matrixapp.services.runs.lifecycle import record_gusek_plan
from matrixapp.services.store.loading import load_study
from matrixapp.sheets.studies import SUFFIXES, export_study
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.presets import PRESETS
from matrixapp.study.model.exchange import MODEL_FORMATS, model_warnings
from matrixapp.views.fields import content_of
from matrixapp.views.workspace import open_scenario, page, user_of
from solver.exchange.labels import comment


def attachment(content: bytes, title: str, suffix: str) -> HttpResponse:
    """A download with a plain ASCII name, the only kind that GUSEK opens everywhere."""
    name = f"{slugify(comment(title))[:60] or 'study'}.{suffix}"
    headers = {"Content-Disposition": str(content_disposition_header(True, name))}
    return HttpResponse(content, content_type="application/octet-stream", headers=headers)


def download(request: HttpRequest, key: int, format: str) -> HttpResponse:
    """A download shows no message. So with `warn` in the query, a model with warnings gets a page first."""
    scenario = open_scenario(request, key)
    if format not in SUFFIXES:
        raise Http404
    try:
        study = load_study(scenario)
        if "warn" in request.GET and format in MODEL_FORMATS and (warnings := model_warnings(study)):
            return page(request, scenario, "export/model_file.html", "", format=format, warnings=warnings)
        return attachment(export_study(study, format), scenario.study.name, SUFFIXES[format])
    except StudyError as error:
        messages.error(request, f"{error} Export the study file instead.")
        return redirect("plan", key)


def blank_workbook(request: HttpRequest, template: str) -> HttpResponse:
    if template not in PRESETS:
        raise Http404
    content = PRESETS[template].study(f"{PRESETS[template].title} study")
    return attachment(export_study(content, "xlsx"), content.name, "xlsx")


def gusek(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    pasted, upload = request.POST.get("output", ""), request.FILES.get("file")
    faults = []
    if request.method == "POST":
        try:
            if not upload and not pasted.strip():
                raise StudyError("Paste GUSEK's output, or choose its .out file.")
            output = content_of(upload) if upload else pasted.encode()
            record_gusek_plan(scenario=scenario, author=user_of(request), output=output)
            return redirect("plan", key)
        except StudyError as error:
            faults = error.faults
    warnings = []
    with contextlib.suppress(StudyError):  # the download says why there is no model
        warnings = model_warnings(load_study(scenario))
    return page(request, scenario, "export/gusek.html", "", pasted=pasted, faults=faults, warnings=warnings)
