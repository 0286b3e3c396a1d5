"""The exact totals of any placement, whether or not it keeps the limits."""

from functools import cache, cached_property

import numpy as np

from matrixapp.study.answer import LimitUse, limit_uses
from matrixapp.study.errors import SHOWN
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.exchange import breaches
from matrixapp.study.numbers.exact import Number, unscaled
from matrixapp.study.plan.completing import STUCK, completed
from matrixapp.study.plan.moves import Places, choice_of, steps_of
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.wording.obstacles import impossible_sentence, stuck_sentences
from solver.verify import broken_rows


class Totals:
    """Objects that the places leave out, or that cannot go where they say, stay where they are today.

    Places alone do not say by which actions, so the best are found. A played plan keeps its own.
    """

    def __init__(self, compiled: Compiled, plan: Places | PlayedPlan) -> None:
        self.compiled = compiled
        options = compiled.options
        problem = compiled.problem
        if isinstance(plan, PlayedPlan):
            places, self.choice = plan.places, choice_of(options, plan.places, plan.steps)
        else:
            places, self.choice = plan, completed(compiled, plan)
        self._taken = self.choice[self.choice != STUCK]
        self._stuck = np.flatnonzero(self.choice == STUCK)
        own = self._taken[self._taken < options.of_objects.stop]

        self.ends = options.current.copy()  # each object's area number
        self.ends[options.owner[own]] = options.area[own]
        self._refused = [
            (name, area)
            for name, area in places.items()
            if self.ends[options.object_number[name]] != options.area_number[area]
            or self.choice[options.object_number[name]] == STUCK
        ]
        value = int(problem.value[self._taken].sum()) + int(options.idle[0][self._stuck].sum())
        self.value = unscaled(value, compiled.value_places)
        self.cost = unscaled(problem.cost[self._taken].sum(), compiled.cost_places)
        self.moves = int((self.ends != options.current).sum())

    @property
    def played(self) -> PlayedPlan | None:
        """Unless some object has no option."""
        options = self.compiled.options
        if len(self._stuck):
            return None
        places = dict(
            zip(options.object_number, (options.area_names[k] for k in self.ends.tolist()), strict=True)
        )
        return PlayedPlan(options, places, steps_of(options, self.choice))

    @cached_property
    def uses(self) -> list[LimitUse]:
        return limit_uses(self.compiled, self.compiled.problem.taken(self._taken))

    @property
    def broken(self) -> dict[str, str]:
        """Whether it is over or short of each limit that it breaks."""
        compiled = self.compiled
        rows = broken_rows(compiled.problem, self._taken)
        numbers = np.unique(np.searchsorted(compiled.block_starts, rows, side="right"))
        blocks = (compiled.blocks[k - 1] for k in numbers.tolist())
        found = {block.source.name: "short" if block.minimum else "over" for block in blocks if block.sums}
        return found if compiled.is_whole else self._broken_implied() | found

    def _broken_implied(self) -> dict[str, str]:
        """Likewise for the limits that have no rows in the problem."""
        taken = self.compiled.problem.taken(self._taken)
        used = cache(lambda rows: rows.used(taken))
        found = {}
        for block in self.compiled.blocks:
            sums = block.sums
            if not (block.implied and sums and sums.subjects):
                continue
            totals = used(sums.rows)
            if block.minimum and unscaled(totals.min(), sums.places) < (sums.limit.min or 0):
                found[sums.limit.name] = "short"
            elif not block.minimum and unscaled(totals.max(), sums.places) > (sums.limit.max or 0):
                found[sums.limit.name] = "over"
        return found

    def amount(self, limit: str) -> Number:
        """The least `max` of that limit which this placement keeps."""
        return max((use.used or 0 for use in self.uses if use.name == limit), default=0)

    @cached_property
    def faults(self) -> list[str]:
        """Why this is no plan, if it is not."""
        study = self.compiled.study
        return [
            *(impossible_sentence(study, *place) for place in self._refused[:SHOWN]),
            *stuck_sentences(study, [study.objects[k] for k in self._stuck.tolist()]),
            *breaches(self.compiled, self._taken),
        ]
