"""Storing what an import proposes: all of it, or none."""

from matrixapp import models
from matrixapp.services.history.journal import note
from matrixapp.services.limits import keep_variants_exclusive, store_limits, store_rules
from matrixapp.services.locks import locked
from matrixapp.services.store.actions import store_actions
from matrixapp.services.store.names import Names
from matrixapp.services.store.revisions import choices_changed, facts_changed
from matrixapp.services.store.storing import (
    share_fields,
    store_account,
    store_columns,
    store_moves,
    store_objects,
)
from matrixapp.services.studies import replace_study
from matrixapp.sheets.merging.merged import Merged
from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Study
from matrixapp.study.wording.results import counted

RULES = 10  # that History names
STALE = "The study has changed since this preview was made. Check the new preview, and confirm again."


def _store_rules(study: models.Study, merged: Merged) -> None:
    """What a table says holds in every scenario."""
    names = Names(study)
    for scenario in study.scenarios.all() if merged.rules or merged.limits else ():
        taken = {
            *scenario.rules.values_list("name", flat=True),
            *scenario.limits.values_list("name", flat=True),
        }
        store_rules(scenario, [rule for rule in merged.rules if rule.name not in taken], names)
        store_limits(scenario, [limit for limit in merged.limits if limit.name not in taken], names)
        choices_changed(scenario)


@locked
def update_from_file(*, scenario: models.Scenario, content: Study, revisions: tuple[int, int]) -> None:
    """`revisions` are those of the study and the scenario that the differences were shown against."""
    stored = models.Scenario.objects.filter(pk=scenario.pk).values_list("study__revision", "revision")
    if stored.get() != revisions:
        raise StudyError(STALE)
    replace_study(scenario=scenario, content=content)


@locked
def import_actions(*, study: models.Study, before: Study, after: Study, revision: int) -> None:
    """Store the actions in which the two differ. `revision` is that of the study `before`."""
    if not models.Study.objects.filter(pk=study.pk, revision=revision).exists():
        raise StudyError(STALE)
    known = {action.name: action for action in before.actions}
    if given := [action for action in after.actions if action != known.get(action.name)]:
        store_columns(study, after)
        store_actions(study, given)
        note(study, "Import", f"Set {counted(len(given), 'action')}")
        facts_changed(study)


@locked
def import_into(*, study: models.Study, merged: Merged, revision: int) -> None:
    """`revision` is that of the study from which the proposal was made."""
    if not models.Study.objects.filter(pk=study.pk, revision=revision).exists():
        raise StudyError(STALE)
    models.Study.objects.filter(pk=study.pk).update(
        description=merged.study.description, currency=merged.study.currency, **share_fields(merged.study)
    )
    store_account(study, merged.study.account)
    store_columns(study, merged.study)
    store_objects(study, merged.study, merged.objects)
    store_moves(study, merged.study, merged.moves, merged.gone)
    keep_variants_exclusive(study)
    _store_rules(study, merged)
    note(
        study,
        "Import",
        *(f"Added the rule {rule.name}" for rule in merged.rules[:RULES]),
        (
            f"Set {counted(len(merged.objects), study.noun_one, study.noun_many)} and "
            f"{counted(len(merged.moves) + len(merged.gone), 'move')}"
        ),
    )
    facts_changed(study)
