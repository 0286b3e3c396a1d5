"""The exact totals of any placement, whether or not it keeps the limits."""

from functools import cache, cached_property

import numpy as np

from matrixapp.study.answer import LimitUse, limit_uses
from matrixapp.study.errors import SHOWN
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.exchange import breaches
from matrixapp.study.numbers.exact import Number, unscaled
from matrixapp.study.plan.moves import Places
from matrixapp.study.wording.obstacles import impossible_sentence, stuck_sentences
from solver.verify import broken_rows


class Totals:
    """Objects that are not in `places`, or cannot go where it says, stay where they are today."""

    def __init__(self, compiled: Compiled, places: Places) -> None:
        self.compiled = compiled
        options = compiled.options
        problem = compiled.problem
        wanted = options.find(places.items())
        stays = np.flatnonzero(options.area == options.current[options.owner])
        self.choice = np.full(problem.objects, -1)  # stays so for an object that may not stay
        for found in (stays, wanted[wanted >= 0]):
            self.choice[options.owner[found]] = found
        self._taken = self.choice[self.choice >= 0]
        self._stuck = np.flatnonzero(self.choice < 0)
        self._refused = [place for place, k in zip(places.items(), wanted.tolist(), strict=True) if k < 0]
        self.ends = options.current.copy()  # each object's area number
        self.ends[options.owner[self._taken]] = options.area[self._taken]
        value = int(problem.value[self._taken].sum()) + int(options.staying[0][self._stuck].sum())
        self.value = unscaled(value, compiled.value_places)
        self.cost = unscaled(problem.cost[self._taken].sum(), compiled.cost_places)
        self.moves = int((self.ends != options.current).sum())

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
