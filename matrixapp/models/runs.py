"""A solve: the study as it was, and what came of it."""

from django.conf import settings
from django.db import models

from matrixapp.models.choices import Scenario


class Run(models.Model):
    """While it is active, `result` is the best plan so far. After that it never changes."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        INTERRUPTED = "interrupted"

    ACTIVE = (State.QUEUED, State.RUNNING)

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="runs")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    study_revision = models.PositiveBigIntegerField()
    scenario_revision = models.PositiveBigIntegerField()
    version = models.PositiveIntegerField(default=0)  # rises with each result stored
    time_limit = models.FloatField(default=0)  # seconds
    thorough = models.BooleanField(default=False)
    state = models.CharField(max_length=12, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    started = models.DateTimeField(null=True, blank=True)
    heartbeat = models.DateTimeField(null=True, blank=True)
    progress = models.TextField(blank=True)
    stop_requested = models.BooleanField(default=False)
    accepted = models.DateTimeField(null=True, blank=True)
    accepted_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    study_file = models.BinaryField()  # JSON, compressed with zlib
    result = models.BinaryField(null=True)  # likewise

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE

    def is_of(self, scenario: Scenario) -> bool:
        """Whether nothing has changed since this run froze the scenario."""
        return (self.study_revision, self.scenario_revision) == (scenario.study.revision, scenario.revision)
