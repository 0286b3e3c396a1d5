"""Changing a study's bonuses. They are facts, so they hold in every scenario."""

from matrixapp import models
from matrixapp.services.history.journal import note
from matrixapp.services.locks import locked
from matrixapp.services.store.actions import store_bonuses
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study import schema


@locked
def save_bonus(*, study: models.Study, key: int | None, bonus: schema.Bonus, sentence: str) -> None:
    """Add the bonus, or replace the one with primary key `key`. History tells the `sentence`."""
    is_stored = study.bonuses.filter(pk=key or 0).update(name=bonus.name)
    store_bonuses(study, [bonus])
    note(study, "Bonuses", f"{'Changed' if is_stored else 'Added'} {bonus.name}: {sentence}")
    facts_changed(study)


@locked
def delete_bonus(*, study: models.Study, key: int) -> None:
    for bonus in study.bonuses.filter(pk=key):
        bonus.delete()
        note(study, "Bonuses", f"Deleted {bonus.name}")
        facts_changed(study)
