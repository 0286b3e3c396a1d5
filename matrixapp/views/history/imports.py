"""How a study's files were read."""

from itertools import groupby
from operator import attrgetter

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.services.remarks import set_checked
from matrixapp.views.explore.frame import named
from matrixapp.views.history.changes import tab_of
from matrixapp.views.plan.runs import is_local
from matrixapp.views.workspace import open_scenario, page


def imports(request: HttpRequest, key: int) -> HttpResponse:
    """A POST marks the remark with that `text` as checked, or with `again` as still open."""
    scenario = open_scenario(request, key)
    remarks = list(scenario.study.remarks.all())
    if request.method == "POST":
        text = named(request.POST.get("text", ""), {each.text for each in remarks})
        set_checked(study=scenario.study, text=text, checked="again" not in request.POST)
        back = request.POST.get("next", "")
        return redirect(back if is_local(back) else request.path)
    files = [(source, list(own)) for source, own in groupby(remarks, attrgetter("source"))]
    return page(request, scenario, "history/imports.html", tab_of(scenario), files=files[::-1])
