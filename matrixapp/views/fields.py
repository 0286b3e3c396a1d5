"""Fields that several forms use."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django import forms
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Model
from django.utils.functional import cached_property

from matrixapp.models import Study
from matrixapp.services.history.authors import changed_meanwhile
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number, editable
from matrixapp.study.numbers.numerals import typed
from matrixapp.study.posted_text import as_stored


class Form(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""


@dataclass(frozen=True)
class PostedText:
    """A field that comes back from a page. Someone else may have changed it since the page was drawn."""

    stored: str
    seen: str  # what was stored when the page was drawn
    typed: str

    @property
    def is_changed(self) -> bool:
        """By this user, and not just by the browser."""
        seen = as_stored(self.seen, self.stored)
        return as_stored(self.typed, seen) != seen

    @property
    def wanted(self) -> str:
        """An untouched field must not undo a newer text."""
        return as_stored(self.typed, self.stored) if self.is_changed else self.stored

    @property
    def clashes(self) -> bool:
        """Whether saving it would overwrite a text that this user has not seen."""
        return self.stored not in (as_stored(self.seen, self.stored), self.wanted)


class SharedForm(Form):
    """Edits the fields of a row. Only those that this user changed count.

    One that someone else changed too comes back once. `initial` gives the values that are not the row's.
    """

    def __init__(self, data: Any, study: Study, row: Model | None, **initial: Any) -> None:
        stored = {name: getattr(row, name) for name in self.base_fields if row and name not in initial}
        super().__init__(data, initial=stored | initial)
        self.study, self.row = study, row
        for field in self.fields.values():
            field.show_hidden_initial = True

    def _posted(self, name: str) -> PostedText:
        stored = self.fields[name].prepare_value(self.initial.get(name, ""))
        seen = self.data.get(self[name].html_initial_name, stored)
        return PostedText(stored, seen, self.data.get(name, ""))

    def _is_text(self, name: str) -> bool:
        return isinstance(self.fields[name], forms.CharField)

    @cached_property
    def changed_data(self) -> list[str]:
        def is_changed(name: str) -> bool:
            if self._is_text(name):
                return self._posted(name).is_changed
            return self[name]._has_changed()  # type: ignore[attr-defined]

        return list(filter(is_changed, self.fields))

    def changes(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.changed_data}

    def clean(self) -> None:
        self.data = self.data.copy()  # type: ignore[attr-defined]
        for name in filter(self._is_text, self.fields):
            if name in self.changed_data and name in self.cleaned_data:
                text = self._posted(name)
                if isinstance(self.cleaned_data[name], str):
                    self.cleaned_data[name] = as_stored(self.cleaned_data[name], text.stored)
                if self.row and text.clashes:
                    self.add_error(name, changed_meanwhile(self.study.pk, self.row, name, text.stored))
                    self.data[self[name].html_initial_name] = text.stored


class NumberField(forms.CharField):
    """An exact number, typed with a decimal point or comma."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "class": "number", "autocomplete": "off"})
    read: Callable[[str], Number] = staticmethod(typed)

    def prepare_value(self, value: Any) -> str:
        return value if isinstance(value, str) else editable(value)

    def clean(self, value: Any) -> Number | None:
        text = super().clean(value)
        try:
            return self.read(text) if text else None
        except StudyError as error:
            raise forms.ValidationError(str(error)) from None


def content_of(upload: UploadedFile) -> bytes:
    if (upload.size or 0) > settings.UPLOAD_LIMIT_BYTES:
        raise StudyError(f"The file is larger than {settings.UPLOAD_LIMIT_BYTES // 2**20} MB.")
    return upload.read()
