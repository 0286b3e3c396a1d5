"""Fields that several forms use."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers import Number, editable
from matrixapp.study.numerals import typed


class Form(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""


class SharedForm(Form):
    """Only the fields that this user changed count. One that someone else changed too comes back once."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.show_hidden_initial = True

    def clean(self) -> None:
        self.data = self.data.copy()  # type: ignore[attr-defined]
        for name in self.changed_data:
            field, stored, seen = (
                self.fields[name],
                self.initial[name],
                self.data.get(self[name].html_initial_name),
            )
            texts = [" ".join(str(each).split()) for each in (stored, seen, self.cleaned_data.get(name))]
            if seen is not None and isinstance(field, forms.CharField) and texts[0] not in texts[1:]:
                self.add_error(
                    name, f"Someone has just changed this to {quoted(stored)}. Save again to use yours."
                )
                self.data[self[name].html_initial_name] = stored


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
