"""Branch and bound in our own arithmetic, thousands of nodes at a time.

Objects are decided in one order, so that states can share their bounds (`bounds.py`) and be merged as in
dynamic programming. The most promising states go on together, and the others wait their turn on a stack.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Index, Ints
from solver.methods.branching.bounds import Bounds
from solver.methods.branching.foresight import Foresight
from solver.methods.branching.steps import Steps
from solver.methods.enumeration import AT_ONCE, enumerate_plans
from solver.presolve import presolve
from solver.prices import Pricing, Relaxation
from solver.search import Search
from solver.states import undominated

MOST_CELLS = 2_000_000  # options times rows
WIDTH = 16_000  # children made in one step
MOST_HELD = 30_000_000  # numbers in the states that wait and in their trails
NARROW = 100  # children made in one step once that many are held
WORTH_LEARNING = 32  # the fewest states for which a linear program is solved
LESSONS = 6  # linear programs in one step
LEAST_TICKS = 5  # a pass with less work says nothing of how the work grows


@dataclass(frozen=True, eq=False)
class _Trail:
    """How the states of one step came about."""

    before: "_Trail | None"
    parents: Index
    options: Index
    size: int  # with all before it


@dataclass(frozen=True, eq=False)
class _Batch:
    """States that await `step`, with what they leave of `rows`. Gains are counted from the base plan."""

    step: int
    rows: Index
    trail: _Trail | None
    places: Index  # in the trail
    left: Ints  # (states, rows)
    gained: Ints
    bound: Floats  # on the gain of a plan that makes some further change
    first_bound: Floats  # on the gain of any plan, by the first prices

    def __len__(self) -> int:
        return len(self.places)

    def only(self, states: Index) -> "_Batch":
        columns: tuple[np.ndarray, ...] = self.places, self.left, self.gained, self.bound, self.first_bound
        return _Batch(self.step, self.rows, self.trail, *(column[states] for column in columns))


class _Tree:
    """Rules out the plans worth `aim` or more, or finds the best of them."""

    def __init__(self, search: Search, pricing: Pricing, aim: int) -> None:
        self.search, self.aim = search, aim
        self.steps = steps = Steps(search.problem, pricing)
        top = np.array([pricing.bound - steps.base_value])
        self.bounds = Bounds(steps, max(top[0] - self.goal(), search.step))
        self.last_short = int(steps.opens[steps.room < 0].max(initial=0))  # opens a row that the base breaks
        self.is_long = search.problem.is_long
        first, gained = np.zeros(1, dtype=np.int64), np.zeros(1, dtype=steps.gain.dtype)
        self.waiting = [_Batch(0, first[:0], None, first, steps.room[None, :0], gained, top, top)]
        self.held = 0

    def goal(self) -> int:
        """The least gain that is sought. It never falls."""
        self.aim = max(self.aim, self.search.goal)
        return self.aim - self.steps.base_value

    def _wait(self, batch: _Batch) -> None:
        self.waiting.append(batch)
        self.held += batch.left.size + 4 * len(batch)

    def _affordable(self, batch: _Batch) -> tuple[Index, Index]:
        """The parent and the option of each child that is worth making. Parents beyond the width wait."""
        first, end = self.steps.starts[batch.step : batch.step + 2]
        counts = np.searchsorted(self.steps.loss[first:end], batch.first_bound - self.goal(), side="right")
        has_memory = self.held + (batch.trail.size if batch.trail else 0) < MOST_HELD
        width = WIDTH * 30 // (30 + len(batch.rows)) if has_memory else NARROW
        going = np.arange(len(batch))
        if counts.sum() > width:
            by_promise = np.argsort(-batch.bound, kind="stable")
            fitting = max(int(np.searchsorted(counts[by_promise].cumsum(), width)), 1)
            going, later = by_promise[:fitting], by_promise[fitting:]
            self._wait(batch.only(later))
        counts = counts[going]
        return np.repeat(going, counts), first + np.arange(counts.sum()) - np.repeat(
            counts.cumsum() - counts, counts
        )

    def _children(self, batch: _Batch) -> _Batch:
        """Those that can still keep every row."""
        steps, step = self.steps, batch.step
        parents, options = self._affordable(batch)
        rows, left = steps.open_rows(step), batch.left[parents]
        if len(rows) != len(batch.rows) or (rows != batch.rows).any():
            still_open = left[:, steps.closes[batch.rows] >= step]
            left = np.tile(steps.room[rows], (len(parents), 1))
            left[:, steps.opens[rows] < step] = still_open
        first, end = steps.starts[step : step + 2]
        left -= steps.change[first:end, rows][options - first]
        self.search.clock.tick(0.15 + len(parents) * (len(rows) + 6) / (10_000 if self.is_long else 30_000))
        kept = np.flatnonzero((left >= steps.low[step, rows]).all(axis=1))
        parents, options = parents[kept], options[kept]
        left = np.minimum(left[kept], steps.high[step, rows])  # room that nothing can use is as good as none
        gained = batch.gained[parents] + steps.gain[options]
        size = 2 * len(kept) + (batch.trail.size if batch.trail else 0)
        trail = _Trail(batch.trail, batch.places[parents], options, size)
        first_bound = self.bounds.by(0, step, rows, left, gained)
        bound = np.minimum(batch.bound[parents], first_bound - steps.next_loss[step])
        return _Batch(step + 1, rows, trail, np.arange(len(kept)), left, gained, bound, first_bound)

    def _offer_best(self, batch: _Batch) -> None:
        """A state is a plan if it keeps every row with no further change."""
        steps, better = self.steps, np.flatnonzero(batch.gained >= self.search.wanted - self.steps.base_value)
        if batch.step <= self.last_short:
            return
        better = better[(batch.left[better] >= 0).all(axis=1)]
        if not len(better):
            return
        choice = steps.base.copy()
        trail = batch.trail
        state = better[batch.gained[better].argmax()]
        while trail is not None:
            option = steps.options[trail.options[state]]
            choice[self.search.problem.owner[option]] = option
            state, trail = trail.parents[state], trail.before
        self.search.offer(choice)

    def _promising(self, batch: _Batch) -> _Batch:
        kept = np.flatnonzero(batch.bound >= self.goal())
        return batch if len(kept) == len(batch) else batch.only(kept)

    def _pruned(self, batch: _Batch) -> _Batch:
        """Without the states that cannot reach the goal, or that another state beats."""
        bounds = self.bounds
        step = batch.step - 1
        rows = batch.rows
        batch = self._promising(batch)
        if len(batch) and bounds.count > 1:
            np.minimum(batch.bound, bounds.lowest(step, rows, batch.left, batch.gained), out=batch.bound)
            batch = self._promising(batch)
        if not self.is_long and len(batch) > 1 and len(rows):
            batch = batch.only(undominated(batch.left, batch.gained, int(self.steps.fineness[rows].argmax())))
        # New prices, for the most promising state and then for others, while they drop enough states.
        for lesson in range(LESSONS):
            if (before := len(batch)) < WORTH_LEARNING:
                break
            state = (7919 * step + lesson) % before if lesson else batch.bound.argmax()
            self.search.clock.tick(0.25 + self.steps.change.size / 30_000 + batch.left.size / 500_000)
            if (slot := bounds.learn(step, rows, batch.left[state])) is None:
                break
            np.minimum(batch.bound, bounds.by(slot, step, rows, batch.left, batch.gained), out=batch.bound)
            batch = self._promising(batch)
            if before - len(batch) < 4 * WORTH_LEARNING and (lesson or before < 30 * WORTH_LEARNING):
                break
        return batch

    def run(self) -> None:
        search = self.search
        search.offer(self.steps.base)
        while self.waiting and not search.done:
            batch = self.waiting.pop()
            self.held -= batch.left.size + 4 * len(batch)
            if len(batch := self._promising(batch)):
                children = self._children(batch)
                self._offer_best(children)
                self._wait(self._pruned(children))
        highest = [math.floor(batch.bound.max()) for batch in self.waiting if len(batch)]
        search.prove(self.steps.base_value + max([self.goal() - 1, *highest]))


def branch(search: Search, pricing: Pricing, aim: int) -> None:
    """Search the plans that are worth `aim` or more."""
    part = presolve(search.problem, pricing.within(aim))
    if part is None:
        search.prove(aim - 1)
        return
    inner = part.search(search, elsewhere=aim - 1)
    enumerate_plans(inner, AT_ONCE)
    if not inner.done and part.problem.options * len(part.problem.rows) <= MOST_CELLS:
        _Tree(inner, Relaxation(part.problem).at(pricing.prices[part.rows]), aim - part.offset).run()


def descend(
    search: Search,
    rule_out: Callable[[Search, int], None],
    stride: float,
    ticks: float,
    foresight: Foresight | None = None,
) -> None:
    """Rule out ever lower values, from the bound downwards, for about this much work.

    The work grows steeply with the distance from the bound, so aiming high keeps a poor plan from costing
    much. The stride is set so that each pass takes a few times the work of the last. Once `foresight`
    has the whole proof in sight, one last pass tries for it, whatever is left of the `ticks`.
    """
    inner = search.rationed(ticks)
    before = float(LEAST_TICKS)
    while not inner.done:
        stride, began = max(stride, search.step), inner.clock.ticks
        aim = inner.bound + search.step - int(stride)
        if aim - inner.goal < stride / 2:
            aim = inner.goal
        rule_out(inner, aim)
        is_finished, work = inner.bound < max(aim, inner.goal), inner.clock.ticks - began
        if foresight and is_finished:
            foresight.note(aim, work)
        if foresight and not search.done and (overtime := foresight.grant(search.goal)):
            rule_out(search.rationed(overtime), search.goal)
            return
        if not is_finished:
            return
        if work < 2 * before:
            stride *= 2
        elif work > 5 * before:
            stride /= 2
        before = max(work, LEAST_TICKS)


def deepen(
    search: Search, pricing: Pricing, ticks: float = math.inf, foresight: Foresight | None = None
) -> None:
    """Descend by branching, with a first stride that puts a few options for each row in doubt."""
    if not search.done:
        problem = search.problem
        stride = np.sort(pricing.loss)[min(problem.objects + 2 * len(problem.rows) + 5, problem.options) - 1]
        descend(search, lambda inner, aim: branch(inner, pricing, aim), stride, ticks, foresight)
