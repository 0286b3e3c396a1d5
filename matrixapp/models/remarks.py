"""The account of a study's imports."""

from django.db import models

from matrixapp.models.facts import Study
from matrixapp.models.fields import IN_ORDER, Listed


class Remark(Listed):
    """One sentence: what an import understood, what it left out, or what deserves a look."""

    class Kind(models.TextChoices):
        READ = "read", "Understood"
        LEFT_OUT = "left-out", "Left out"
        EDITED = "edited", "Changed in the preview"
        CHECK = "check", "To check"
        CHECKED = "checked", "Checked"

    study = models.ForeignKey(Study, models.CASCADE, related_name="remarks")
    text = models.TextField()
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.READ)
    source = models.TextField(blank=True, help_text="The file's name.")

    class Meta:
        verbose_name = "remark of an import"
        verbose_name_plural = "remarks of imports"
        ordering = IN_ORDER

    def __str__(self) -> str:
        return self.text
