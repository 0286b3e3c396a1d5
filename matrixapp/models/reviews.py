"""What happened in a period of an accepted roadmap."""

from django.conf import settings
from django.db import models

from matrixapp.models.facts import Study
from matrixapp.models.runs import Run


class Review(models.Model):
    """It speaks in the names of its run, which never change. Like a comment, it is no part of History."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="reviews")
    period = models.TextField()
    actuals = models.TextField()  # JSON
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    updated = models.DateTimeField(auto_now=True)
    follow_up = models.ForeignKey(Study, models.SET_NULL, null=True, blank=True, related_name="follows")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["run", "period"], name="review_once")]

    def __str__(self) -> str:
        return f"Review of {self.period}"
