"""Making a closed panel's result the study's own weights and ratings."""

from matrixapp import models
from matrixapp.services.grids.criteria import store_judgements
from matrixapp.services.history.journal import note
from matrixapp.services.locks import locked
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.panel import panel_of
from matrixapp.study.errors import StudyError
from matrixapp.study.panel.effects import Effects, effects_of
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.wording.comparisons import METHODS
from matrixapp.study.wording.results import counted

CHANGED = "The study has changed since this result was shown. Check what it would do now, and apply it again."


def _told(pool: Pool, effects: Effects) -> str:
    method = f", weighed by the {METHODS[pool.panel.method]} method" if effects.weights else ""
    return f"Applied the result of {counted(len(pool.heard), 'member')}: {effects.summary}{method}"


@locked
def apply_result(*, scenario: models.Scenario, revision: int | None = None) -> Effects:
    """As one change. `revision` is the study's when the result was previewed."""
    study = scenario.study
    panel = panel_of(study)
    if panel is None:
        raise StudyError("This study has no panel.")
    if not panel.closed:
        raise StudyError("The panel is still open. Close it before applying its result.")
    pool = Pool(load_study(scenario))
    effects = effects_of(pool.study, pool.agreed)
    if not pool.heard:
        raise StudyError("The panel's answers give no weight and no rating, so there is nothing to apply.")
    if not effects.changes_anything:
        raise StudyError("The study has the panel's weights and ratings already.")
    if revision is not None and revision != study.revision:
        raise StudyError(CHANGED)
    store_judgements(study, effects.weights, effects.ratings)
    note(study, "Panel", _told(pool, effects))
    return effects
