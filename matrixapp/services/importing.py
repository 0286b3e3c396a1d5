"""Storing what an import proposes: all of it, or none."""

from matrixapp import models
from matrixapp.services.journal import note
from matrixapp.services.limits import keep_variants_exclusive
from matrixapp.services.locks import locked
from matrixapp.services.revisions import facts_changed
from matrixapp.services.storing import share_fields, store_columns, store_moves, store_objects
from matrixapp.sheets.merge import Merged
from matrixapp.study.errors import StudyError
from matrixapp.study.wording import counted


@locked
def import_into(*, study: models.Study, merged: Merged, revision: int) -> None:
    """`revision` is that of the study from which the proposal was made."""
    if not models.Study.objects.filter(pk=study.pk, revision=revision).exists():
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
    note(
        study,
        "Import",
        (
            f"Set {counted(len(merged.objects), study.noun_one, study.noun_many)} and "
            f"{counted(len(merged.moves) + len(merged.gone), 'move')}"
        ),
    )
    facts_changed(study)
