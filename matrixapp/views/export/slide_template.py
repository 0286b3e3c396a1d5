"""Choosing the PowerPoint template of a study's slides."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Study
from matrixapp.services import slide_templates
from matrixapp.study.errors import StudyError, quoted
from matrixapp.views.fields import content_of
from matrixapp.views.workspace import confirm, open_scenario, page, user_of

OFFERED = 10  # templates of other studies


def _given(request: HttpRequest, study: Study) -> tuple[str, bytes]:
    """The name and content of the uploaded file, or of the other study's template that was picked."""
    if picked := request.POST.get("other", ""):
        others = slide_templates.templates_elsewhere(user_of(request), study)
        if (other := next((each for each in others if str(each.pk) == picked), None)) is None:
            raise StudyError("That study no longer has that template.")
        return other.name, bytes(other.content)
    if (upload := request.FILES.get("file")) is None:
        raise StudyError("Choose a PowerPoint file first.")
    return upload.name or "Template", content_of(upload)


def slide_template(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study, faults = scenario.study, []
    if request.method == "POST":
        try:
            name, content = _given(request, study)
            slide_templates.set_template(study=study, name=name, content=content)
        except StudyError as error:
            faults = error.faults
        else:
            messages.success(request, f"The slides now come in {quoted(name)}.")
            return redirect("slide-template", key)
    return page(
        request,
        scenario,
        "export/slide_template.html",
        "",
        current=study.slide_templates.defer("content").first(),
        others=slide_templates.templates_elsewhere(user_of(request), study)[:OFFERED],
        faults=faults,
    )


def remove_template(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if request.method != "POST":
        detail = "The slides go back to the plain design. You can upload the file again."
        return confirm(request, scenario, "slide-template", "Delete the slide template?", detail)
    slide_templates.remove_template(study=scenario.study)
    return redirect("slide-template", key)
