"""One member of the panel: their name and task, typing their answers, and removing them."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from matrixapp.models import Panellist, Scenario
from matrixapp.services.panel import running
from matrixapp.services.panel.sitting import Sitting
from matrixapp.study.errors import StudyError, quoted
from matrixapp.views.panel.answering import Answering
from matrixapp.views.panel.forms import MemberForm, task_of, tasks_in
from matrixapp.views.workspace import UNDOABLE, alone, confirm, open_scenario, page


def open_member(request: HttpRequest, key: int, number: int) -> tuple[Scenario, Panellist]:
    scenario = open_scenario(request, key)
    members = Panellist.objects.filter(panel__study=scenario.study).select_related("panel__study")
    return scenario, get_object_or_404(members, pk=number)


@alone
def member(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario, stored = open_member(request, key, number)
    task = task_of(stored.compares, stored.rates)
    form = MemberForm(request.POST if request.method == "POST" else None, scenario.study, stored, task=task)
    if form.is_valid():
        try:
            wanted = {**form.initial, **form.changes()}
            running.change_member(member=stored, name=wanted["name"], **tasks_in(wanted["task"]))
            return redirect("panel", key)
        except StudyError as error:
            form.add_error(None, str(error))
    return page(request, scenario, "panel/member.html", "panel", form=form, member=stored)


def remove(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario, stored = open_member(request, key, number)
    if request.method == "POST":
        running.remove_member(member=stored)
        messages.success(request, f"{stored.name} is no longer on the panel.")
        return redirect("panel", key)
    detail = f"Their answers go too, and their link ends. {UNDOABLE}"
    return confirm(request, scenario, "panel", f"Delete {quoted(stored.name)} from the panel?", detail)


def type_answers(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario, stored = open_member(request, key, number)
    draw = partial(page, request, scenario, tab="panel", frame="workspace.html")
    return Answering(request, Sitting(stored), draw).respond()
