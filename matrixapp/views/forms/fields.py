"""Fields that several forms use."""

from typing import Any

from django import forms
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile

from matrixapp.study.errors import StudyError
from matrixapp.study.numbers import Number, editable, typed


class Form(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""


class NumberField(forms.CharField):
    """An exact number, typed with a decimal point or comma."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "class": "number", "autocomplete": "off"})

    def prepare_value(self, value: Any) -> str:
        return value if isinstance(value, str) else editable(value)

    def clean(self, value: Any) -> Number | None:
        text = super().clean(value)
        try:
            return typed(text) if text else None
        except StudyError as error:
            raise forms.ValidationError(str(error)) from None


def content_of(upload: UploadedFile) -> bytes:
    if (upload.size or 0) > settings.UPLOAD_LIMIT_BYTES:
        raise StudyError(f"The file is larger than {settings.UPLOAD_LIMIT_BYTES // 2**20} MB.")
    return upload.read()
