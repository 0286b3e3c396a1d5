"""Figures about each object, some of which are the inputs and outputs of its efficiency."""

from django.db import models

from matrixapp.models.facts import Object, Study
from matrixapp.models.fields import IN_ORDER, ExactField, Listed, named_once


class Indicator(Listed):
    class Role(models.TextChoices):
        INPUT = "input"
        OUTPUT = "output"

    study = models.ForeignKey(Study, models.CASCADE, related_name="indicators")
    name = models.TextField()
    role = models.CharField(max_length=6, blank=True, choices=Role)

    class Meta:
        verbose_name = "column of figures"
        verbose_name_plural = "columns of figures"
        ordering = IN_ORDER
        constraints = named_once("study")

    def __str__(self) -> str:
        return self.name


class Figure(models.Model):
    object = models.ForeignKey(Object, models.CASCADE, related_name="figures")
    indicator = models.ForeignKey(Indicator, models.CASCADE, related_name="figures")
    value = ExactField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["object", "indicator"], name="figure_once")]

    def __str__(self) -> str:
        return f"{self.object}: {self.indicator}"
