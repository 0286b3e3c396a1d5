"""The Django admin. A change that would leave its study invalid is rolled back, with the reason."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db import models as db
from django.db import transaction
from django.http import HttpRequest, HttpResponse

from matrixapp import models
from matrixapp.services.repairs import settle
from matrixapp.study.errors import StudyError

admin.site.site_header = admin.site.site_title = "Stratmatrix administration"

# The way from each model to its study.
PATHS: dict[type[db.Model], str] = {
    models.Scenario: "study",
    models.Axis: "study",
    models.Band: "axis.study",
    models.Area: "study",
    models.Cell: "area.study",
    models.AreaRank: "scenario.study",
    models.Object: "study",
    models.Move: "object.study",
    models.DefaultCost: "study",
    models.Criterion: "axis.study",
    models.Rating: "object.study",
    models.Indicator: "study",
    models.Figure: "object.study",
    models.Word: "study",
    models.Resource: "study",
    models.Use: "resource.study",
    models.Remark: "study",
    models.Limit: "scenario.study",
    models.LimitFilter: "limit.scenario.study",
    models.Rule: "scenario.study",
    models.RuleArea: "rule.scenario.study",
}


def study_of(row: Any) -> models.Study:
    return row if isinstance(row, models.Study) else attrgetter(PATHS[type(row)])(row)


class PartForm(forms.ModelForm):
    def _post_clean(self) -> None:
        """Try the change in a transaction that is rolled back, so that a fault shows beside the input."""
        super()._post_clean()  # type: ignore[misc]
        row, adding = self.instance, self.instance._state.adding
        if self.errors:
            return
        owners = {
            study_of(value).pk
            for value in self.cleaned_data.values()
            if type(value) in (*PATHS, models.Study)
        }
        if not adding and owners:
            owners.add(study_of(type(row).objects.get(pk=row.pk)).pk)
        if len(owners) > 1:
            self.add_error(None, "Everything chosen here must belong to the row's own study.")
            return
        with transaction.atomic():
            try:
                row.save()
                settle(study=models.Study.objects.get(pk=study_of(row).pk))
            except StudyError as error:
                self.add_error(None, str(error))
            transaction.set_rollback(True)
        if adding:
            row.pk, row._state.adding = None, True


class PartAdmin(admin.ModelAdmin):
    form = PartForm
    formfield_overrides = {db.TextField: {"widget": admin.widgets.AdminTextInputWidget}}  # type: ignore[attr-defined]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        settle(study=study_of(obj))

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        self.delete_queryset(request, type(obj).objects.filter(pk=obj.pk))

    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        keys = {study_of(row).pk for row in queryset}
        queryset.delete()
        for study in models.Study.objects.filter(pk__in=keys):
            settle(study=study)

    def _guarded(
        self, view: Callable[..., HttpResponse], request: HttpRequest, *args: Any, **kwargs: Any
    ) -> Any:
        if request.method != "POST":
            return view(request, *args, **kwargs)
        try:
            with transaction.atomic():
                return view(request, *args, **kwargs)
        except StudyError as error:
            self.message_user(request, f"Nothing was deleted. {error}", messages.ERROR)
            return HttpResponse(status=302, headers={"Location": request.path})

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return self._guarded(super().delete_view, request, *args, **kwargs)

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return self._guarded(super().changelist_view, request, *args, **kwargs)


PARTS: list[type[db.Model]] = [models.Study, *PATHS]
for model in PARTS:
    names = [field.name for field in model._meta.concrete_fields if not field.primary_key]
    links = [field.name for field in model._meta.concrete_fields if field.is_relation]
    admin.site.register(
        model,
        PartAdmin,
        raw_id_fields=links,  # a drop-down of 100,000 objects would not load
        list_select_related=links,
        list_display=["__str__", *[name for name in names if name != "name"][:5]],
        search_fields=["name"] * ("name" in names),
    )


@admin.register(models.Run)
class RunAdmin(admin.ModelAdmin):
    """A run is a record: it can be read and deleted, but not made or changed."""

    list_display = ["__str__", "scenario", "author", "state", "created", "accepted"]
    list_select_related = ["scenario__study", "author"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).defer("study_file", "result")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


admin.site.register(models.Member, list_display=["study", "user", "role"], raw_id_fields=["study", "user"])
