"""A price on each row, and what it proves.

With the rows priced instead of enforced, each object simply takes its best option. The total is a
bound, and a plan falls short of that bound by at least the sum of its options' losses.
"""

import math
from dataclasses import dataclass, replace

import highspy
import numpy as np

from solver import highs
from solver.arrays import Floats, Mask, first_maxima, largest, maxima, minima
from solver.linear import MOST_BULK, prices_or_ray, relax
from solver.part import restrict
from solver.problem import Choice, Problem
from solver.search import Search

ROUNDING = 1e-13  # a generous share of the terms' magnitude for what floating point may lose
CUTTING_ROWS = 40  # with more rows, the cutting planes converge slower than the linear program
MOST_CUTTING_ROWS = 2000  # where the linear program is too large
CUTTING_OPTIONS = 3000  # with fewer options, likewise
SMOOTHING = 0.85  # the share of the best prices in each trial
ROUGH = 1e-5  # the share of the value's range at which cutting planes hand over to sifting
SIFTED = 40  # options for each row in the first linear program of the sifting
LARGEST = 10**150
CEILING = 1e5  # the highest price, where 1 trades a row's whole range for the value's


@dataclass(frozen=True, eq=False)
class Pricing:
    prices: Floats  # (rows,)
    bound: float  # rounded upwards: no plan's value exceeds it
    loss: Floats  # (options,): how far each is below its object's best, rounded downwards
    choice: Choice  # the best options, which may break rows
    shares: Floats  # (options,): the linear program's optimum, or else 1 for the options of `choice`

    def within(self, value: int) -> Mask:
        """The options that a plan worth at least `value` may take."""
        return self.loss <= self.bound - value

    def bound_without(self, keep: Mask) -> int | None:
        """A bound on every plan that takes some option not in `keep`."""
        return None if keep.all() else math.floor(self.bound - self.loss[~keep].min())


def fits_floats(problem: Problem) -> bool:
    """Whether every sum is exact in floating point."""
    arrays = (problem.value, problem.rows.amounts, problem.rows.most)
    return all(array.dtype != object and np.abs(array).sum() < 2**53 for array in arrays)


def can_be_priced(problem: Problem) -> bool:
    """Whether floating point has the range for its numbers and their squares."""
    arrays = (problem.value, problem.cost, problem.rows.amounts, problem.rows.most)
    return not problem.is_long or max(map(largest, arrays)) < LARGEST


class Relaxation:
    """The priced problem. No row may be empty."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        rows = problem.rows
        self.value, self.amounts, self.most = (
            a.astype(float) for a in (problem.value, rows.amounts, rows.most)
        )
        self.lengths = np.diff(rows.starts)

    def _charged(self, prices: Floats, amounts: Floats) -> Floats:
        charges = np.repeat(prices, self.lengths)
        charges *= amounts
        return np.bincount(self.problem.rows.options, charges, self.problem.options).astype(float, copy=False)

    def respond(self, prices: Floats) -> tuple[Choice, float, Floats]:
        """The best options at these prices, their value, and what is left of each row."""
        problem = self.problem
        choice = first_maxima(self.value - self._charged(prices, self.amounts), problem.starts)
        used = np.add.reduceat(
            self.amounts * problem.taken(choice)[problem.rows.options], problem.rows.starts[:-1]
        )
        return choice, self.value[choice].sum(), self.most - used

    def at(self, prices: Floats) -> Pricing:
        problem, prices = self.problem, np.maximum(prices, 0)
        net = self.value - self._charged(prices, self.amounts)
        choice = first_maxima(net, problem.starts)
        size = maxima(np.abs(self.value) + self._charged(prices, np.abs(self.amounts)), problem.starts)
        doubt = ROUNDING * (1 + len(prices) / 400) * (size.sum() + prices @ np.abs(self.most))
        bound = net[choice].sum() + prices @ self.most + 2 * doubt
        return Pricing(
            prices, bound, net[choice][problem.owner] - net, choice, problem.taken(choice).astype(float)
        )


def _by_cutting_planes(search: Search, relaxation: Relaxation) -> Floats:
    """Kelley's method, each trial drawn towards the best prices so far. Its plans that fit are offered."""
    problem, count = relaxation.problem, len(relaxation.most)
    span = (
        float((maxima(relaxation.value, problem.starts) - minima(relaxation.value, problem.starts)).sum())
        or 1
    )
    reach = (
        np.add.reduceat(np.abs(relaxation.amounts), problem.rows.starts[:-1])
        * problem.objects
        / problem.options
    )
    master = highs.quiet(primal_feasibility_tolerance=1e-10, dual_feasibility_tolerance=1e-10, presolve="off")
    master.addVars(count + 1, np.append(np.zeros(count), -np.inf), np.append(np.full(count, CEILING), np.inf))
    master.changeColCost(count, 1)
    columns = np.arange(count + 1, dtype=np.int32)
    trial = best = proposed = np.zeros(count)
    lowest, floor = math.inf, -math.inf
    for _ in range(100 + 30 * count):
        choice, value, left = relaxation.respond(trial * span / reach)
        height, slope = (value - search.floor) / span, left / reach
        if (left >= 0).all() and value >= search.wanted:
            search.offer(choice)
        if height + slope @ trial < lowest:
            lowest, best = height + slope @ trial, trial
        search.clock.tick(0.3 + problem.options / 40_000)
        if lowest < 0 or search.done:  # below every plan's value, so there is no plan
            break
        cuts_off = height + slope @ proposed > floor + 1e-12
        master.addRow(height, np.inf, count + 1, columns, np.append(-slope, 1))
        master.run()
        if master.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        *point, floor = master.getSolution().col_value
        proposed = np.array(point)
        if lowest - floor <= ROUGH:
            break
        trial = SMOOTHING * best + (1 - SMOOTHING) * proposed if cuts_off else proposed
    return best * span / reach


def _sifted(search: Search, relaxation: Relaxation, pricing: Pricing) -> Pricing:
    """Exact prices from rough ones, by a linear program over ever more of the nearest options."""
    problem, rows = search.problem, len(search.problem.rows)
    size = SIFTED * min(rows, CUTTING_ROWS)
    near = problem.taken(pricing.choice)
    for _ in range(8):
        last = min(problem.objects + size, problem.options) - 1
        near[np.argpartition(pricing.loss, last)[: last + 1]] = True
        part = restrict(problem, near)
        solved = None if search.done or not part.problem.objects else relax(part.problem, search.clock)
        if solved is None:
            size *= 3
            continue
        exact, shares = relaxation.at(solved[0]), problem.taken(part.settled).astype(float)
        shares[part.options] = solved[1]
        if exact.loss[shares > 0].max() < 1e-6 * search.step:
            return replace(exact, shares=shares)
        pricing = replace(min(pricing, exact, key=lambda each: each.bound), shares=shares)
        near[exact.choice] = True
        size *= 2
    return pricing


def _refute(search: Search, weights: Floats) -> None:
    """There is no plan if the rows, added up with these weights, cannot hold (Farkas)."""
    worthless = replace(search.problem, value=np.zeros(search.problem.options, dtype=np.int64))
    if Relaxation(worthless).at(weights).bound < 0:
        search.exhaust()


def price(search: Search, rough: Floats | None = None) -> Pricing | None:
    """Prices at or close to the best, or None if there was no time or the rows cannot all hold.

    It is quicker with `rough` prices to start from.
    """
    problem, relaxation = search.problem, Relaxation(search.problem)
    most_rows = CUTTING_ROWS if search.clock.affords(problem.bulk, MOST_BULK) else MOST_CUTTING_ROWS
    if rough is not None and problem.options >= CUTTING_OPTIONS:
        pricing = _sifted(search, relaxation, relaxation.at(rough))
    elif len(problem.rows) <= most_rows and problem.options >= CUTTING_OPTIONS:
        pricing = relaxation.at(_by_cutting_planes(search, relaxation))
        search.prove(math.floor(pricing.bound))
        pricing = _sifted(search, relaxation, pricing)
    else:
        prices, shares = prices_or_ray(problem, search.clock)
        if prices is None:
            return None
        if shares is None:
            _refute(search, prices)
            return None
        pricing = replace(relaxation.at(prices), shares=shares)
    search.prove(math.floor(pricing.bound))
    return pricing
