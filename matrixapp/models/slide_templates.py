"""An organisation's look for a study's slides."""

from django.db import models

from matrixapp.models.facts import Study


class SlideTemplate(models.Model):
    study = models.ForeignKey(Study, models.CASCADE, related_name="slide_templates")
    name = models.TextField()  # of the file
    content = models.BinaryField()
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study"], name="slide_template_once")]

    def __str__(self) -> str:
        return self.name
