"""Keeping the PowerPoint template in which a study's slides come."""

from importlib import import_module

from django.contrib.auth.models import User
from django.db.models import QuerySet

from matrixapp.models import SlideTemplate, Study
from matrixapp.services.accounts.access import scenarios_of
from matrixapp.services.history.journal import note
from matrixapp.services.locks import lock
from matrixapp.study.format.sizes import clipped


def template_of(study: Study) -> bytes | None:
    content = study.slide_templates.values_list("content", flat=True).first()
    return None if content is None else bytes(content)


def templates_elsewhere(user: User, study: Study) -> QuerySet[SlideTemplate]:
    """Those of the other studies that the user sees, newest first."""
    seen = SlideTemplate.objects.filter(study__in=scenarios_of(user).values("study")).exclude(study=study)
    return seen.select_related("study").defer("content").order_by("-pk")


def set_template(*, study: Study, name: str, content: bytes) -> None:
    """It is no part of the study's data, so plans stay up to date."""
    reader = import_module("matrixapp.reports.powerpoint.template")  # python-pptx is slow to load
    reader.check_template(content)
    name = clipped(name, "")
    with lock(study.pk, recorded=False):
        study.slide_templates.defer("content").delete()
        study.slide_templates.create(name=name, content=content)
        note(study, "Slides", f"Template: {name}")


def remove_template(*, study: Study) -> None:
    with lock(study.pk, recorded=False):
        if study.slide_templates.defer("content").delete()[0]:
            note(study, "Slides", "Removed the template")
