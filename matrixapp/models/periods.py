"""Periods, and the facts that speak of them.

Whatever names a period is a row of its own, so that it goes with the period and History brings both back.
"""

from django.db import models
from django.db.models import Q

from matrixapp.models.actions import Action
from matrixapp.models.facts import Area, Object, Study
from matrixapp.models.fields import IN_ORDER, AmountField, ExactField, Listed, named_once
from matrixapp.models.moves import Move, Resource
from matrixapp.models.scoring import Criterion


class Period(Listed):
    study = models.ForeignKey(Study, models.CASCADE, related_name="periods")
    name = models.TextField()
    weight = ExactField(default=1)

    class Meta:
        ordering = IN_ORDER
        constraints = named_once("study")

    def __str__(self) -> str:
        return self.name


class Phase(models.Model):
    """What a move costs in one further period. One that is missing before the last costs nothing."""

    move = models.ForeignKey(Move, models.CASCADE, related_name="phases")
    position = models.PositiveSmallIntegerField(help_text="1 is the period after the move starts.")
    cost = AmountField(default=0)

    class Meta:
        verbose_name = "later period of a move"
        verbose_name_plural = "later periods of moves"
        constraints = [
            models.UniqueConstraint(fields=["move", "position"], name="phase_once"),
            models.CheckConstraint(condition=Q(position__gte=1), name="phase_is_later"),
        ]

    def __str__(self) -> str:
        return f"{self.move}, period {self.position + 1}"


class PhaseUse(models.Model):
    phase = models.ForeignKey(Phase, models.CASCADE, related_name="uses")
    resource = models.ForeignKey(Resource, models.CASCADE, related_name="phase_uses")
    amount = AmountField()

    class Meta:
        verbose_name = "later amount of a resource"
        verbose_name_plural = "later amounts of resources"
        constraints = [models.UniqueConstraint(fields=["phase", "resource"], name="phase_use_once")]

    def __str__(self) -> str:
        return f"{self.amount} {self.resource}"


class Start(models.Model):
    """The earliest or the latest period in which something may start."""

    class Side(models.TextChoices):
        EARLIEST = "earliest"
        LATEST = "latest"

    side = models.CharField(max_length=8, choices=Side)
    period = models.ForeignKey(Period, models.CASCADE, related_name="+")

    class Meta:
        abstract = True


class MoveStart(Start):
    move = models.ForeignKey(Move, models.CASCADE, related_name="starts")

    class Meta:
        verbose_name = "earliest or latest start of a move"
        verbose_name_plural = "earliest and latest starts of moves"
        constraints = [
            models.UniqueConstraint(fields=["move", "side"], name="move_start_once"),
            models.CheckConstraint(condition=Q(side__in=Start.Side.values), name="move_start_side_known"),
        ]

    def __str__(self) -> str:
        return f"{self.move}: {self.side} {self.period}"


class ActionStart(Start):
    action = models.ForeignKey(Action, models.CASCADE, related_name="starts")

    class Meta:
        verbose_name = "action's earliest or latest period"
        verbose_name_plural = "actions' earliest and latest periods"
        constraints = [
            models.UniqueConstraint(fields=["action", "side"], name="action_start_once"),
            models.CheckConstraint(condition=Q(side__in=Start.Side.values), name="action_start_side_known"),
        ]

    def __str__(self) -> str:
        return f"{self.action}: {self.side} {self.period}"


class Drift(models.Model):
    """What is added to an object's position in every period."""

    object = models.ForeignKey(Object, models.CASCADE, related_name="+")
    x = ExactField(default=0)
    y = ExactField(default=0)

    class Meta:
        verbose_name = "drift of a position"
        verbose_name_plural = "drifts of positions"
        constraints = [models.UniqueConstraint(fields=["object"], name="drift_once")]

    def __str__(self) -> str:
        return str(self.object)


class RatingDrift(models.Model):
    object = models.ForeignKey(Object, models.CASCADE, related_name="+")
    criterion = models.ForeignKey(Criterion, models.CASCADE, related_name="+")
    value = ExactField()

    class Meta:
        verbose_name = "drift of a rating"
        verbose_name_plural = "drifts of ratings"
        constraints = [models.UniqueConstraint(fields=["object", "criterion"], name="rating_drift_once")]

    def __str__(self) -> str:
        return f"{self.object}: {self.criterion}"


class AcceptedStep(Listed):
    """One step of the roadmap that a study follows on from: an action, or else a move to the area."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="accepted_steps")
    period = models.ForeignKey(Period, models.CASCADE, related_name="+")
    object = models.ForeignKey(Object, models.CASCADE, null=True, blank=True, related_name="+")
    to = models.ForeignKey(
        Area, models.CASCADE, null=True, blank=True, related_name="+", help_text="Blank is outside."
    )
    action = models.ForeignKey(Action, models.CASCADE, null=True, blank=True, related_name="+")
    times = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = "step of an earlier roadmap"
        verbose_name_plural = "steps of earlier roadmaps"
        ordering = IN_ORDER
        constraints = [
            models.CheckConstraint(
                condition=Q(action=None, object__isnull=False) | Q(action__isnull=False, to=None),
                name="step_is_a_move_or_an_action",
            )
        ]

    def __str__(self) -> str:
        return f"{self.period}: {self.object or self.action}"
