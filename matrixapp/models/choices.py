"""What a decision maker chooses: ranks, limits, rules and a plan of their own."""

from django.db import models
from django.db.models import Q

from matrixapp.models.actions import Action
from matrixapp.models.facts import Area, Object, Study
from matrixapp.models.fields import IN_ORDER, ExactField, Listed, named_once
from matrixapp.models.moves import Resource
from matrixapp.models.periods import Period
from matrixapp.study.schema import MEASURES


class Scenario(models.Model):
    study = models.ForeignKey(Study, models.CASCADE, related_name="scenarios")
    name = models.TextField(default="Base")
    confidence = ExactField(null=True, blank=True)
    revision = models.PositiveBigIntegerField(default=0, editable=False)  # rises with each change of choices

    class Meta:
        ordering = ["pk"]
        constraints = named_once("study")

    def __str__(self) -> str:
        return f"{self.study}: {self.name}"


class AreaRank(models.Model):
    """An area with no rank in a scenario has rank 0."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="ranks")
    area = models.ForeignKey(Area, models.CASCADE, related_name="ranks")
    value = ExactField(default=0)

    class Meta:
        verbose_name = "rank"
        constraints = [models.UniqueConstraint(fields=["scenario", "area"], name="rank_once")]

    def __str__(self) -> str:
        return f"{self.area}: {self.value}"


class Limit(Listed):
    """Each `by_…` switch turns a filter on. A filter that has lost its last entry counts nothing."""

    class Per(models.TextChoices):
        OBJECT = "object"
        GROUP = "group"
        AREA = "area"
        PROJECT = "project"

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="limits")
    name = models.TextField()
    measure = models.CharField(max_length=10, blank=True, choices=[(name, name) for name in MEASURES])
    resource = models.ForeignKey(Resource, models.CASCADE, null=True, blank=True, related_name="limits")
    min = ExactField(null=True, blank=True)
    max = ExactField(null=True, blank=True)
    per = models.CharField(max_length=10, blank=True, choices=Per)
    by_objects = models.BooleanField(default=False)
    by_groups = models.BooleanField(default=False)
    by_areas = models.BooleanField(default=False)
    by_moves = models.BooleanField(default=False)
    by_actions = models.BooleanField(default=False)
    enabled = models.BooleanField(default=True)
    by_period = models.BooleanField(default=False, help_text="It has bounds for single periods.")
    carry_over = models.BooleanField(default=False, help_text="Its bounds by period are running totals.")

    class Meta:
        ordering = IN_ORDER
        constraints = [
            *named_once("scenario"),
            models.CheckConstraint(
                condition=~Q(min=None, max=None, by_period=False), name="limit_has_a_bound"
            ),
            models.CheckConstraint(condition=Q(measure="") ^ Q(resource=None), name="limit_has_one_measure"),
        ]

    def __str__(self) -> str:
        return self.name


class LimitBound(models.Model):
    """A limit's bounds in one period. On each side they take the place of the limit's own."""

    limit = models.ForeignKey(Limit, models.CASCADE, related_name="bounds")
    period = models.ForeignKey(Period, models.CASCADE, related_name="+")
    min = ExactField(null=True, blank=True)
    max = ExactField(null=True, blank=True)

    class Meta:
        verbose_name = "limit in a period"
        verbose_name_plural = "limits in periods"
        constraints = [models.UniqueConstraint(fields=["limit", "period"], name="bound_once")]

    def __str__(self) -> str:
        return f"{self.limit} in {self.period}"


class LimitFilter(Listed):
    """One entry of a limit's filter. In an area or a move, a blank area is outside."""

    class Kind(models.TextChoices):
        OBJECTS = "objects"
        GROUPS = "groups"
        AREAS = "areas"
        MOVES = "moves"
        ACTIONS = "actions"

    limit = models.ForeignKey(Limit, models.CASCADE, related_name="filters")
    kind = models.CharField(max_length=10, choices=Kind)
    object = models.ForeignKey(Object, models.CASCADE, null=True, blank=True, related_name="+")
    area = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, related_name="+")
    group = models.TextField(blank=True)
    action = models.ForeignKey(Action, models.CASCADE, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name = "mention in a limit"
        verbose_name_plural = "mentions in limits"
        ordering = IN_ORDER
        constraints = [
            models.CheckConstraint(
                condition=Q(kind="objects", object__isnull=False, area=None, group="")
                | Q(kind="groups", object=None, area=None) & ~Q(group="")
                | Q(kind="areas", object=None, group="")
                | Q(kind="moves", object__isnull=False, group="")
                | Q(kind="actions", object=None, area=None, group=""),
                name="filter_fits_its_kind",
            ),
            models.CheckConstraint(
                condition=Q(kind="actions") ^ Q(action=None), name="filter_names_an_action"
            ),
        ]

    def __str__(self) -> str:
        return self.kind


class Rule(Listed):
    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="rules")
    name = models.TextField()
    if_object = models.ForeignKey(Object, models.CASCADE, related_name="+")
    then_object = models.ForeignKey(Object, models.CASCADE, related_name="+")
    enabled = models.BooleanField(default=True)
    before = models.BooleanField(default=False, help_text="The second is there before the first sets out.")

    class Meta:
        ordering = IN_ORDER
        constraints = named_once("scenario")

    def __str__(self) -> str:
        return self.name


class RuleArea(Listed):
    rule = models.ForeignKey(Rule, models.CASCADE, related_name="areas")
    side = models.CharField(max_length=4, choices=[("if", "if"), ("then", "then")])
    area = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, help_text="Blank is outside.")

    class Meta:
        verbose_name = "mention in a rule"
        verbose_name_plural = "mentions in rules"
        ordering = IN_ORDER
        constraints = [models.CheckConstraint(condition=Q(side__in=["if", "then"]), name="rule_side_known")]

    def __str__(self) -> str:
        return f"{self.side}: {self.area or 'outside'}"


class Placement(models.Model):
    """Where the user's own plan puts an object. It is no part of the study that is solved."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="placements")
    object = models.ForeignKey(Object, models.CASCADE, related_name="+")
    area = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, related_name="+")
    kept = models.BooleanField(default=True)  # placed by hand, so the optimiser must leave it

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["scenario", "object"], name="placed_once")]

    def __str__(self) -> str:
        return f"{self.object}: {self.area or 'outside'}"
