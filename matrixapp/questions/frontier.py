"""What does more money, or more of anything else, buy?"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from msgspec import Struct
from msgspec.structs import replace

from matrixapp.questions.base import Finding, Number, Plan, Question, Setting
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.obstacles import may_be_too_large
from matrixapp.study.model.options import Options
from matrixapp.study.model.totals import Totals
from matrixapp.study.numbers.exact import shown, unscaled
from matrixapp.study.plan.moves import Places
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Limit, Study
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted
from solver.analysis.frontier import MOST_STEPS, frontier
from solver.clock import Clock

# The multiples of a limit that a board considers. A sample has them, so reports on a plan agree.
CUT, NEAR, FAR = Fraction(9, 10), Fraction(11, 10), Fraction(3, 2)
FEW_POINTS = 20  # a smaller sample does without them, to stay even


class Point(Struct):
    used: Number
    plan: Plan


class Frontier(Finding):
    points: list[Point]

    @property
    def progress(self) -> str:
        return f"{counted(len(self.points), 'step')} so far"

    @property
    def dense(self) -> bool:
        """Whether it has all the points that it may have, so that more time would add none."""
        return len(self.points) >= MOST_STEPS

    @property
    def verdict(self) -> str:
        if not self.points:
            return "No amount gives a plan" if self.exact else "Stopped before a plan was found"
        if self.exact:
            return f"Exact: {counted(len(self.points), 'step')}, each proven best"
        doubtful = sum(not point.plan.proven for point in self.points)
        doubt = f"; {shown(doubtful)} not proven best" if doubtful else ""
        return f"Sampled: {counted(len(self.points), 'plan')}, and there may be steps between them{doubt}"


def _with_limit(study: Study, name: str) -> Study:
    limits = [replace(limit, enabled=True) if limit.name == name else limit for limit in study.limits]
    return replace(study, limits=limits)


def _switched_on(compiled: Compiled, name: str) -> Compiled:
    """With that limit's own rows in the problem."""
    if compiled.is_whole and any(limit.name == name and limit.enabled for limit in compiled.study.limits):
        return compiled
    return Compiled(_with_limit(compiled.study, name), compiled.options, apart=[name])


def _block_of_max(compiled: Compiled, name: str) -> tuple[int, int]:
    """Its number, and the decimal places of its sums. A limit's max comes before its min."""
    return next(
        (number, block.sums.places)
        for number, block in enumerate(compiled.blocks)
        if block.sums and block.source.name == name
    )


class WhatMoreBuys(Question, frozen=True):
    limit: str
    points: int = MOST_STEPS

    def check(self, options: Options) -> None:
        limits = {limit.name: limit for limit in options.study.limits}
        if self.limit not in limits:
            hint = suggestion(self.limit, limits)
            if limits and not hint:
                hint = f" The limits are {listing([quoted(name) for name in limits], 'and')}."
            raise StudyError(f"There is no limit {quoted(self.limit)}.{hint}")
        if limits[self.limit].max is None:
            raise StudyError(f"The limit {quoted(self.limit)} has no max, so there is nothing to raise.")
        if self.points < 2:
            raise StudyError("A frontier needs at least 2 points.")
        if may_be_too_large(options):
            Compiled(_with_limit(options.study, self.limit), options, apart=[self.limit])

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Frontier]:
        compiled = _switched_on(setting.compiled, self.limit)
        number, places = _block_of_max(compiled, self.limit)
        rows = compiled.rows_of(number)
        most = next(Fraction(each.max or 0) for each in compiled.study.limits if each.name == self.limit)
        factors = (Fraction(1), NEAR, FAR, CUT) if self.points >= FEW_POINTS else ()
        landmarks = [math.floor(most * factor * 10**places) for factor in factors]
        states = frontier(
            compiled.problem, rows, clock, points=self.points, start=setting.start, landmarks=landmarks
        )
        for state in states:
            points = [Point(unscaled(step.amount, places), setting.plan(step.result)) for step in state.steps]
            yield Frontier(points, exact=state.exact)


@dataclass(frozen=True)
class Curve:
    """A frontier, with the plans that are marked on it as (label, amount, value)."""

    limit: Limit
    frontier: Frontier
    marks: list[tuple[str, Number, Number]]

    @property
    def title(self) -> str:
        return f"{self.limit.name}: what more would buy"


def curve_of(
    compiled: Compiled, question: WhatMoreBuys, found: Frontier, plans: Mapping[str, Places | PlayedPlan]
) -> Curve | None:
    """The frontier with the labelled plans on it, or None if it has no step to draw."""
    compiled = _switched_on(compiled, question.limit)
    limit = next(each for each in compiled.study.limits if each.name == question.limit)
    totals_of = {label: Totals(compiled, plan) for label, plan in plans.items()}
    marks = [(label, totals.amount(limit.name), totals.value) for label, totals in totals_of.items()]
    return Curve(limit, found, marks) if found.points else None
