"""Keeping a study whole after its rows are changed one by one, as the Django admin does."""

from matrixapp.models import Study
from matrixapp.services.history.recording import note_rows, so_far
from matrixapp.services.locks import locked
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.periods import undated_rows
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study.errors import StudyError
from matrixapp.study.format.validate import validate


def validate_stored(study: Study) -> None:
    if not study.periods.exists() and any(rows.exists() for rows in undated_rows(study)):
        raise StudyError("Drift and later costs need periods, and the study would have none.")
    for scenario in study.scenarios.all():
        validate(load_study(scenario))


@locked
def settle(*, study: Study) -> None:
    """Place the objects again and note the change, or raise a StudyError if the study is no longer valid.

    The rows must have been changed under the same lock.
    """
    if not study.scenarios.exists():
        study.scenarios.create()
    try:
        layout = Layout(study)
        layout.score_objects()
        validate_stored(study)  # first, since only a valid matrix can place anything
        layout.place_objects()
    except KeyError:
        raise StudyError("A row refers to a part of another study, or to a band of the other axis.") from None
    if delta := so_far():
        note_rows(study, delta, "Administration")
        facts_changed(study)
