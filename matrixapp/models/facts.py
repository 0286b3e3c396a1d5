"""What is true of a portfolio in every scenario."""

from django.conf import settings
from django.db import models
from django.db.models import Q

from matrixapp.models.fields import IN_ORDER, PLACE, ExactField, Listed, named_once


class Study(models.Model):
    class Kind(models.TextChoices):
        MATRIX = "matrix"
        SELECTION = "selection"
        EFFICIENCY = "efficiency"

    class Objective(models.TextChoices):
        RATES = "rates"
        MONEY = "money"

    class NumberStyle(models.TextChoices):
        POINT = "point"
        COMMA = "comma"

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="studies")
    name = models.TextField()
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.MATRIX)
    description = models.TextField(blank=True)
    noun_one = models.TextField(default="object")
    noun_many = models.TextField(default="objects")
    currency = models.TextField(blank=True)
    number_style = models.CharField(max_length=5, choices=NumberStyle, blank=True, default="")
    withdrawal = models.BooleanField(default=False)
    weight_by_size = models.BooleanField(default=False)
    share_objective = models.CharField(
        max_length=5, choices=Objective, blank=True
    )  # blank unless it holds shares
    lot = ExactField(default=1)
    has_accepted_steps = models.BooleanField(
        default=False, help_text="Of equally good plans, take the nearest to an earlier roadmap's steps."
    )
    revision = models.PositiveBigIntegerField(default=0, editable=False)  # rises with each change of facts
    created = models.DateTimeField(auto_now_add=True)
    updated = models.DateTimeField(auto_now=True)
    deleted = models.DateTimeField(null=True, blank=True)  # it can be restored until it is erased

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
        verbose_name = "matrix axis"
        verbose_name_plural = "matrix axes"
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
    margin = ExactField(default=0)  # how far the threshold is soft, on either side

    class Meta:
        verbose_name = "matrix band"
        ordering = ["position"]

    def __str__(self) -> str:
        return self.label or f"Band {self.position + 1}"


class Area(Listed):
    study = models.ForeignKey(Study, models.CASCADE, related_name="areas")
    name = models.TextField()

    class Meta:
        ordering = IN_ORDER
        constraints = named_once("study")

    def __str__(self) -> str:
        return self.name


class Cell(models.Model):
    column = models.ForeignKey(Band, models.CASCADE, related_name="+")
    row = models.ForeignKey(Band, models.CASCADE, related_name="+")
    area = models.ForeignKey(Area, models.RESTRICT, related_name="cells")

    class Meta:
        verbose_name = "matrix cell"
        constraints = [models.UniqueConstraint(fields=["column", "row"], name="cell_once")]

    def __str__(self) -> str:
        return f"{self.column} / {self.row}"


class Object(Listed):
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
    short_name = models.TextField(blank=True, default="", help_text="Its label on charts, if not its name.")

    class Meta:
        ordering = IN_ORDER
        indexes = [models.Index("study", PLACE, name="object_in_order")]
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
