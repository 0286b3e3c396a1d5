"""A tabu search for problems with many conjunctions, where prices say little. It proves nothing.

One object changes at a time, and the conjunctions follow. The walk may break rows, at a penalty that rises
while it does and falls while it does not, so it keeps crossing the edge of what fits.
"""

import numpy as np

from solver.arrays import Floats, Index, Mask, first_maxima, maxima, segment_of, starts_of
from solver.opinions import improve
from solver.presolve import presolve
from solver.problem import Choice, Problem
from solver.search import Search

FEWEST = 20  # conjunctions
MOST_CELLS = 100_000  # the other objects' options times the other rows
STEPS = 8  # of a walk, for each of the other objects
MOST_TICKS = 1500
WALKS = 4
IN_DOUBT = 45  # objects
POLISHING_TICKS = 1500
TENURE = (2, 10)  # steps for which a changed object must rest
ADAPTING = 1.4  # the factor by which the penalty rises or falls at each step


def _own_rows(problem: Problem) -> Index:
    """The rows other than those of the conjunctions, which the walk keeps by itself."""
    rows = problem.rows
    implied = set()
    for on, conditions in problem.conjunctions:
        implied.add(frozenset([on, *(option for options in conditions for option in options)]))
        implied.update(frozenset([on, *options]) for options in conditions)
    is_unit = np.bincount(rows.row_of, abs(rows.amounts) != 1, len(rows)) == 0
    options = np.split(rows.options, rows.starts[1:-1])
    return np.flatnonzero(
        [
            not (unit and frozenset(own.tolist()) in implied)
            for unit, own in zip(is_unit, options, strict=True)
        ]
    )


class _Walk:
    def __init__(self, problem: Problem, rows: Index, free: Index) -> None:
        """`free` are the options of the objects that are no conjunction."""
        self.problem, self.free = problem, free
        self.on = np.array([each.on for each in problem.conjunctions])
        self.follower = problem.owner[self.on]
        self.off = 2 * problem.starts[self.follower] + 1 - self.on
        conditions = [options for each in problem.conjunctions for options in each.conditions]
        self.conjunction_of = segment_of(starts_of([len(each.conditions) for each in problem.conjunctions]))
        self.condition_of = segment_of(starts_of([len(options) for options in conditions]))
        self.meeting = np.array([option for options in conditions for option in options], dtype=np.int64)

        self.value = problem.value.astype(float)
        self.worth = (self.value[self.on] - self.value[self.off])[self.conjunction_of]
        amounts = np.array([problem.dense(row) for row in rows.tolist()], dtype=float).reshape(
            len(rows), problem.options
        )
        unit = np.abs(amounts).max(axis=1, keepdims=True, initial=1)
        self.amounts, self.most = amounts / unit, problem.rows.most[rows].astype(float) / unit[:, 0] + 1e-9
        self.free_amounts = self.amounts[:, free]
        self.visits = np.zeros(problem.options)  # of the plans that fit, how many took each option

    def _followed(self, choice: Choice) -> Floats:
        """Set the conjunctions. Returns each option's value with the conjunctions that depend on it alone."""
        taken = self.problem.taken(choice)
        is_unmet = np.bincount(self.condition_of, taken[self.meeting], len(self.worth)) == 0
        lacking = np.bincount(self.conjunction_of, is_unmet)
        choice[self.follower] = np.where(lacking == 0, self.on, self.off)
        pull = self.worth * (lacking[self.conjunction_of] == is_unmet)
        return self.value + np.bincount(self.meeting, pull[self.condition_of], len(self.value))

    def run(self, search: Search, choice: Choice, steps: int, draw: np.random.Generator) -> None:
        free, owner = self.free, self.problem.owner[self.free]
        rests_until = np.zeros(self.problem.objects)
        penalty = float(np.abs(self.worth).mean()) + 1
        record = -np.inf
        bounds = penalty / 1e3, penalty * 1e6
        for step in range(steps):
            values, present = self._followed(choice), choice[owner]
            left = self.most - self.amounts[:, choice].sum(axis=1)
            fits = bool((left >= 0).all())
            value = self.value[choice].sum()
            self.visits[choice] += fits
            if fits and value >= search.wanted:
                search.offer(choice)
            search.clock.tick(0.1 + (len(self.meeting) + self.free_amounts.size) / 50_000)
            if search.done:
                return
            penalty = float(np.clip(penalty / ADAPTING if fits else penalty * ADAPTING, *bounds))
            excess = np.maximum(self.free_amounts - self.amounts[:, present] - left[:, None], 0).sum(axis=0)
            gain = values[free] - values[present]
            merit = gain - penalty * excess
            is_open: Mask = (excess == 0) & (value + gain > max(record, search.wanted - 1))
            if is_open.any():  # a better plan than any so far is taken even by a resting object
                record = value + gain[is_open].max()
            else:
                is_open = (free != present) & (rests_until[owner] <= step)
            if is_open.any():
                best = int(np.where(is_open, merit, -np.inf).argmax())
                choice[owner[best]] = free[best]
                rests_until[owner[best]] = step + draw.integers(*TENURE)


def _polish(search: Search, walk: _Walk) -> None:
    """Let HiGHS decide the objects on which the walks most often differed from the best plan."""
    problem = search.problem
    if search.done or search.best is None:
        return
    objects = np.unique(problem.owner[walk.free])
    settled = objects[np.argsort(walk.visits[search.best[objects]], kind="stable")[IN_DOUBT:]]
    everything = int(maxima(problem.value, problem.starts).sum())
    keep = ~np.isin(problem.owner, settled) | problem.taken(search.best)
    if part := presolve(problem, keep):
        inner = part.search(search, search.clock.stage(POLISHING_TICKS), elsewhere=everything)
        if not inner.done:
            improve(inner, rationed=True)


def is_tangled(problem: Problem) -> bool:
    """Whether it has many conjunctions, and more of them than other objects."""
    count = len(problem.conjunctions)
    return count >= max(FEWEST, problem.objects - count) and not problem.is_long


def tabu(search: Search) -> None:
    """Offer the best plans of a few walks, every other one from the best so far. The draws never vary."""
    problem = search.problem
    followers = problem.owner[[each.on for each in problem.conjunctions]]
    free = np.flatnonzero(~np.isin(problem.owner, followers))
    if search.done or len(free) * len(rows := _own_rows(problem)) > MOST_CELLS:
        return
    walk, draw, inner = _Walk(problem, rows, free), np.random.default_rng(0), search.rationed(MOST_TICKS)
    for turn in range(WALKS):
        start = first_maxima(draw.random(problem.options), problem.starts)
        if turn % 2 and search.best is not None:
            start = search.best.copy()
        walk.run(inner, start, STEPS * (problem.objects - len(followers)), draw)
    _polish(search, walk)
