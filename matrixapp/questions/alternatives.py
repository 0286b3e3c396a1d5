"""What else is as good?"""

from collections.abc import Iterator

import numpy as np

from matrixapp.questions.base import Finding, Plan, Question, Setting
from matrixapp.questions.timing import common_steps
from matrixapp.study.errors import StudyError
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.moves import Places
from matrixapp.study.schema import Step, Study
from matrixapp.study.wording.results import counted
from solver.analysis.alternatives import alternatives
from solver.arrays import Index
from solver.clock import Clock

MOST_PLANS = 1000


class Alternatives(Finding):
    plans: list[Plan]
    following: Plan | None = None  # the next best, which shows whether the last one has a tie
    exhausted: bool = False  # proven: no other plan differs enough from all of these
    differ: int = 1  # the fewest objects in which any two of the plans differ

    @property
    def progress(self) -> str:
        return f"{counted(len(self.plans), 'plan')} so far"

    @property
    def places(self) -> list[str]:
        """Each plan's place. Plans of equal value and cost share one, marked with =."""
        totals = [(plan.value, plan.cost) for plan in [*self.plans, self.following] if plan]
        places = []
        for each in totals[: len(self.plans)]:
            place = totals.index(each) + 1
            places.append(f"{place}=" if totals.count(each) > 1 else str(place))
        return places

    def common_moves(self, options: Options) -> Places:
        """The moves that are in every one of the plans."""
        if not self.plans:
            return {}
        first = self.plans[0].areas
        shared = first != options.current
        for plan in self.plans:
            shared &= plan.areas == first
        objects = options.study.objects
        return {objects[k].name: options.area_names[first[k]] for k in np.flatnonzero(shared).tolist()}

    @property
    def common_steps(self) -> list[Step]:
        return common_steps([plan.steps for plan in self.plans])

    @property
    def more_tie(self) -> bool:
        """Whether a plan that is not listed, and differs enough, scores as much as the last one that is."""
        return self.following is not None and self.following.value == self.plans[-1].value

    def distance(self, study: Study) -> str:
        """How far apart the plans are, if more was asked than that they are distinct."""
        if self.differ == 1 or not self.plans:
            return ""
        if self.differ > len(study.objects):
            everyone = counted(len(study.objects), study.noun.one, study.noun.many)
            return f"The study has {everyone}, so no two plans can differ in {shown(self.differ)}."
        least = f"{shown(self.differ)} {study.noun.many}"
        return f"Each plan must differ from every earlier one in at least {least}."

    @property
    def verdict(self) -> str:
        count = len(self.plans)
        if not count:
            return "No plan keeps every limit and rule" if self.exact else "Stopped before a plan was found"
        if not self.exact:
            return f"{counted(count, 'good plan')}, not proven to be the best"
        if self.differ > 1 and self.exhausted:
            listed = "this one" if count == 1 else "each of these"
            return f"Proven: no other plan differs that much from {listed}"
        if self.differ > 1 and count > 1:
            return "Proven: each is the best that differs that much"
        if self.exhausted and count == 1:
            return "Proven: there is no other plan"
        if self.exhausted:
            return f"Proven: these {shown(count)} are all the plans"
        return "Proven best" if count == 1 else f"Proven: these are the {shown(count)} best plans"


def _ends(options: Options) -> Index | None:
    """An object's options are alike if they end in the same area; with periods, in every period."""
    if options.study.periods:
        return options.trails
    return options.area[options.of_objects] if options.ways else None


class WhatElse(Question, frozen=True, omit_defaults=True):
    """A stored inquiry is found by its question's text, which names `differ` only if it is not 1."""

    top: int
    differ: int = 1

    def check(self, options: Options) -> None:
        if not 1 <= self.top <= MOST_PLANS:
            raise StudyError(f"Ask for between 1 and {shown(MOST_PLANS)} plans.")
        if self.differ < 1:
            raise StudyError(f"Ask for plans that differ in at least 1 {options.study.noun.one}.")

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Alternatives]:
        problem, options = setting.compiled.problem, setting.compiled.options
        ends = _ends(options)
        for state in alternatives(problem, self.top + 1, clock, setting.start, self.differ, ends):
            plans = [setting.plan(result) for result in state.plans]
            exact = state.proven >= self.top or (state.exhausted and state.proven == len(plans))
            following = plans[self.top] if len(plans) > self.top else None
            yield Alternatives(plans[: self.top], following, state.exhausted, self.differ, exact=exact)
