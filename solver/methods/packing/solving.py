"""Branch and bound on the bins' bound, asking for one value after another (Posta, Ferland and Michelon)."""

import math
from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import Floats, Mask, maxima, minima
from solver.methods.branching.tree import descend
from solver.methods.packing.bins import Bins, Filling, find_bins
from solver.part import Part
from solver.presolve import presolve
from solver.prices import Pricing, fits_floats
from solver.problem import Problem, Rows
from solver.search import Search

MOST_OPTIONS, MOST_ROWS = 2500, 60  # with more, the prices take too long to settle
MOST_OTHERS = 12  # rows that are no bins
FIRST_ROUNDS, ROUNDS = 100, 15  # of new prices, at the root and at a node
DEFLECTION = 0.6  # the share of its last direction that a step keeps
MEMORY = 0.9  # likewise, of the count of how often an option is taken
PATIENCE, SLOWING = 5, 0.7  # after so many rounds with no lower bound, steps get so much shorter
OVERSHOOT = 0.3  # a step aims below the value sought, by this share of its distance from the first bound
FIRST_STRIDE = 0.1  # of the distance from the linear bound to that of the bins
SHRUNK = 0.6  # a node with no more than this share of its choices left is priced again, not split


@dataclass(frozen=True, eq=False)
class Packing:
    bound: float  # rounded upwards
    loss: Floats  # (options,): how far below the bound any plan is that takes it

    def within(self, value: int) -> Mask:
        """The options that a plan worth at least `value` may take."""
        return self.loss <= self.bound - value


@dataclass(frozen=True, eq=False)
class _Node:
    keep: Mask  # (options,)
    duties: Floats  # (objects,)
    prices: Floats  # (rows,)


def _centred(problem: Problem, is_bin: Mask, pricing: Pricing) -> Problem:
    """The other rows as changes from the priced plan, so that a new price leaves the duties nearly right."""
    rows = []
    for row in range(len(problem.rows)):
        amounts = problem.dense(row)
        usual = amounts[pricing.choice] * ~is_bin[row]
        rows.append(Rows.single(amounts - usual[problem.owner], problem.rows.most[row] - usual.sum()))
    return replace(problem, rows=Rows.stack(rows))


def _root(problem: Problem, prices: Floats) -> _Node:
    """At the linear program's prices, where the bins' bound is no worse than the linear one."""
    rows = problem.rows
    charges = np.bincount(rows.options, prices[rows.row_of] * rows.amounts, problem.options)
    duties = maxima(problem.value - charges, problem.starts)
    return _Node(np.ones(problem.options, dtype=bool), duties, prices)


class _Packer:
    """Rules out the plans worth `aim` or more, or finds the best of them."""

    def __init__(self, search: Search, problem: Problem, is_bin: Mask, aim: int) -> None:
        self.search, self.problem, self.is_bin, self.aim = search, problem, is_bin, aim
        rows = problem.rows
        squares = np.bincount(rows.row_of, rows.amounts.astype(float) ** 2, len(rows))
        self.variance = np.maximum(squares * problem.objects / problem.options, 1)  # of each row's sum

    def goal(self) -> int:
        """The least value that is sought. It never falls."""
        self.aim = max(self.aim, self.search.goal)
        return self.aim

    def _lowered(
        self, part: Part, bins: Bins, node: _Node, target: float, rounds: int
    ) -> tuple[Filling, Floats]:
        """Subgradient steps towards a bound of `target`.

        Returns the filling of the lowest bound, and how often each option was taken of late.
        """
        problem, others = part.problem, part.rows[~self.is_bin[part.rows]]
        lowest = filling = bins.fill(node.duties[part.free], node.prices[others])
        often = np.zeros(problem.options)
        surplus, excess = np.zeros(problem.objects), np.zeros(len(others))
        length, idle, variance = 1.0, 0, self.variance[others]
        for _ in range(rounds):
            often *= MEMORY
            often[filling.taken] += 1
            counts = np.bincount(problem.owner[filling.taken], minlength=problem.objects)
            if (counts == 1).all():
                self.search.offer(part.lift(np.sort(filling.taken)))
            surplus = counts - 1 + DEFLECTION * surplus
            excess = bins.excess(filling) + DEFLECTION * excess
            excess[(filling.prices == 0) & (excess < 0)] = 0
            norm = surplus @ surplus + excess @ (excess / variance)
            if lowest.bound + part.offset < self.goal() or norm < 1e-3 or self.search.done:
                break
            stride = length * (filling.bound + part.offset - target) / norm
            prices = np.maximum(filling.prices + stride * excess / variance, 0)
            filling = bins.fill(filling.duties + stride * surplus, prices)
            lowest, idle = (filling, 0) if filling.bound < lowest.bound else (lowest, idle + 1)
            if idle == PATIENCE:
                length, idle = length * SLOWING, 0
        return lowest, often

    def examine(self, node: _Node, target: float, rounds: int) -> tuple[_Node, Packing, Floats] | None:
        """The node at better prices, its bound, and how undecided each option is. None if it is settled."""
        options = self.problem.options
        self.search.clock.tick(0.8 + options / 1000)
        if not (part := presolve(self.problem, node.keep)):
            return None
        if not part.problem.objects:
            self.search.offer(part.settled)
            return None
        is_bin, inner = self.is_bin[part.rows], part.problem
        bins = Bins(inner, is_bin, self.search.clock)
        filling, often = self._lowered(part, bins, node, target, rounds)
        if filling.bound + part.offset < self.goal():
            return None
        loss = np.full(options, np.inf)
        loss[np.delete(part.settled, part.free)], loss[part.options] = 0, bins.losses(filling)
        share = often / (np.add.reduceat(often, inner.starts[:-1])[inner.owner] + 1e-9)
        undecided = np.zeros(options)
        undecided[part.options] = share * (1 - share) * np.maximum(bins.weight[:-1], 1)
        duties, prices = node.duties.copy(), node.prices.copy()
        duties[part.free], prices[part.rows[~is_bin]] = filling.duties, filling.prices
        bound = math.nextafter(filling.bound + part.offset, math.inf)  # this sum is rounded too
        return _Node(node.keep, duties, prices), Packing(bound, loss), undecided

    def _children(self, node: _Node, keep: Mask, undecided: Floats) -> list[_Node]:
        """The last is to be searched first."""
        problem = self.problem
        counts = np.add.reduceat(keep.astype(int), problem.starts[:-1])
        if counts.min() == 0:
            return []
        if keep.sum() - problem.objects <= SHRUNK * (node.keep.sum() - problem.objects):
            return [replace(node, keep=keep)]
        option = np.where(keep & (counts > 1)[problem.owner], undecided, -1).argmax()
        without, forced = keep.copy(), keep & (problem.owner != problem.owner[option])
        without[option], forced[option] = False, True
        return [replace(node, keep=without), replace(node, keep=forced)]

    def run(self, root: _Node, top: Packing) -> None:
        overshoot = max(self.search.step, OVERSHOOT * (top.bound - self.aim))
        waiting = [replace(root, keep=top.within(self.aim))]
        while waiting and not self.search.done:
            if found := self.examine(waiting.pop(), self.goal() - overshoot, ROUNDS):
                node, packing, undecided = found
                waiting += self._children(node, packing.within(self.goal()), undecided)
        if not waiting:
            self.search.prove(self.goal() - 1)


def _suitable_bins(problem: Problem, prices: Floats) -> Mask | None:
    """None unless several bins bind, and they hold most of the choices."""
    if problem.options > MOST_OPTIONS or len(problem.rows) > MOST_ROWS or not fits_floats(problem):
        return None
    is_bin = find_bins(problem, prices)
    held = int(np.diff(problem.rows.starts)[is_bin].sum())
    is_worthwhile = (prices[is_bin] > 0).sum() > 1 and 2 * held > problem.options - problem.objects
    return is_bin if is_worthwhile and (~is_bin).sum() <= MOST_OTHERS else None


def by_packing(search: Search, pricing: Pricing, ticks: float) -> Packing | None:
    """Search for about this much work, if the problem has bins and they lower the bound."""
    if search.done or (is_bin := _suitable_bins(search.problem, pricing.prices)) is None:
        return None
    problem = _centred(search.problem, is_bin, pricing)
    runner_up = minima(np.where(problem.taken(pricing.choice), np.inf, pricing.loss), problem.starts)
    likely_fall = max(float(np.median(runner_up)) * is_bin.sum() / 2, 4 * search.step)
    target = max(search.goal - search.step, search.bound - likely_fall)
    packer = _Packer(search, problem, is_bin, search.goal)
    if not (found := packer.examine(_root(problem, pricing.prices), target, FIRST_ROUNDS)):
        search.prove(packer.goal() - 1)
        return None
    root, top, _ = found
    search.prove(math.floor(top.bound))

    def rule_out(inner: Search, aim: int) -> None:
        _Packer(inner, problem, is_bin, aim).run(root, top)

    if (fall := pricing.bound - top.bound) > 0:
        descend(search, rule_out, FIRST_STRIDE * fall, ticks)
    return top
