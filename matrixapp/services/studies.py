"""Creating, replacing, describing and deleting a study."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import DatabaseError, connection
from django.utils import timezone
from msgspec.structs import replace

from matrixapp import models
from matrixapp.services.history.journal import note
from matrixapp.services.history.recording import so_far
from matrixapp.services.limits import store_limits, store_rules
from matrixapp.services.locks import lock, locked
from matrixapp.services.open_panel import open_panel_of
from matrixapp.services.store import bulk
from matrixapp.services.store.loading import load_choices, load_study
from matrixapp.services.store.names import Names
from matrixapp.services.store.revisions import facts_changed
from matrixapp.services.store.storing import share_fields, store_facts, store_ranks
from matrixapp.services.store.turns import writing
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.validate import validate
from matrixapp.study.model.options import Options
from matrixapp.study.wording.differences import what_changed
from matrixapp.study.wording.direction import arrow
from matrixapp.study.wording.results import unused_name

UNFINISHED = datetime.fromtimestamp(0, UTC)  # as the time of deletion, while a large study is being stored
ABANDONED = timedelta(hours=1)  # after which the process that was storing it must have died


def _settings(content: schema.Study) -> dict[str, Any]:
    same = ("name", "kind", "description", "currency", "withdrawal", "weight_by_size")
    others = {"noun_one": content.noun.one, "noun_many": content.noun.many, "share_objective": "", "lot": 1}
    others["number_style"] = content.number_style or ""
    others["has_accepted_steps"] = content.accepted is not None
    return {name: getattr(content, name) for name in same} | others | share_fields(content)


def _store_choices(scenario: models.Scenario, content: schema.Study, names: Names) -> None:
    store_ranks(scenario, {names.area_keys[area.name]: area.value for area in content.areas})
    store_limits(scenario, content.limits, names, whole=True)
    store_rules(scenario, content.rules, names, whole=True)


def unused_study_name(owner: User, wanted: str) -> str:
    return unused_name(wanted, set(owner.studies.exclude(deleted=UNFINISHED).values_list("name", flat=True)))


def create_study(*, owner: User, content: schema.Study) -> models.Scenario:
    """Store a valid study, and return its one scenario."""
    if connection.vendor == "sqlite" and len(content.objects) + len(content.moves) > bulk.BATCH:
        return _create_in_stages(owner, content)
    with writing():
        study = models.Study.objects.create(owner=owner, **_settings(content))
        return _add_first_scenario(study, content, store_facts(study, content))


def _add_first_scenario(study: models.Study, content: schema.Study, names: Names) -> models.Scenario:
    scenario = models.Scenario.objects.create(study=study, confidence=content.confidence)
    _store_choices(scenario, content, names)
    note(study, "Study", "Created")
    return scenario


def _create_in_stages(owner: User, content: schema.Study) -> models.Scenario:
    """One long transaction would stall everyone's saves. Nobody sees the study until the last stage."""
    for abandoned in models.Study.objects.filter(deleted=UNFINISHED, created__lt=timezone.now() - ABANDONED):
        delete_study(study=abandoned)
    study = models.Study.objects.create(owner=owner, deleted=UNFINISHED, **_settings(content))
    try:
        names = store_facts(study, content)
        with writing():
            study.deleted = None
            study.save(update_fields=["deleted"])
            return _add_first_scenario(study, content, names)
    except BaseException:
        with suppress(DatabaseError):  # it is then abandoned
            delete_study(study=study)
        raise


def _drop_impossible_places(study: models.Study, content: schema.Study) -> None:
    """Each scenario's own plan keeps the places that are still possible."""
    placements = models.Placement.objects.filter(scenario__study=study)
    if placed := list(placements.values_list("pk", "object__name", "area__name")):
        permitted = Options(content).permits((name, area) for _, name, area in placed)
        bulk.delete(
            models.Placement, (row[0] for row, kept in zip(placed, permitted, strict=True) if not kept)
        )


@locked
def replace_study(*, scenario: models.Scenario, content: schema.Study) -> None:
    """Replace the facts and this scenario's choices with a valid study's. Other scenarios keep theirs."""
    study, choices = scenario.study, {scenario: content}
    for other in study.scenarios.exclude(pk=scenario.pk):
        old = load_choices(other)
        ranks = {area.name: area.value for area in old.areas}
        areas = [schema.Area(area.name, ranks.get(area.name, area.value)) for area in content.areas]
        choices[other] = replace(content, areas=areas, limits=old.limits, rules=old.rules)
        try:
            validate(choices[other])
        except StudyError as error:
            raise StudyError(
                f"The scenario {quoted(other.name)} would no longer fit the study.", *error.faults
            ) from None
    before, compared, added = load_study(scenario), content, []
    if open_panel := open_panel_of(study):
        open_panel.check(content)
        compared, added = replace(content, panel=None), open_panel.additions(content.panel)
    models.Study.objects.filter(pk=study.pk).update(**_settings(content))
    study.scenarios.filter(pk=scenario.pk).update(confidence=content.confidence)
    study.refresh_from_db()
    names = store_facts(study, content)
    for each, chosen in choices.items():
        _store_choices(each, chosen, names)
    _drop_impossible_places(study, content)
    if (changes := [*added, *what_changed(before, compared)]) or so_far():
        note(study, "Replaced by a file", *changes)
        facts_changed(study)


@locked
def update_study(*, study: models.Study, fields: dict[str, Any]) -> None:
    if changed := {name: value for name, value in fields.items() if getattr(study, name) != value}:
        note(
            study,
            "Settings",
            *(
                f"{name.replace('_', ' ').capitalize()}: {arrow(str(getattr(study, name)), str(value))}"
                for name, value in changed.items()
            ),
        )
        models.Study.objects.filter(pk=study.pk).update(**changed)
        facts_changed(study)


@locked
def set_deleted(*, study: models.Study, deleted: bool) -> None:
    """A deleted study is hidden from everyone, and keeps all that it holds."""
    models.Study.objects.filter(pk=study.pk).update(deleted=timezone.now() if deleted else None)
    note(study, "Study", "Deleted" if deleted else "Restored")


def delete_study(*, study: models.Study) -> None:
    """For good, with its History."""
    with lock(study.pk, recorded=False):
        study.follows.update(follow_up=None)
        bulk.delete_with_dependants(models.Study, [study.pk])


@locked
def save_resource(
    *, study: models.Study, resource: models.Resource | None, name: str, unit: str
) -> models.Resource:
    resource = resource or models.Resource(study=study)
    if (resource.name, resource.unit) != (name, unit):
        resource.name, resource.unit = name, unit
        resource.save()
        facts_changed(study)
    return resource


@locked
def delete_resource(*, resource: models.Resource) -> None:
    """Its amounts and the limits on it go too."""
    resource.delete()
    note(resource.study, "Resources", f"Deleted {resource.name}")
    facts_changed(resource.study)
