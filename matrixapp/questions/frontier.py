"""What does more money, or more of anything else, buy?"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from msgspec import UNSET, Struct, UnsetType
from msgspec.structs import replace

from matrixapp.questions.base import Finding, Number, Plan, Question, Setting
from matrixapp.questions.dials import Dial, entries_of
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.obstacles import may_be_too_large
from matrixapp.study.model.options import Options
from matrixapp.study.model.totals import Totals
from matrixapp.study.numbers.exact import shown
from matrixapp.study.periods.pins import period_number
from matrixapp.study.plan.completing import STUCK
from matrixapp.study.plan.moves import Places
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Limit, Study
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted
from matrixapp.study.wording.timing import period_word
from solver.analysis.frontier import MOST_STEPS, frontier
from solver.analysis.lever import Lever
from solver.clock import Clock

# The multiples of a limit that a board considers. A sample has them, so reports on a plan agree.
CUT, NEAR, FAR = Fraction(9, 10), Fraction(11, 10), Fraction(3, 2)
FEW_POINTS = 20  # a smaller sample does without them, to stay even
TODAY, IDLE = "Today", "Doing nothing"  # the plan with no steps, without periods and with them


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


def _check_period(study: Study, limit: Limit, period: str) -> None:
    if not study.periods:
        raise StudyError("The study has no periods.")
    period_number(study, period)
    if not isinstance(limit.max, dict):
        raise StudyError(f"The limit {quoted(limit.name)} has one max, and none for each period.")
    if period not in limit.max:
        raise StudyError(f"The limit {quoted(limit.name)} has no max in {quoted(period)}.")


def max_now(limit: Limit, period: str | None) -> Number | None:
    """The number that the frontier varies. None if it takes the place of several that differ."""
    if not isinstance(limit.max, dict):
        return limit.max
    if period is not None:
        return limit.max[period]
    first, *others = set(limit.max.values())
    return None if others else first


def varied_when(limit: Limit, period: str | None) -> str:
    """Such as " in 2028". Nothing for a plain max."""
    if not isinstance(limit.max, dict):
        return ""
    if len(limit.max) == 1:
        [period] = limit.max
    return f" in {period or 'each ' + period_word(list(limit.max))}"


def varied_name(limit: Limit, period: str | None) -> str:
    return limit.name + varied_when(limit, period)


class WhatMoreBuys(Question, frozen=True):
    """Of a limit by period it varies the max of `period` alone, or else one max for all of its periods."""

    limit: str
    points: int = MOST_STEPS
    period: str | UnsetType = UNSET  # which leaves it out of the text that a stored inquiry is found by

    def check(self, options: Options) -> None:
        limits = {limit.name: limit for limit in options.study.limits}
        if self.limit not in limits:
            hint = suggestion(self.limit, limits)
            if limits and not hint:
                hint = f" The limits are {listing([quoted(name) for name in limits], 'and')}."
            raise StudyError(f"There is no limit {quoted(self.limit)}.{hint}")
        if limits[self.limit].max is None:
            raise StudyError(f"The limit {quoted(self.limit)} has no max, so there is nothing to raise.")
        if self.period is not UNSET:
            _check_period(options.study, limits[self.limit], self.period)
        if self.points < 2:
            raise StudyError("A frontier needs at least 2 points.")
        if may_be_too_large(options):
            Compiled(_with_limit(options.study, self.limit), options, apart=[self.limit])

    def dial(self, compiled: Compiled) -> Dial:
        compiled = _switched_on(compiled, self.limit)
        sides = (side for entry in entries_of(compiled) if entry.name == self.limit for side in entry.sides)
        side = next(each for each in sides if each.side == "max")
        return side.common() if self.period is UNSET else side.of_period(self.period)

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Frontier]:
        dial = self.dial(setting.compiled)
        most = max_now(dial.limit, dial.period)
        factors = (Fraction(1), NEAR, FAR, CUT) if self.points >= FEW_POINTS and most is not None else ()
        states = frontier(
            dial.compiled.problem,
            dial.rows,
            clock,
            points=self.points,
            start=setting.start,
            landmarks=[math.floor(Fraction(most or 0) * factor * 10**dial.places) for factor in factors],
            gearing=dial.gearing,
        )
        for state in states:
            points = [Point(dial.number(step.amount), setting.plan(step.result)) for step in state.steps]
            yield Frontier(points, exact=state.exact)


@dataclass(frozen=True)
class Curve:
    """A frontier, with the plans that are marked on it as (label, amount, value)."""

    limit: Limit
    frontier: Frontier
    marks: list[tuple[str, Number, Number]]
    period: str | None = None

    @property
    def most(self) -> Number | None:
        return max_now(self.limit, self.period)

    @property
    def name(self) -> str:
        return varied_name(self.limit, self.period)

    @property
    def title(self) -> str:
        return f"{self.name}: what more would buy"


def curve_of(
    compiled: Compiled, question: WhatMoreBuys, found: Frontier, plans: Mapping[str, Places | PlayedPlan]
) -> Curve | None:
    """The frontier with the labelled plans on it, or None if it has no step to draw."""
    dial = question.dial(compiled)
    lever, has_periods = Lever(dial.compiled.problem, dial.rows, dial.gearing), bool(compiled.study.periods)
    marks = []
    for label, plan in plans.items():
        totals = Totals(dial.compiled, plan)
        taken = totals.choice[totals.choice != STUCK]
        if has_periods and len(taken) < len(totals.choice):
            continue  # an object that must take a step has no value without one
        name = IDLE if has_periods and label == TODAY else label
        marks.append((name, dial.number(lever.amount(taken)), totals.value))
    return Curve(dial.limit, found, marks, dial.period) if found.points else None
