"""The Django admin. A change that would leave its study invalid is rolled back, with the reason."""

import json
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db import IntegrityError, transaction
from django.db import models as db
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.text import capfirst

from matrixapp import models
from matrixapp.admin_panel import PANEL_ROWS, check_still_comparable, delete_panel_rows, save_panel_row
from matrixapp.services.history.authors import changed_meanwhile
from matrixapp.services.history.journal import note
from matrixapp.services.history.tables import TABLE_OF
from matrixapp.services.locks import lock
from matrixapp.services.period_list import delete_period, save_period
from matrixapp.services.store import bulk
from matrixapp.services.store.settling import settle
from matrixapp.services.studies import delete_study
from matrixapp.study.errors import StudyError
from matrixapp.study.posted_text import as_stored

SHOWN = 20  # rows that keep another from being deleted
MOST_INLINE = 100  # more rows of a kind are edited on their own pages
FAULT = "stratmatrix.fault"  # in a request's META
ONE_LINE: Any = {db.TextField: {"widget": admin.widgets.AdminTextInputWidget}}  # type: ignore[attr-defined]

# The rows that are edited on the page of the row that they are part of.
INLINES: dict[type[db.Model], tuple[type[db.Model], ...]] = {
    models.Move: (models.Use, models.Phase, models.MoveStart),
    models.Phase: (models.PhaseUse,),
    models.Object: (models.Drift, models.RatingDrift),
    models.Action: (
        models.ActionEffect,
        models.ActionRate,
        models.ActionUse,
        models.ActionTaker,
        models.ActionStart,
    ),
    models.Bonus: (models.BonusArea,),
    models.Limit: (models.LimitBound,),
}
OF_PERIODS = {
    models.Phase,
    models.MoveStart,
    models.Drift,
    models.RatingDrift,
    models.ActionStart,
    models.LimitBound,
}

# The way from each model to its study.
PATHS = {
    model: table.owner.replace("__", ".") for model, table in TABLE_OF.items() if model is not models.Study
}


def study_of(row: Any) -> models.Study:
    return row if isinstance(row, models.Study) else attrgetter(PATHS[type(row)])(row)


def _check_one_study(rows: Sequence[Any]) -> None:
    """The first row must also stay in the study that it is stored in."""
    links = (getattr(row, name, None) for row in rows for name in _links(type(row)))
    stored = [] if rows[0]._state.adding else type(rows[0]).objects.filter(pk=rows[0].pk)
    if len({study_of(each).pk for each in (*links, *stored) if type(each) in TABLE_OF}) > 1:
        raise StudyError("Everything chosen here must belong to the row's own study.")


def _save(row: Any, save_parts: Callable[[], None] = lambda: None) -> None:
    """As one change in the study's History. A new study has none yet."""
    if row._state.adding and isinstance(row, models.Study):
        row.save()
    with lock(study_of(row).pk):
        if isinstance(row, models.Period):
            save_period(row)
        elif type(row) in PANEL_ROWS:
            save_panel_row(row)
        else:
            row.save()
        if isinstance(row, models.Criterion):
            check_still_comparable(row)
        save_parts()
        settle(study=models.Study.objects.get(pk=study_of(row).pk))


def _text(value: Any) -> str:
    """The same for a field's stored value and for what its box sends back untouched."""
    value = value.replace(microsecond=0) if isinstance(value, datetime) else value
    return "" if value is None else str(getattr(value, "pk", value))


class PartForm(forms.ModelForm):
    """Only the fields that this user changed count. One that someone else changed too comes back once."""

    seen = forms.JSONField(widget=forms.HiddenInput, required=False)
    fault = ""  # why the same input could not be saved a moment ago

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.stored = {name: _text(value) for name, value in self.initial.items()}
        self.initial["seen"] = self.stored

    def clean(self) -> None:
        super().clean()
        row, seen = self.instance, self.cleaned_data.pop("seen", None)
        seen = self.stored | seen if isinstance(seen, dict) else self.stored
        for name in self.stored.keys() & self.cleaned_data.keys() if row.pk else ():
            stored, was = self.stored[name], str(seen[name])
            given = as_stored(_text(self.cleaned_data[name]), was, stored)
            if given in (was, stored):
                self.cleaned_data[name] = getattr(row, name)
            elif was != stored:
                self.add_error(name, changed_meanwhile(study_of(row).pk, row, name, stored))
                seen[name] = stored
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data[self.add_prefix("seen")] = json.dumps(seen)
        if self.fault:
            self.add_error(None, self.fault)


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
    sentences += ["Members' links do not work again."] * (models.Panellist in doomed)
    sentences += ["Objects are scored again, and may change area."] * (models.Rating in doomed)
    return " ".join(sentences)


def _links(model: type[db.Model]) -> list[str]:
    return [field.name for field in model._meta.concrete_fields if field.is_relation]


def _inline(model: type[db.Model]) -> Any:
    options = {
        "model": model,
        "form": PartForm,
        "extra": 1,
        "raw_id_fields": _links(model),
        "formfield_overrides": ONE_LINE,
        "show_change_link": model in INLINES,
    }
    return type(f"{model.__name__}Inline", (admin.TabularInline,), options)


def _suits(part: type[db.Model], row: Any) -> bool:
    """Whether to show these parts of a stored row on its page."""
    if part in OF_PERIODS and not study_of(row).periods.exists():
        return False
    owner = next(name for name in _links(part) if part._meta.get_field(name).related_model is type(row))
    return part._default_manager.filter(**{owner: row}).count() <= MOST_INLINE


class PartAdmin(admin.ModelAdmin):
    form = PartForm
    formfield_overrides = ONE_LINE

    def has_add_permission(self, request: HttpRequest) -> bool:
        """A member comes with a link, which only the study's own page can show."""
        return self.model not in PANEL_ROWS and super().has_add_permission(request)

    def get_inlines(self, request: HttpRequest, obj: Any) -> list[Any]:
        parts = INLINES.get(self.model, ())
        return [_inline(part) for part in parts if (_suits(part, obj) if obj else part not in OF_PERIODS)]

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, *args, **kwargs)  # a new class each time
        form.fault = request.META.get(FAULT, "")
        return form

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        """A row and its inlines are judged together, by saving. A fault then shows beside the same input."""
        try:
            return super().changeform_view(request, *args, **kwargs)
        except StudyError as error:
            request.META[FAULT] = str(error)
        except IntegrityError:
            request.META[FAULT] = "Two rows would be about the same thing. Save one change at a time."
        return super().changeform_view(request, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        """It waits for `save_related`, to be one change with its inlines."""

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        obj = form.instance
        parts = [each.instance for formset in formsets for each in formset if each.has_changed()]
        _check_one_study([obj, *parts])
        _save(obj, partial(super().save_related, request, form, formsets, change))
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
                keys = [key for _, key in pairs]
                for period in study.periods.filter(pk__in=keys) if self.model is models.Period else ():
                    delete_period(study, period)
                if self.model in PANEL_ROWS:
                    delete_panel_rows(self.model, study, keys)
                bulk.delete_with_dependants(self.model, keys)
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
            return HttpResponseRedirect(request.path)

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return self._guarded(super().delete_view, request, *args, **kwargs)

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return self._guarded(super().changelist_view, request, *args, **kwargs)


PARTS: list[type[db.Model]] = [
    model for model, table in TABLE_OF.items() if model is not models.Placement and not table.is_secret
]
for model in PARTS:
    names = [
        field.name
        for field in model._meta.concrete_fields
        if not field.primary_key and field.name != "sort_key"
    ]
    links = _links(model)
    admin.site.register(
        model,
        PartAdmin,
        raw_id_fields=links,  # a drop-down of 100,000 objects would not load
        readonly_fields=PANEL_ROWS.get(model, []),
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
