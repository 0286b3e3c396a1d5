"""Why this move, why not that one, and what is the best plan that keeps mine?"""

from collections.abc import Collection, Iterator

from matrixapp.questions.base import Finding, Plan, Question, Setting
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Bound, Condition, Limit, Study
from matrixapp.study.wording.conditions import demand
from matrixapp.study.wording.direction import without_isolates
from matrixapp.study.wording.results import unused_name
from solver.analysis.conflict import conflict
from solver.analysis.why import best_near, imposed
from solver.clock import Clock
from solver.problem import Problem


class Outcome(Finding):
    """The best plan under a condition, or else the limits and rules that stand in its way."""

    plan: Plan | None = None
    impossible: bool = False  # proven
    limits: list[str] = []
    rules: list[str] = []
    periods: dict[str, list[str]] = {}  # in which each of the limits does, if it is by period


def outcomes_of(setting: Setting, problem: Problem, bound: int | None, clock: Clock) -> Iterator[Outcome]:
    """Of the setting's problem, perhaps with more rows after its own. No plan is worth more than `bound`."""
    compiled = setting.compiled
    result = best_near(problem, setting.start, clock, bound)
    if result.choice is not None:
        yield Outcome(setting.plan(result), exact=result.proven)
    elif result.proven:
        for found in conflict(problem, compiled.row_sets, clock):
            yield Outcome(
                None, True, *compiled.names_of(found), compiled.periods_of(found), exact=found.minimal
            )


def _outcomes(
    setting: Setting, places: Collection[tuple[str, str | None]], clock: Clock, *, taken: bool
) -> Iterator[Outcome]:
    compiled, usual = setting.compiled, setting.usual
    if taken and (compiled.options.find(places) < 0).any():
        yield Outcome(impossible=True, exact=True)
        return
    problem = imposed(compiled.problem, compiled.options.leading_to(places), taken=taken)
    yield from outcomes_of(setting, problem, usual.bound if usual else None, clock)


def check_place(options: Options, name: str, area: str | None) -> None:
    if name not in options.object_number:
        kind = options.study.noun.one
        raise StudyError(f"There is no {kind} {quoted(name)}.{suggestion(name, options.object_number)}")
    if area not in options.area_number:
        kind = "pot" if options.study.kind == "selection" else "area"
        raise StudyError(f"There is no {kind} {quoted(area)}.")


class WhatIf(Question, frozen=True):
    """The object must end in the area, or must not."""

    object: str
    area: str | None
    must: bool

    def check(self, options: Options) -> None:
        check_place(options, self.object, self.area)

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Outcome]:
        return _outcomes(setting, [(self.object, self.area)], clock, taken=self.must)

    def condition(self, study: Study) -> str:
        return demand(study, Condition(self.object, [self.area]), must=self.must)

    def pinned(self, study: Study) -> Limit:
        """The condition as a new limit for the study."""
        name = unused_name(without_isolates(self.condition(study)), {limit.name for limit in study.limits})
        # Outside adds nothing to a count, so being outside is being in no area.
        inside = self.must == (self.area is not None)
        areas: list[str | None] | None = None if self.area is None else [self.area]
        # A plain max would hold in every period, and the condition is about the end.
        none: Bound = {study.periods[-1].name: 0} if study.periods else 0
        low, high = (1, None) if inside else (None, none)
        return Limit(name, "count", low, high, [self.object], areas=areas)


class KeepThese(Question, frozen=True):
    places: tuple[tuple[str, str | None], ...]

    def check(self, options: Options) -> None:
        for name, area in self.places:
            check_place(options, name, area)

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Outcome]:
        return _outcomes(setting, dict(self.places).items(), clock, taken=True)
