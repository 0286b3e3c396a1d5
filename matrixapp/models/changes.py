"""What each change did to a study, in a form that can be taken back."""

from django.conf import settings
from django.db import models

from matrixapp.models.facts import Study


class Change(models.Model):
    """All that one save did. The journal's entries say it in words."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="changes")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    of_facts = models.BooleanField()  # else it changed only what scenarios choose
    delta = models.BinaryField()  # see services/history/deltas.py

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Change {self.pk}"
