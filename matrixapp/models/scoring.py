"""Criteria whose weighted ratings make up an axis."""

from django.db import models

from matrixapp.models.facts import Axis, Object
from matrixapp.models.fields import IN_ORDER, ExactField, Listed, named_once


class Criterion(Listed):
    axis = models.ForeignKey(Axis, models.CASCADE, related_name="criteria")
    name = models.TextField()
    weight = ExactField(default=0)
    min = ExactField(null=True, blank=True)
    max = ExactField(null=True, blank=True)

    class Meta:
        verbose_name_plural = "criteria"
        ordering = IN_ORDER
        constraints = named_once("axis")

    def __str__(self) -> str:
        return self.name


class Rating(models.Model):
    object = models.ForeignKey(Object, models.CASCADE, related_name="ratings")
    criterion = models.ForeignKey(Criterion, models.CASCADE, related_name="ratings")
    value = ExactField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["object", "criterion"], name="rating_once")]

    def __str__(self) -> str:
        return f"{self.object}: {self.criterion}"
