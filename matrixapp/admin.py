"""The Django admin. A change that would leave its study invalid is rolled back, with the reason."""

import json
from collections.abc import Callable
from datetime import datetime
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db import models as db
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils.text import capfirst

from matrixapp import models
from matrixapp.services.history.authors import changed_meanwhile
from matrixapp.services.history.journal import note
from matrixapp.services.history.tables import TABLE_OF
from matrixapp.services.locks import lock
from matrixapp.services.store import bulk
from matrixapp.services.store.settling import settle
from matrixapp.services.studies import delete_study
from matrixapp.study.errors import StudyError
from matrixapp.study.posted_text import as_stored

SHOWN = 20  # rows that keep another from being deleted

# The way from each model to its study.
PATHS = {
    model: table.owner.replace("__", ".") for model, table in TABLE_OF.items() if model is not models.Study
}


def study_of(row: Any) -> models.Study:
    return row if isinstance(row, models.Study) else attrgetter(PATHS[type(row)])(row)


def _save(row: Any) -> None:
    """As one change in the study's History. A new study has none yet."""
    if row._state.adding and isinstance(row, models.Study):
        row.save()
    with lock(study_of(row).pk):
        row.save()
        settle(study=models.Study.objects.get(pk=study_of(row).pk))


def _text(value: Any) -> str:
    """The same for a field's stored value and for what its box sends back untouched."""
    value = value.replace(microsecond=0) if isinstance(value, datetime) else value
    return "" if value is None else str(getattr(value, "pk", value))


class PartForm(forms.ModelForm):
    """Only the fields that this user changed count. One that someone else changed too comes back once."""

    seen = forms.JSONField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.stored = {name: _text(value) for name, value in self.initial.items()}
        self.initial["seen"] = self.stored

    def clean(self) -> None:
        super().clean()
        row, seen = self.instance, self.cleaned_data.pop("seen", None)
        seen = self.stored | seen if isinstance(seen, dict) else self.stored
        for name in list(self.cleaned_data) if row.pk else ():
            stored, was = self.stored[name], str(seen[name])
            given = as_stored(_text(self.cleaned_data[name]), was, stored)
            if given in (was, stored):
                self.cleaned_data[name] = getattr(row, name)
            elif was != stored:
                self.add_error(name, changed_meanwhile(study_of(row).pk, row, name, stored))
                seen[name] = stored
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["seen"] = json.dumps(seen)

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
                _save(row)
            except StudyError as error:
                self.add_error(None, str(error))
            transaction.set_rollback(True)
        if adding:
            row.pk, row._state.adding = None, True


def _titled(row: db.Model) -> str:
    return f"{capfirst(str(row._meta.verbose_name))}: {row}"


def _holding(doomed: dict[type[db.Model], set[int]]) -> list[str]:
    """Some of the rows that stay, and that cannot do without one of those that would go."""
    found = []
    for model, keys in doomed.items():
        for field in bulk.references_to(model, db.RESTRICT):
            rows = field.model._default_manager
            using = set(rows.filter(**{f"{field.name}__in": keys}).values_list("pk", flat=True))
            staying = sorted(using - doomed.get(field.model, set()))[:SHOWN]
            found += [_titled(row) for row in rows.filter(pk__in=staying)]
    return found


def _afterwards(doomed: dict[type[db.Model], set[int]]) -> str:
    if models.Study in doomed:
        return "This is for good, History and all. To keep a study restorable, fill in its Deleted instead."
    sentences = ["The study's History can undo this."]
    sentences += ["Runs do not come back."] * (models.Run in doomed)
    sentences += ["Objects are scored again, and may change area."] * (models.Rating in doomed)
    return " ".join(sentences)


class PartAdmin(admin.ModelAdmin):
    form = PartForm
    formfield_overrides = {db.TextField: {"widget": admin.widgets.AdminTextInputWidget}}  # type: ignore[attr-defined]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        _save(obj)
        if untracked := [name for name in form.changed_data if name in TABLE_OF[type(obj)].untracked]:
            note(
                study_of(obj),
                "Administration",
                *(f"{name.capitalize()}: {getattr(obj, name) or 'no'}" for name in untracked),
            )

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """What goes with the rows, as counts. Django's own list loads and links every one of them."""
        keys = {row.pk for row in objs}
        doomed = {self.model: keys} | bulk.dependants(self.model, keys)
        counts = {model._meta.verbose_name_plural: len(rows) for model, rows in doomed.items()}
        registered = [model for model in doomed if self.admin_site.is_registered(model)]
        refused = [
            m for m in registered if not self.admin_site.get_model_admin(m).has_delete_permission(request)
        ]
        listed = [*map(_titled, objs[:SHOWN]), _afterwards(doomed)]
        return listed, counts, {model._meta.verbose_name for model in refused}, _holding(doomed)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        self.delete_queryset(request, type(obj).objects.filter(pk=obj.pk))

    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        rows = queryset.order_by().values_list(TABLE_OF[self.model].owner, "pk")
        for owner, pairs in groupby(sorted(rows), itemgetter(0)):
            study = models.Study.objects.get(pk=owner)
            if self.model is models.Study:
                delete_study(study=study)
                continue
            with lock(owner):
                bulk.delete_with_dependants(self.model, [key for _, key in pairs])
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


PARTS: list[type[db.Model]] = [model for model in TABLE_OF if model is not models.Placement]
for model in PARTS:
    names = [
        field.name
        for field in model._meta.concrete_fields
        if not field.primary_key and field.name != "sort_key"
    ]
    links = [field.name for field in model._meta.concrete_fields if field.is_relation]
    admin.site.register(
        model,
        PartAdmin,
        raw_id_fields=links,  # a drop-down of 100,000 objects would not load
        list_select_related=links,
        list_display=["__str__", *[name for name in names if name != "name"][:5]],
        search_fields=["name"] * ("name" in names),
    )


class RecordAdmin(admin.ModelAdmin):
    """A record can be read and deleted, but not made or changed."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(models.Run)
class RunAdmin(RecordAdmin):
    list_display = ["__str__", "scenario", "author", "state", "created", "accepted"]
    list_select_related = ["scenario__study", "author"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).defer("study_file", "result")


admin.site.register(models.Member, list_display=["study", "user", "role"], raw_id_fields=["study", "user"])


@admin.register(models.Comment)
class CommentAdmin(RecordAdmin):
    list_display = ["__str__", "study", "about", "object_name", "text", "author", "created", "settled"]
    list_select_related = ["study", "author"]
    search_fields = ["text", "object_name"]
    exclude = ["scenario_key", "object_key", "area_key", "run_key"]


@admin.register(models.Review)
class ReviewAdmin(RecordAdmin):
    list_display = ["__str__", "run", "author", "updated", "follow_up"]
    list_select_related = ["run", "author", "follow_up"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).defer("run__study_file", "run__result")


@admin.register(models.SlideTemplate)
class SlideTemplateAdmin(RecordAdmin):
    list_display = ["name", "study", "created"]
    list_select_related = ["study"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).defer("content")
