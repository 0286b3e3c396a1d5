"""Searches: a run solves the study as it was, and an inquiry answers a question."""

from django.conf import settings
from django.db import models

from matrixapp.models.choices import Scenario
from matrixapp.models.facts import Study


class Job(models.Model):
    """Work for the background. While it is active, `result` is the best so far; then it is frozen."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        INTERRUPTED = "interrupted"

    ACTIVE = (State.QUEUED, State.RUNNING)

    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    version = models.PositiveIntegerField(default=0)  # rises with each result stored
    time_limit = models.FloatField(default=0)  # seconds
    state = models.CharField(max_length=12, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    started = models.DateTimeField(null=True, blank=True)
    heartbeat = models.DateTimeField(null=True, blank=True)
    progress = models.TextField(blank=True)
    stop_requested = models.BooleanField(default=False)
    result = models.BinaryField(null=True)  # JSON, compressed with zlib

    class Meta:
        abstract = True

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE


class Run(Job):
    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="runs")
    study_revision = models.PositiveBigIntegerField()
    scenario_revision = models.PositiveBigIntegerField()
    changes = models.JSONField(default=list, blank=True)  # since the run before, as sentences
    thorough = models.BooleanField(default=False)
    accepted = models.DateTimeField(null=True, blank=True)
    accepted_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    note = models.TextField(blank=True)  # written on accepting
    study_file = models.BinaryField()  # like the result

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def is_of(self, scenario: Scenario) -> bool:
        """Whether nothing has changed since this run froze the scenario."""
        return (self.study_revision, self.scenario_revision) == (scenario.study.revision, scenario.revision)


class Inquiry(Job):
    """About a run, or else about a copy of the study's figures at a revision.

    Its result can be worked out again at any time, so it is kept only while it is of use.
    """

    study = models.ForeignKey(Study, models.CASCADE, related_name="inquiries")
    run = models.ForeignKey(Run, models.CASCADE, null=True, related_name="inquiries")
    revision = models.PositiveBigIntegerField(default=0)
    study_file = models.BinaryField(null=True)
    kind = models.CharField(max_length=30)
    question = models.TextField()  # JSON

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "inquiries"

    def __str__(self) -> str:
        return f"Inquiry {self.pk}"
