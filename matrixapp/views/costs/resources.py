"""Adding, changing and deleting a resource."""

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from matrixapp.models import Resource
from matrixapp.services import studies
from matrixapp.services.history.authors import deleted_meanwhile
from matrixapp.study.errors import quoted
from matrixapp.study.format.sizes import LONGEST_NAME
from matrixapp.study.schema import MEASURES
from matrixapp.study.wording.results import counted
from matrixapp.views.fields import SharedForm
from matrixapp.views.workspace import UNDOABLE, alone, confirm, open_scenario, page


class ResourceForm(SharedForm):
    name = forms.CharField(
        max_length=LONGEST_NAME,
        help_text="Something that a plan uses besides money, such as Staff or Floor space.",
    )
    unit = forms.CharField(required=False, max_length=LONGEST_NAME, help_text="Such as hours or m².")

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if name in MEASURES:
            raise forms.ValidationError(f"{quoted(name)} is built in. Choose another name.")
        if self.study.resources.filter(name=name).exclude(pk=self.row.pk if self.row else 0).exists():
            raise forms.ValidationError(f"There is a resource called {quoted(name)} already.")
        return name


@alone
def edit_resource(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    scenario = open_scenario(request, key)
    resource = scenario.study.resources.filter(pk=number or 0).first()
    form = ResourceForm(request.POST or None, scenario.study, resource)
    is_gone = bool(number) and resource is None
    if is_gone and "name" not in request.POST:
        raise Http404
    if is_gone and "anew" not in request.POST:
        form.add_error(None, deleted_meanwhile(scenario.study_id, Resource, number or 0))
    if form.is_valid():
        given = {**form.initial, **form.changes()} if resource else form.cleaned_data
        resource = studies.save_resource(study=scenario.study, resource=resource, **given)
        if scenario.study.kind == "selection":
            return redirect("projects", key)
        return redirect(f"{reverse('moves', args=[key])}?sheet={resource.pk}")
    return page(
        request, scenario, "costs/resource.html", "moves", form=form, resource=resource, is_gone=is_gone
    )


def delete_resource(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    resource = get_object_or_404(scenario.study.resources, pk=number)
    if request.method != "POST":
        parts = {
            "amount": resource.uses.count() + resource.action_uses.count(),
            "limit": resource.limits.count(),
        }
        lost = " and ".join(counted(number, part) for part, number in parts.items() if number)
        detail = f"That deletes its {lost} too. {UNDOABLE}" if lost else "Nothing uses it."
        return confirm(request, scenario, "moves", f"Delete the resource {quoted(resource.name)}?", detail)
    studies.delete_resource(resource=resource)
    return redirect("moves", key)
