"""Handing out a member's questions, and bringing back their answers. Neither shows an earlier answer."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Panellist, Scenario
from matrixapp.services.panel.answers import import_answers
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.panel import settings_of
from matrixapp.sheets.comparisons.answers import read_answers
from matrixapp.sheets.comparisons.members import TableFile
from matrixapp.sheets.comparisons.questionnaire import questionnaire
from matrixapp.study import schema
from matrixapp.study.errors import StudyError
from matrixapp.study.wording.results import all_counted
from matrixapp.views.export.downloads import attachment
from matrixapp.views.fields import content_of
from matrixapp.views.panel.members import open_member
from matrixapp.views.workspace import page


def download_questions(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario, member = open_member(request, key, number)
    asked = schema.Panellist(member.name, member.compares, member.rates)
    try:
        workbook = questionnaire(load_study(scenario), settings_of(member.panel), asked)
    except StudyError as error:
        messages.error(request, str(error))
        return redirect("panel", key)
    return attachment(workbook, f"questions {member.name}", "xlsx")


def _posted_file(request: HttpRequest) -> TableFile:
    if upload := request.FILES.get("file"):
        return TableFile("", content_of(upload))
    if (pasted := request.POST.get("cells", "")).strip():
        return TableFile("", pasted.encode())
    raise StudyError("Choose a file, or paste its cells.")


def _import(request: HttpRequest, scenario: Scenario, member: Panellist) -> None:
    given, notes = read_answers(_posted_file(request), load_study(scenario), settings_of(member.panel))
    import_answers(member=member, given=given)
    counts = {"comparison": len(given.comparisons), "rating": sum(map(len, given.ratings.values()))}
    messages.success(request, f"Imported {all_counted(counts)} of {member.name}.")
    if notes:
        messages.warning(request, " ".join(notes))


def import_table(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario, member = open_member(request, key, number)
    faults: list[str] = []
    if request.method == "POST":
        try:
            _import(request, scenario, member)
            return redirect("panel", key)
        except StudyError as error:
            faults = error.faults
    context = {"member": member, "faults": faults, "pasted": request.POST.get("cells", "")}
    return page(request, scenario, "panel/tables/import.html", "panel", **context)
