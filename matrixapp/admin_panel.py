"""A panel's rows in the admin. The panel's own services change them, so that its rules and links hold."""

from collections.abc import Collection

from django.db import models as db
from django.db.models import F

from matrixapp import models
from matrixapp.services.panel.running import change_member, delete_panel, remove_member, save_panel
from matrixapp.services.store.panel import SETTINGS
from matrixapp.study.errors import StudyError, quoted

# With the fields that are only shown. Answers and links are not in the admin at all.
PANEL_ROWS: dict[type[db.Model], list[str]] = {models.Panel: ["study", "closed"], models.Panellist: ["panel"]}


def save_panel_row(row: models.Panel | models.Panellist) -> None:
    if isinstance(row, models.Panel):
        save_panel(study=row.study, fields={name: getattr(row, name) for name in SETTINGS})
    else:
        change_member(member=row, name=row.name, compares=row.compares, rates=row.rates)


def delete_panel_rows(model: type[db.Model], study: models.Study, keys: Collection[int]) -> None:
    if model is models.Panel:
        delete_panel(study=study)
    else:
        for member in models.Panellist.objects.filter(pk__in=keys):
            remove_member(member=member)


def check_still_comparable(criterion: models.Criterion) -> None:
    """Validating the study would miss this while its panel is open, and closing it would then spoil it."""
    answers = models.PanelComparison.objects.filter(member__panel__study=criterion.axis.study_id)
    if answers.exclude(first__axis=F("second__axis")).exists():
        raise StudyError(
            f"The panel has compared {quoted(criterion.name)} with others, so it keeps its axis."
        )
