"""The account of a study's imports, and answering what it leaves open."""

from matrixapp import models
from matrixapp.services.history.journal import note
from matrixapp.services.locks import locked
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.store.loading import load_account
from matrixapp.study.plan.doubts import Doubt, about_weights, unanswered


def standing_doubts(study: models.Study) -> list[Doubt]:
    """Those that hold for every plan of the study as it is now."""
    layout = Layout(study)
    return [*unanswered(load_account(study)), *about_weights(map(layout.axis, layout.axes))]


@locked
def set_checked(*, study: models.Study, text: str, checked: bool) -> None:
    """This changes no figure, so the plans stay up to date."""
    kinds = models.Remark.Kind
    before, after = (kinds.CHECK, kinds.CHECKED) if checked else (kinds.CHECKED, kinds.CHECK)
    if study.remarks.filter(text=text, kind=before).update(kind=after):
        note(study, "Import", f"{'Checked' if checked else 'To check again'}: {text}")
