"""Who may do what, and who did."""

from django.conf import settings
from django.db import models

from matrixapp.models.changes import Change
from matrixapp.models.facts import Study


class Member(models.Model):
    """Someone that a study is shared with. Its first owner is on the study itself."""

    class Role(models.TextChoices):
        OWNER = "owner", "Owner"
        ANALYST = "analyst", "Analyst"
        DECIDER = "decider", "Decision maker"
        VIEWER = "viewer", "Viewer"

    study = models.ForeignKey(Study, models.CASCADE, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        verbose_name = "role"
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["study", "user"], name="member_once")]

    def __str__(self) -> str:
        return f"{self.user} in {self.study}"


class Entry(models.Model):
    """One line of a study's journal."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="journal")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    place = models.TextField()  # such as a grid or a scenario
    text = models.TextField()
    change = models.ForeignKey(
        Change, models.CASCADE, null=True, blank=True, related_name="entries"
    )  # none for what cannot be taken back, such as accepting a plan

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "entries"

    def __str__(self) -> str:
        return self.text


class Token(models.Model):
    """A program's key to the API, with its user's rights. Only a digest of it is stored."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    name = models.TextField()
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)
    used = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
