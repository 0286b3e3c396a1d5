"""Runs and scenarios, unpacked. The last few are kept, so that paging through a large plan is quick."""

from datetime import datetime
from functools import cached_property, lru_cache

from matrixapp.models import Run, Scenario, Study
from matrixapp.services.store.loading import load_study, load_units
from matrixapp.study.answer import Answer, played_plan
from matrixapp.study.format.packing import unpacked_answer, unpacked_outline, unpacked_study
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.obstacles import is_likely_small, obstacle
from matrixapp.study.model.options import Options
from matrixapp.study.plan.moves import PlannedMove
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.uncertain import is_uncertain
from solver.result import Status

BLOBS = ("study_file", "result")  # defer these when listing runs
RECENT = 20


class UnpackedRun:
    def __init__(self, options: Options, result: Answer | None = None) -> None:
        self.options, self.content, self.result = options, options.study, result
        self.plan = result.plan if result else None

    @cached_property
    def compiled(self) -> Compiled:
        return Compiled(self.content, self.options)

    @cached_property
    def uncertain(self) -> bool:
        return is_uncertain(self.content)

    @cached_property
    def played(self) -> PlayedPlan | None:
        return played_plan(self.options, self.result)

    @property
    def planned_moves(self) -> list[PlannedMove]:
        return self.played.moves if self.played else []


@lru_cache(maxsize=2)
def _options(key: int, created: datetime) -> Options:
    return Options(unpacked_study(Run.objects.values_list("study_file", flat=True).get(pk=key)))


@lru_cache(maxsize=2)
def _unpacked(key: int, created: datetime, version: int) -> UnpackedRun:
    result = Run.objects.values_list("result", flat=True).get(pk=key)
    return UnpackedRun(_options(key, created), None if result is None else unpacked_answer(result))


def unpack_run(run: Run) -> UnpackedRun:
    return _unpacked(run.pk, run.created, run.version)  # the time tells apart runs of a restored database


def outline_of(run: Run) -> Answer | None:
    """The run's result with an empty plan and no limits, which is quick to read."""
    return None if run.result is None else unpacked_outline(run.result)


def best_run(scenario: Scenario) -> Run | None:
    """Of the recent runs of the scenario as it is now, the one with the best plan."""
    current = scenario.runs.filter(
        study_revision=scenario.study.revision, scenario_revision=scenario.revision
    )
    merits = {}
    for run in current.defer("study_file")[:RECENT]:
        found = outline_of(run)
        if found and found.value is not None:
            merits[run] = (found.value, -(found.cost or 0), found.cheapest, found.status is Status.OPTIMAL)
    return max(merits, key=lambda run: merits[run]) if merits else None


@lru_cache(maxsize=2)
def _compiled(scenario: Scenario, *version: object) -> Compiled:
    return Compiled(load_study(scenario))


def read_scenario(scenario: Scenario) -> Compiled:
    """The scenario as it is now. The time tells apart the revisions of a restored database."""
    return _compiled(scenario, scenario.study.updated, scenario.study.revision, scenario.revision)


@lru_cache(maxsize=64)
def _obstacle(scenario: Scenario, *version: object) -> str:
    return obstacle(Options(load_study(scenario)))


def obstacle_of(scenario: Scenario) -> str:
    """Why the scenario as it is now is too large to solve, if it is. A small one is not even loaded."""
    study = scenario.study
    objects, areas = study.object_set.count(), study.areas.count() + 1
    repeats = list(scenario.limits.filter(enabled=True).values_list("per", flat=True))
    terms = objects * areas * len(repeats) + 2 * areas * scenario.rules.count()
    has_one_option_each = not (study.actions.exists() or study.periods.exists())  # for each area
    if has_one_option_each and is_likely_small(
        objects * areas, terms, sum(objects + areas if per else 1 for per in repeats)
    ):
        return ""
    return _obstacle(scenario, study.updated, study.revision, scenario.revision)


@lru_cache(maxsize=2)
def _units(study: Study, *version: object) -> Options:
    return Options(load_units(study))


def read_figures(study: Study) -> Options:
    """The study's objects and figures as they are now."""
    return _units(study, study.updated, study.revision)
