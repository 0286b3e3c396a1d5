"""Undoing one change, and returning a study to how it was before one. Either is a new change."""

from collections.abc import Callable
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction

from matrixapp import models
from matrixapp.services.history import deltas
from matrixapp.services.history.deltas import Delta
from matrixapp.services.history.describing import FOLLOWING, WOULD, Description, Line
from matrixapp.services.history.journal import note
from matrixapp.services.history.recording import so_far
from matrixapp.services.history.reverting import has_loose_references, revert
from matrixapp.services.history.tables import TABLES
from matrixapp.services.locks import lock
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.store.loading import load_choices
from matrixapp.services.store.revisions import choices_changed, facts_changed
from matrixapp.services.store.settling import validate_stored
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.wording.results import counted

SHOWN = 100  # lines
WARNED = 5  # values that are left as they are, and get a warning each
OPPOSITES = {"Undid": "Redid", "Redid": "Undid"}
ADVICE = "Undo the later changes first, or go back to before this one."
TANGLED = f"Later changes build on this one, so it cannot be undone alone. {ADVICE}"
STALE = "The study has been changed again meanwhile. Check what this would do now, and confirm again."


@dataclass(frozen=True)
class Outcome:
    """What going back does, or would do."""

    summary: list[str]
    lines: list[Line]  # the first of `count`
    count: int
    warnings: list[str]
    latest: int  # the change after which it was worked out


def go_back(
    *,
    change: models.Change,
    alone: bool,
    may_edit: bool = True,
    dry_run: bool = False,
    latest: int | None = None,
) -> Outcome:
    """Undo the change `alone`, or else with every later one. It is refused if there is one after `latest`."""
    with lock(change.study_id):
        study = models.Study.objects.get(pk=change.study_id)
        since = list(study.changes.filter(pk__gte=change.pk).order_by("pk").values_list("pk", flat=True))
        if latest not in (None, since[-1]):
            raise StudyError(STALE)
        undone = since[:1] if alone else since
        runs = models.Run.objects.filter(scenario__study=study)
        had_runs = runs.count()
        choices = {each.pk: load_choices(each) for each in study.scenarios.all()}
        taken = deltas.combined(map(deltas.of_change, undone))
        warnings = _take_back(study, taken, change.pk, is_exact=undone == since)
        if lost := had_runs - runs.count():
            warnings.append(
                f"A deleted scenario's runs do not come back, and this deletes {counted(lost, 'run')}."
            )
        if not (delta := so_far()):
            raise StudyError("That would change nothing.", *warnings)
        if deltas.of_facts(delta) and not may_edit:
            raise PermissionDenied("That would change the study's data, which your role may not.")
        dependent = Description(study.pk, _deleted_besides(delta, taken)).summary(WOULD)
        warnings += [
            f"{sentence}. That is later work, which depends on what is undone." for sentence in dependent
        ]
        _mark(study, delta, lambda scenario: load_choices(scenario) != choices.get(scenario.pk))
        told = Description(study.pk, delta)
        note(study, "History", deed(change, alone=alone))
        outcome = Outcome(told.summary(WOULD), told[:SHOWN], len(told), warnings, since[-1])
        transaction.set_rollback(dry_run)
    return outcome


def title_of(change: models.Change) -> str:
    entries = list(change.entries.order_by("pk")[:2])
    if len(entries) > 1:
        return f"{entries[0].place}: {entries[0].text}, and more"
    return entries[0].text if entries else str(change)


def deed(change: models.Change, *, alone: bool) -> str:
    """What History calls taking the change back."""
    title = title_of(change)
    verb, _, subject = title.partition(" “")
    if alone and verb in OPPOSITES:
        return f"{OPPOSITES[verb]} “{subject}"
    return f"{'Undid' if alone else 'Went back to before'} {quoted(title)}"


def _deleted_besides(done: Delta, undone: Delta) -> Delta:
    """The rows that go although the undone changes did not add them."""
    lost: Delta = {}
    for table, steps in done.items():
        added = {key for key, (before, _) in undone.get(table, {}).items() if before is None}
        gone = {key: step for key, step in steps.items() if step[1] is None and key not in added}
        if gone:
            lost[table] = gone
    return lost


def _take_back(study: models.Study, delta: Delta, first: int, *, is_exact: bool) -> list[str]:
    """Returns what the user should know. With no later change left standing, the result `is_exact`."""
    warnings = _spare_accepted(delta)
    try:
        with transaction.atomic():
            left = revert(delta, overwrite=is_exact)
            study.refresh_from_db()
            if warnings or left or not is_exact:
                _settle(study, facts=deltas.of_facts(delta))
    except (IntegrityError, KeyError):
        raise StudyError(TANGLED) from None
    kept = Description(study.pk, _worth_telling(study, left), first)
    warnings += [f"Left as it is, because of a later change: {line.what}." for line in kept[:WARNED]]
    if len(kept) > WARNED:
        warnings.append(f"So are {counted(len(kept) - WARNED, 'other value')}.")
    return warnings


def _spare_accepted(delta: Delta) -> list[str]:
    """Take out of the delta any scenario that it would delete and that holds an accepted plan."""
    added = [key for key, (before, _) in delta.get("scenario", {}).items() if before is None]
    spared = list(models.Scenario.objects.filter(pk__in=added, runs__accepted__isnull=False).distinct())
    if not spared:
        return []
    for name, steps in delta.items():
        table = TABLES[name]
        if not table.is_fact:
            way = table.owner.removesuffix("study").removesuffix("__") or "pk"
            rows = table.model._default_manager.filter(**{f"{way}__in": [each.pk for each in spared]})
            for key in rows.values_list("pk", flat=True):
                steps.pop(key, None)
    return [f"The scenario {quoted(each.name)} holds an accepted plan, so it is kept." for each in spared]


def _settle(study: models.Study, *, facts: bool) -> None:
    """Work out again what follows from a mix of old and new values, and refuse one that makes no study."""
    try:
        if facts:
            layout = Layout(study)
            layout.score_objects()
            layout.place_objects()  # first, since an object may be in an area that is gone
        if has_loose_references(study) or not study.scenarios.exists():
            raise StudyError
        validate_stored(study)
    except StudyError as error:
        raise StudyError(TANGLED, *error.faults[:5]) from None


def _worth_telling(study: models.Study, left: Delta) -> Delta:
    scored = set(study.axes.filter(criteria__isnull=False).values_list("key", flat=True))
    for key, (before, after) in list(left.get("object", {}).items()):
        if before and after:
            told = {name: value for name, value in after.items() if name not in FOLLOWING | scored}
            left["object"][key] = before, told
            if not told:
                del left["object"][key]
    return left


def _mark(study: models.Study, delta: Delta, chooses_otherwise: Callable[[models.Scenario], bool]) -> None:
    """Plans go out of date only where they must. A scenario that is back counts its revisions anew."""
    is_back = any(before is None for before, _ in delta.get("scenario", {}).values())
    if is_back or deltas.of_facts({name: steps for name, steps in delta.items() if name != "remark"}):
        facts_changed(study)
    else:
        for scenario in filter(chooses_otherwise, study.scenarios.all()):
            choices_changed(scenario)
