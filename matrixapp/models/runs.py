"""A solve: the study as it was, and what came of it."""

from django.conf import settings
from django.db import models

from matrixapp.models.choices import Scenario


class Run(models.Model):
    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="runs")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    study_revision = models.PositiveBigIntegerField()
    scenario_revision = models.PositiveBigIntegerField()
    study_file = models.BinaryField()  # JSON, compressed with zlib
    result = models.BinaryField(null=True)  # likewise
    accepted = models.DateTimeField(null=True, blank=True)
    accepted_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def is_of(self, scenario: Scenario) -> bool:
        """Whether nothing has changed since this run froze the scenario."""
        return (self.study_revision, self.scenario_revision) == (scenario.study.revision, scenario.revision)
