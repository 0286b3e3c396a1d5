"""Starting a panel, changing its settings, and deleting it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Scenario
from matrixapp.services.panel import running
from matrixapp.services.panel.progress import Questionnaire
from matrixapp.services.store.panel import SETTINGS, panel_of
from matrixapp.study.errors import StudyError
from matrixapp.views.panel.forms import SettingsForm
from matrixapp.views.workspace import UNDOABLE, alone, confirm, open_scenario, page


def edit_settings(request: HttpRequest, scenario: Scenario) -> HttpResponse:
    """For a study with no panel, this starts one."""
    stored = panel_of(scenario.study)
    panel = stored or running.suggested_panel(scenario.study)
    initial = {name: getattr(panel, name) for name in SETTINGS}
    form = SettingsForm(request.POST if request.method == "POST" else None, scenario.study, stored, **initial)
    if form.is_valid():
        try:
            running.save_panel(study=scenario.study, fields=form.changes() if stored else form.cleaned_data)
            return redirect("panel", scenario.pk)
        except StudyError as error:
            form.add_error(None, str(error))
    questions = Questionnaire(panel)
    return page(
        request, scenario, "panel/settings.html", "panel", form=form, panel=panel, questions=questions
    )


@alone
def settings(request: HttpRequest, key: int) -> HttpResponse:
    return edit_settings(request, open_scenario(request, key))


def delete(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if panel_of(scenario.study) is None:
        return redirect("panel", key)
    if request.method == "POST":
        running.delete_panel(study=scenario.study)
        messages.success(request, "The panel is deleted.")
        return redirect("criteria", key)
    detail = "Its members and their answers go too, and their links end. A result that was applied stays."
    return confirm(request, scenario, "panel", "Delete the panel?", f"{detail} {UNDOABLE}")
