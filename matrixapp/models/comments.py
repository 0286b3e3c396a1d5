"""What people say about a study."""

from django.conf import settings
from django.db import models
from django.db.models import Q

from matrixapp.models.facts import Study


class Comment(models.Model):
    """It outlives whatever it is about, so it holds plain keys, not references.

    Through a key it follows a renaming, and finds a row that History has brought back. While the row is
    gone, the name that it had stands in.
    """

    class About(models.TextChoices):
        PLAN = "plan"  # of one scenario
        STEP = "step"  # one object ending in one area, in that scenario
        OBJECT = "object"  # in every scenario

    study = models.ForeignKey(Study, models.CASCADE, related_name="comments")
    about = models.CharField(max_length=10, choices=About)
    scenario_key = models.BigIntegerField(null=True)
    scenario_name = models.TextField(blank=True)
    object_key = models.BigIntegerField(null=True)
    object_name = models.TextField(blank=True)
    area_key = models.BigIntegerField(null=True)  # none for outside
    area_name = models.TextField(blank=True)
    run_key = models.BigIntegerField(null=True)  # the plan that was on show
    text = models.TextField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    settled = models.DateTimeField(null=True, blank=True)
    settled_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(about="plan", scenario_key__isnull=False, object_key=None, area_key=None)
                | Q(about="step", scenario_key__isnull=False, object_key__isnull=False)
                | Q(about="object", scenario_key=None, object_key__isnull=False, area_key=None),
                name="comment_has_its_subject",
            )
        ]

    def __str__(self) -> str:
        return f"Comment {self.pk}"
