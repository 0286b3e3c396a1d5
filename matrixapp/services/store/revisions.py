"""Marking a change, so that a page can tell that a plan is older than the data."""

from django.db.models import F
from django.utils import timezone

from matrixapp.models import Scenario, Study


def facts_changed(study: Study) -> None:
    Study.objects.filter(pk=study.pk).update(revision=F("revision") + 1, updated=timezone.now())
    study.refresh_from_db(fields=["revision", "updated"])


def choices_changed(scenario: Scenario) -> None:
    Study.objects.filter(pk=scenario.study_id).update(updated=timezone.now())
    Scenario.objects.filter(pk=scenario.pk).update(revision=F("revision") + 1)
    scenario.refresh_from_db(fields=["revision"])
