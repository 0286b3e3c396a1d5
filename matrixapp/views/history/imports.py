"""How a study's files were read."""

from itertools import groupby
from operator import attrgetter

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

from matrixapp.services.remarks import set_checked
from matrixapp.views.explore.frame import named
from matrixapp.views.workspace import open_scenario, page


def imports(request: HttpRequest, key: int) -> HttpResponse:
    """A POST marks the remark with that `text` as checked, or with `again` as still open."""
    scenario = open_scenario(request, key)
    remarks = list(scenario.study.remarks.all())
    if request.method == "POST":
        text = named(request.POST.get("text", ""), {each.text for each in remarks})
        set_checked(study=scenario.study, text=text, checked="again" not in request.POST)
        back = request.POST.get("next", "")
        is_local = back.startswith("/") and url_has_allowed_host_and_scheme(back, None)
        return redirect(back if is_local else request.path)
    files = [(source, list(own)) for source, own in groupby(remarks, attrgetter("source"))]
    tab = "journal" if scenario.study.kind == "efficiency" else "history"
    return page(request, scenario, "history/imports.html", tab, files=files[::-1])
