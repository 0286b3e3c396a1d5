"""What can be done to an object, and what a combination is worth. Like the other facts, in every scenario."""

from django.db import models
from django.db.models import Q

from matrixapp.models.efficiency import Indicator
from matrixapp.models.facts import Area, Object, Study
from matrixapp.models.fields import IN_ORDER, AmountField, ExactField, Listed, named_once
from matrixapp.models.moves import Resource
from matrixapp.models.scoring import Criterion


class Action(Listed):
    """Each `by_…` switch keeps it to its takers of that kind. Without any, nobody may take it."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="actions")
    name = models.TextField()
    adds_x = ExactField(default=0)
    adds_y = ExactField(default=0)
    cost = AmountField(null=True, blank=True)
    cost_per_size = AmountField(null=True, blank=True)
    times = models.PositiveIntegerField(default=1)
    shared = models.BooleanField(default=False, help_text="Taken once for all its objects, and paid once.")
    by_objects = models.BooleanField(default=False)
    by_groups = models.BooleanField(default=False)

    class Meta:
        ordering = IN_ORDER
        constraints = named_once("study")

    def __str__(self) -> str:
        return self.name


class ActionEffect(models.Model):
    action = models.ForeignKey(Action, models.CASCADE, related_name="effects")
    criterion = models.ForeignKey(Criterion, models.CASCADE, related_name="effects")
    amount = ExactField()

    class Meta:
        verbose_name = "action's effect on a rating"
        verbose_name_plural = "actions' effects on ratings"
        constraints = [models.UniqueConstraint(fields=["action", "criterion"], name="effect_once")]

    def __str__(self) -> str:
        return f"{self.action}: {self.criterion}"


class ActionRate(models.Model):
    action = models.ForeignKey(Action, models.CASCADE, related_name="rates")
    indicator = models.ForeignKey(Indicator, models.CASCADE, related_name="rates")
    amount = AmountField()

    class Meta:
        verbose_name = "action's cost by a figure"
        verbose_name_plural = "actions' costs by figures"
        constraints = [models.UniqueConstraint(fields=["action", "indicator"], name="rate_once")]

    def __str__(self) -> str:
        return f"{self.action}: {self.indicator}"


class ActionUse(models.Model):
    action = models.ForeignKey(Action, models.CASCADE, related_name="uses")
    resource = models.ForeignKey(Resource, models.CASCADE, related_name="action_uses")
    amount = AmountField()

    class Meta:
        verbose_name = "action's use of a resource"
        verbose_name_plural = "actions' uses of resources"
        constraints = [models.UniqueConstraint(fields=["action", "resource"], name="action_use_once")]

    def __str__(self) -> str:
        return f"{self.action}: {self.resource}"


class ActionTaker(Listed):
    """An object or a group that an action is kept to."""

    action = models.ForeignKey(Action, models.CASCADE, related_name="takers")
    object = models.ForeignKey(Object, models.CASCADE, null=True, blank=True, related_name="+")
    group = models.TextField(blank=True)

    class Meta:
        verbose_name = "mention in an action"
        verbose_name_plural = "mentions in actions"
        ordering = IN_ORDER
        constraints = [models.CheckConstraint(condition=Q(object=None) ^ Q(group=""), name="taker_is_one")]

    def __str__(self) -> str:
        return f"{self.action}: {self.object or self.group}"


class Bonus(Listed):
    """One that has lost a condition, with its object or its areas, can never hold, and is left out."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="bonuses")
    name = models.TextField()
    value = ExactField(default=0)
    cost = AmountField(null=True, blank=True)
    condition_count = models.PositiveIntegerField(
        default=2, help_text="With fewer than this, it never holds."
    )

    class Meta:
        verbose_name_plural = "bonuses"
        ordering = IN_ORDER
        constraints = named_once("study")

    def __str__(self) -> str:
        return self.name


class BonusArea(Listed):
    """One area in which the object of a bonus's condition may end."""

    bonus = models.ForeignKey(Bonus, models.CASCADE, related_name="areas")
    position = models.PositiveIntegerField(help_text="The number of its condition, from 0.")
    object = models.ForeignKey(Object, models.CASCADE, related_name="+")
    area = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, help_text="Blank is outside.")

    class Meta:
        verbose_name = "mention in a bonus"
        verbose_name_plural = "mentions in bonuses"
        ordering = IN_ORDER

    def __str__(self) -> str:
        return f"{self.object}: {self.area or 'outside'}"
