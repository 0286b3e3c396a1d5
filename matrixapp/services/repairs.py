"""Keeping a study whole after its rows are changed one by one, as the Django admin does."""

from matrixapp.models import Study
from matrixapp.services.journal import note
from matrixapp.services.layout import Layout
from matrixapp.services.loading import load_study
from matrixapp.services.locks import locked
from matrixapp.services.revisions import facts_changed
from matrixapp.study.errors import StudyError
from matrixapp.study.validate import validate


@locked
def settle(*, study: Study) -> None:
    """Place the objects again and mark the change, or raise a StudyError if the study is no longer valid."""
    if not study.scenarios.exists():
        study.scenarios.create()
    try:
        layout = Layout(study)
        layout.score_objects()
        for scenario in study.scenarios.all():
            validate(load_study(scenario))
        layout.place_objects()
    except KeyError:
        raise StudyError("A row refers to a part of another study, or to a band of the other axis.") from None
    note(study, "Administration", "Changed a row")
    facts_changed(study)
