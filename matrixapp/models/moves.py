"""What moves cost and use. Like the other facts, it holds in every scenario."""

from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce

from matrixapp.models.facts import Area, Object, Study
from matrixapp.models.fields import IN_ORDER, AmountField, ExactField, Listed, named_once
from matrixapp.study.schema import MEASURES


class Move(Listed):
    """A blank cost inherits: a default cost, a free stay or a free withdrawal, or else not possible."""

    object = models.ForeignKey(Object, models.CASCADE, related_name="moves")
    to = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, help_text="Blank is outside.")
    cost = AmountField(null=True, blank=True)
    value = ExactField(null=True, blank=True)
    allowed = models.BooleanField(default=True)

    class Meta:
        verbose_name = "priced move"
        constraints = [
            models.UniqueConstraint(fields=["object", "to"], name="move_once"),
            models.UniqueConstraint(fields=["object"], condition=Q(to=None), name="withdrawal_once"),
        ]

    def __str__(self) -> str:
        return f"{self.object} to {self.to or 'outside'}"


class Word(Listed):
    """A word that a cost or a use may hold in place of its amount."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="words")
    name = models.TextField()
    amount = AmountField()

    class Meta:
        verbose_name = "word for an amount"
        verbose_name_plural = "words for amounts"
        ordering = IN_ORDER
        constraints = named_once("study")

    def __str__(self) -> str:
        return self.name


class Resource(Listed):
    study = models.ForeignKey(Study, models.CASCADE, related_name="resources")
    name = models.TextField()
    unit = models.TextField(blank=True)

    class Meta:
        ordering = IN_ORDER
        constraints = [
            *named_once("study"),
            models.CheckConstraint(condition=~Q(name__in=MEASURES), name="resource_is_not_built_in"),
        ]

    def __str__(self) -> str:
        return self.name


class Use(models.Model):
    move = models.ForeignKey(Move, models.CASCADE, related_name="uses")
    resource = models.ForeignKey(Resource, models.CASCADE, related_name="uses")
    amount = AmountField()

    class Meta:
        verbose_name = "amount of a resource"
        verbose_name_plural = "amounts of resources"
        constraints = [models.UniqueConstraint(fields=["move", "resource"], name="use_once")]

    def __str__(self) -> str:
        return f"{self.amount} {self.resource}"


class DefaultCost(Listed):
    """What a move between two areas costs when it has no cost of its own. A blank area is outside."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="default_costs")
    origin = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, related_name="+")
    to = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, related_name="+")
    cost = AmountField(null=True, blank=True)
    cost_per_size = AmountField(null=True, blank=True)

    class Meta:
        ordering = IN_ORDER
        constraints = [
            models.UniqueConstraint(
                "study",
                *(Coalesce(end, 0, output_field=models.BigIntegerField()) for end in ("origin", "to")),
                name="default_cost_once",
            ),
            models.CheckConstraint(condition=~Q(cost=None, cost_per_size=None), name="default_cost_given"),
        ]

    def __str__(self) -> str:
        return f"{self.origin or 'outside'} to {self.to or 'outside'}"
