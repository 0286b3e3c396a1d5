"""Making must-haves optional."""

from collections.abc import Sequence

from matrixapp import models
from matrixapp.services.history.journal import note
from matrixapp.services.locks import locked
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study.errors import StudyError, quoted

BATCH = 500  # primary keys in one query


@locked
def waive(*, study: models.Study, names: Sequence[str]) -> None:
    """For every scenario, since being a must-have is a fact of the study."""
    must_haves = dict(study.object_set.filter(required=True).values_list("name", "pk"))
    if not names:
        raise StudyError("No must-have is named.")
    if (unknown := next((name for name in names if name not in must_haves), None)) is not None:
        raise StudyError(f"There is no must-have {quoted(unknown)}.")
    keys = [must_haves[name] for name in names]
    for start in range(0, len(keys), BATCH):
        study.object_set.filter(pk__in=keys[start : start + BATCH]).update(required=False)
    note(study, study.noun_many.capitalize(), *(f"{name} is no longer a must-have" for name in names))
    facts_changed(study)
