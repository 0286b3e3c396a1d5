"""A study's panel: its members, their answers, and their links."""

from django.db import models
from django.db.models import F, Q

from matrixapp.models.facts import Object, Study
from matrixapp.models.fields import IN_ORDER, ExactField, Listed, named_once
from matrixapp.models.scoring import Criterion


class Panel(models.Model):
    class Method(models.TextChoices):
        GEOMETRIC = "geometric"
        EIGENVECTOR = "eigenvector"

    study = models.ForeignKey(Study, models.CASCADE, related_name="panels")  # at most one
    title = models.TextField(blank=True, default="")
    brief = models.TextField(blank=True, default="")
    method = models.CharField(max_length=11, choices=Method, default=Method.GEOMETRIC.value)
    min = ExactField(default=1)
    max = ExactField(default=5)
    closed = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study"], name="panel_once")]

    def __str__(self) -> str:
        return self.title or "Panel"


class Panellist(Listed):
    """A member of the panel, who needs no account."""

    panel = models.ForeignKey(Panel, models.CASCADE, related_name="members")
    name = models.TextField()
    compares = models.BooleanField(default=True)
    rates = models.BooleanField(default=True)

    class Meta:
        verbose_name = "panel member"
        ordering = IN_ORDER
        constraints = named_once("panel")

    def __str__(self) -> str:
        return self.name


class PanelAnswer(models.Model):
    """While its panel is open, an editor sees only an answer that an editor has typed or imported."""

    is_typed = models.BooleanField(default=False)

    class Meta:
        abstract = True


class PanelComparison(PanelAnswer):
    """`first` is the criterion with the lower key, so that a pair has one row."""

    member = models.ForeignKey(Panellist, models.CASCADE, related_name="comparisons")
    first = models.ForeignKey(Criterion, models.CASCADE, related_name="+")
    second = models.ForeignKey(Criterion, models.CASCADE, related_name="+")
    second_is_more = models.BooleanField(default=False)
    times = ExactField(null=True, blank=True)  # none for "I can't judge"

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["member", "first", "second"], name="panel_comparison_once"),
            models.CheckConstraint(condition=Q(first__lt=F("second")), name="panel_comparison_in_order"),
        ]

    def __str__(self) -> str:
        return f"{self.member}: {self.first} against {self.second}"


class PanelRating(PanelAnswer):
    member = models.ForeignKey(Panellist, models.CASCADE, related_name="ratings")
    object = models.ForeignKey(Object, models.CASCADE, related_name="+")
    criterion = models.ForeignKey(Criterion, models.CASCADE, related_name="+")
    value = ExactField(null=True, blank=True)  # none for "I can't judge"

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["member", "object", "criterion"], name="panel_rating_once")
        ]

    def __str__(self) -> str:
        return f"{self.member}: {self.object}, {self.criterion}"


class PanelNote(PanelAnswer):
    """What a member wants the meeting to know."""

    member = models.ForeignKey(Panellist, models.CASCADE, related_name="notes")  # at most one
    text = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member"], name="panel_note_once")]

    def __str__(self) -> str:
        return f"Note of {self.member}"


class PanelLink(models.Model):
    """A member's way in. Only a digest of its secret is stored.

    It is no part of the study or of History, so nothing that goes back revives one that has ended. It holds
    its member's plain key, and so can still say that it was withdrawn when the member is gone.
    """

    class State(models.TextChoices):
        OPEN = "open"
        WITHDRAWN = "withdrawn"
        CLOSED = "closed"

    study = models.ForeignKey(Study, models.CASCADE, related_name="panel_links")
    member_key = models.BigIntegerField()
    digest = models.CharField(max_length=64, unique=True)
    state = models.CharField(max_length=9, choices=State, default=State.OPEN)
    created = models.DateTimeField(auto_now_add=True)
    opened = models.DateTimeField(null=True, blank=True)  # first

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["member_key"], condition=Q(state="open"), name="panel_link_once")
        ]

    def __str__(self) -> str:
        return f"Link {self.pk}"
