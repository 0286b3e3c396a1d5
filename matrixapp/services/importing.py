"""Storing what an import proposes: all of it, or none."""

from django.db import transaction

from matrixapp import models
from matrixapp.services.limits import keep_variants_exclusive
from matrixapp.services.revisions import facts_changed
from matrixapp.services.storing import share_fields, store_columns, store_moves, store_objects
from matrixapp.sheets.merge import Merged
from matrixapp.study.errors import StudyError


@transaction.atomic
def import_into(*, study: models.Study, merged: Merged, revision: int) -> None:
    """`revision` is that of the study from which the proposal was made."""
    if not models.Study.objects.select_for_update().filter(pk=study.pk, revision=revision).exists():
        raise StudyError(
            "The study has changed since this preview was made. Check the new preview, and confirm again."
        )
    models.Study.objects.filter(pk=study.pk).update(
        description=merged.study.description, **share_fields(merged.study)
    )
    store_columns(study, merged.study)
    store_objects(study, merged.study, merged.objects)
    store_moves(study, merged.study, merged.moves, merged.gone)
    keep_variants_exclusive(study)
    facts_changed(study)
