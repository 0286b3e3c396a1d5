"""The plan that a user makes by hand: today, with some objects placed elsewhere."""

from matrixapp.models import Placement, Scenario
from matrixapp.questions.why import check_place
from matrixapp.services.locks import locked
from matrixapp.services.runs.unpacked import read_scenario
from matrixapp.services.store import bulk
from matrixapp.services.store.names import Names
from matrixapp.study.errors import StudyError
from matrixapp.study.plan.moves import Places, differences
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.wording.obstacles import impossible_sentence


def own_places(scenario: Scenario, **filters: bool) -> Places:
    return dict(scenario.placements.filter(**filters).values_list("object__name", "area__name"))


@locked
def place_object(*, scenario: Scenario, name: str, area: str | None) -> None:
    """Put the object there, to be kept when the rest is optimised."""
    study = scenario.study
    options = read_scenario(scenario).options
    check_place(options, name, area)
    if options.find([(name, area)])[0] < 0:
        raise StudyError(impossible_sentence(options.study, name, area))
    place = {"area": None if area is None else study.areas.get(name=area), "kept": True}
    scenario.placements.update_or_create(object=study.object_set.get(name=name), defaults=place)


@locked
def release_object(*, scenario: Scenario, name: str) -> None:
    """It goes back to today's place, and the optimiser is free to move it."""
    scenario.placements.filter(object__name=name).delete()


def _placed(today: Places, plan: Places | PlayedPlan) -> Places:
    """One that actions improve within its area is placed there, so that it is given actions again."""
    if isinstance(plan, dict):
        return differences(today, plan)
    if plan.roadmap:  # one that only drifts gets there by itself
        return {move.object: move.to for move in plan.moves if move.tasks or move.deeds}
    return differences(today, plan.places) | {name: plan.places[name] for name in plan.changed}


@locked
def fill_in(*, scenario: Scenario, plan: Places | PlayedPlan, keep: bool) -> None:
    """Put every object where the plan does; with `keep`, every one that was not placed by hand."""
    replaced = scenario.placements.exclude(kept=True) if keep else scenario.placements.all()
    replaced.delete()
    names = Names(scenario.study)
    kept = own_places(scenario)
    moves = _placed(read_scenario(scenario).options.today, plan)
    rows = (
        (scenario.pk, names.object_keys[name], names.area_keys[area], False)
        for name, area in moves.items()
        if name not in kept
    )
    bulk.insert(Placement, ["scenario", "object", "area", "kept"], rows)
