"""What is true of a portfolio in every scenario. Lists keep the order of their primary keys."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce

from matrixapp.models.fields import ExactField, named_once
from matrixapp.study.schema import MEASURES


class Study(models.Model):
    class Kind(models.TextChoices):
        MATRIX = "matrix"
        SELECTION = "selection"
        EFFICIENCY = "efficiency"

    class Objective(models.TextChoices):
        RATES = "rates"
        MONEY = "money"

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="studies")
    name = models.TextField()
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.MATRIX)
    description = models.TextField(blank=True)
    noun_one = models.TextField(default="object")
    noun_many = models.TextField(default="objects")
    currency = models.TextField(blank=True)
    withdrawal = models.BooleanField(default=False)
    weight_by_size = models.BooleanField(default=False)
    share_objective = models.CharField(
        max_length=5, choices=Objective, blank=True
    )  # blank unless it holds shares
    lot = ExactField(default=1)
    revision = models.PositiveBigIntegerField(default=0, editable=False)  # rises with each change of facts
    created = models.DateTimeField(auto_now_add=True)
    updated = models.DateTimeField(auto_now=True)

    class Meta:
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return self.name


class Axis(models.Model):
    class Scale(models.TextChoices):
        LINEAR = "linear"
        LOG = "log"
        CATEGORIES = "categories"

    study = models.ForeignKey(Study, models.CASCADE, related_name="axes")
    key = models.CharField(max_length=1, choices=[("x", "x"), ("y", "y")])
    name = models.TextField(blank=True)
    scale = models.CharField(max_length=10, choices=Scale, default=Scale.LINEAR)
    reversed = models.BooleanField(default=False)

    class Meta:
        verbose_name_plural = "axes"
        constraints = [
            models.UniqueConstraint(fields=["study", "key"], name="axis_once"),
            models.CheckConstraint(condition=Q(key__in=["x", "y"]), name="axis_is_x_or_y"),
        ]

    def __str__(self) -> str:
        return self.name


class Band(models.Model):
    """A stretch of an axis from its threshold upwards, or a category."""

    axis = models.ForeignKey(Axis, models.CASCADE, related_name="bands")
    position = models.PositiveIntegerField()
    label = models.TextField(blank=True)
    threshold = ExactField(null=True, blank=True)  # none for the lowest band and for categories

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return self.label or f"Band {self.position + 1}"


class Area(models.Model):
    study = models.ForeignKey(Study, models.CASCADE, related_name="areas")
    name = models.TextField()

    class Meta:
        ordering = ["pk"]
        constraints = named_once("study")

    def __str__(self) -> str:
        return self.name


class Cell(models.Model):
    column = models.ForeignKey(Band, models.CASCADE, related_name="+")
    row = models.ForeignKey(Band, models.CASCADE, related_name="+")
    area = models.ForeignKey(Area, models.RESTRICT, related_name="cells")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["column", "row"], name="cell_once")]

    def __str__(self) -> str:
        return f"{self.column} / {self.row}"


class Object(models.Model):
    """On each axis it has a number or a band. Until it has both, `area` alone says where it is."""

    study = models.ForeignKey(Study, models.CASCADE)
    name = models.TextField()
    x = ExactField(null=True, blank=True)
    y = ExactField(null=True, blank=True)
    x_band = models.ForeignKey(Band, models.RESTRICT, null=True, blank=True, related_name="+")
    y_band = models.ForeignKey(Band, models.RESTRICT, null=True, blank=True, related_name="+")
    area = models.ForeignKey(
        Area, models.RESTRICT, null=True, blank=True, help_text="Today's. It follows from x and y, if given."
    )
    group = models.TextField(blank=True)
    variant_of = models.TextField(blank=True)
    size = ExactField(default=1)
    required = models.BooleanField(default=False)
    needs_review = models.BooleanField(
        default=False, help_text="Its area changed after its moves were priced."
    )

    class Meta:
        ordering = ["pk"]
        constraints = [
            *named_once("study"),
            models.CheckConstraint(
                condition=(Q(x=None) | Q(x_band=None)) & (Q(y=None) | Q(y_band=None)),
                name="object_has_a_number_or_a_band",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def on_axes(self) -> bool:
        return (None, None) not in ((self.x, self.x_band_id), (self.y, self.y_band_id))


class Move(models.Model):
    """A blank cost inherits: a default cost, a free stay or a free withdrawal, or else not possible."""

    object = models.ForeignKey(Object, models.CASCADE, related_name="moves")
    to = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, help_text="Blank is outside.")
    cost = ExactField(null=True, blank=True)
    value = ExactField(null=True, blank=True)
    allowed = models.BooleanField(default=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["object", "to"], name="move_once"),
            models.UniqueConstraint(fields=["object"], condition=Q(to=None), name="withdrawal_once"),
        ]

    def __str__(self) -> str:
        return f"{self.object} to {self.to or 'outside'}"


class Resource(models.Model):
    study = models.ForeignKey(Study, models.CASCADE, related_name="resources")
    name = models.TextField()
    unit = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            *named_once("study"),
            models.CheckConstraint(condition=~Q(name__in=MEASURES), name="resource_is_not_built_in"),
        ]

    def __str__(self) -> str:
        return self.name


class Use(models.Model):
    move = models.ForeignKey(Move, models.CASCADE, related_name="uses")
    resource = models.ForeignKey(Resource, models.CASCADE, related_name="uses")
    amount = ExactField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["move", "resource"], name="use_once")]

    def __str__(self) -> str:
        return f"{self.amount} {self.resource}"


class DefaultCost(models.Model):
    """What a move between two areas costs when it has no cost of its own. A blank area is outside."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="default_costs")
    origin = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, related_name="+")
    to = models.ForeignKey(Area, models.CASCADE, null=True, blank=True, related_name="+")
    cost = ExactField(null=True, blank=True)
    cost_per_size = ExactField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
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
