"""Solving a small problem again from the prices of a similar one, with its ties settled in the same pass.

Any prices give a bound. Starting from the options that are best at those prices, objects are opened one at
a time, those that lose least by a change first. A state is what the changes so far leave of each row. It is
dropped if another beats it, or if one more change would take it below the best plan found. States that could
only draw level are kept, so the best plan's ties are all compared.
"""

import numpy as np

from solver.arrays import ROOM, Floats, Index, Ints, Mask, divisor, maxima, minima
from solver.clock import Clock
from solver.linear import prices_or_ray
from solver.prices import Relaxation, fits_floats
from solver.problem import Choice, Problem
from solver.states import undominated

MOST_OPTIONS, MOST_ROWS = 3000, 12
MOST_STATES = 150_000  # over all steps, which take about as long as a few solves from nothing
FACTORS = np.geomspace(0.5, 2, 41)
FEW_STATES = 256  # so few are quicker to carry along than to compare


def _is_suited(problem: Problem) -> bool:
    is_small = 0 < problem.options <= MOST_OPTIONS and 0 < len(problem.rows) <= MOST_ROWS
    return is_small and not len(problem.stranded) and problem.cost.dtype != object and fits_floats(problem)


def prices_for(problem: Problem, clock: Clock) -> Floats | None:
    """For solving similar problems, if this one is suited to that."""
    if not _is_suited(problem):
        return None
    prices, shares = prices_or_ray(problem, clock)
    return None if shares is None else prices


def _tuned(problem: Problem, amounts: Ints, prices: Floats) -> Floats:
    """Each in turn is scaled by the factor that gives the lowest bound. `amounts` is (options, rows)."""
    prices, most = prices.copy(), problem.rows.most
    for row in np.flatnonzero(prices > 0).tolist():
        trials = np.tile(prices, (len(FACTORS), 1))
        trials[:, row] *= FACTORS
        net = problem.value[:, None] - amounts @ trials.T
        prices = trials[(maxima(net, problem.starts).sum(axis=0) + trials @ most).argmin()]
    return prices


def _merits(problem: Problem, usual: Mask) -> Ints | None:
    """One number for each option, by which plans rank by value, then by cost, and then by nearness."""
    merits, span = usual.astype(np.int64), problem.objects
    for column in (-problem.cost, problem.value):
        above = column - minima(column, problem.starts)[problem.owner]
        above //= divisor(above)
        unit = span + 1
        span += unit * int(maxima(above, problem.starts).sum())
        if span >= ROOM:
            return None
        merits += unit * above
    return merits


def _plan(problem: Problem, base: Choice, steps: list[tuple[Index, Index]], state: int) -> Choice:
    """Of a state that the last step made. Each step has its options, and the states that it began with."""
    choice = base.copy()
    for options, earlier in reversed(steps):
        which, before = divmod(state, len(earlier))
        choice[problem.owner[options[0]]], state = options[which], int(earlier[before])
    return choice


def resolved(problem: Problem, usual: Mask, prices: Floats, clock: Clock) -> Choice | None:
    """Proven: the highest value, then the lowest cost, then the most `usual` options. None if it gives up."""
    if len(prices) != len(problem.rows) or not _is_suited(problem):
        return None
    if (merits := _merits(problem, usual)) is None:
        return None
    rows = problem.rows
    # A state, and each option's change to it: the merit, the value, and then what is left of each row.
    adds = np.zeros((problem.options, 2 + len(rows)), dtype=np.int64)
    adds[:, 0], adds[:, 1], adds[rows.options, 2 + rows.row_of] = merits, problem.value, -rows.amounts
    pricing = Relaxation(problem).at(_tuned(problem, -adds[:, 2:], prices))
    base, loss = pricing.choice, pricing.loss
    states, lost = (adds[base].sum(axis=0) + np.append([0, 0], rows.most))[None], np.zeros(1)
    adds -= adds[base][problem.owner]
    least = minima(np.where(problem.taken(base), np.inf, loss), problem.starts)
    along = int(np.abs(adds[:, 2:]).sum(axis=0).argmax())

    fits = bool((states[0, 2:] >= 0).all())
    top, spare = (int(states[0, 0]), pricing.bound - int(states[0, 1])) if fits else (-1, np.finfo(float).max)
    steps: list[tuple[Index, Index]] = []
    found, work = (0, 0), 0
    for number in np.argsort(least, kind="stable").tolist():
        kept = (lost <= spare - least[number]).nonzero()[0]
        if len(kept) > FEW_STATES:
            kept = kept[undominated(states[kept, 2:], states[kept, 0], along)]
        if not len(kept):
            break
        first, end = problem.starts[number : number + 2].tolist()
        options = first + (loss[first:end] <= spare).nonzero()[0]
        if (work := work + len(kept) * len(options)) > MOST_STATES or clock.out:
            return None
        steps.append((options, kept))
        states = (adds[options, None] + states[kept]).reshape(-1, states.shape[1])
        lost = (loss[options, None] + lost[kept]).ravel()
        fitting = np.where(states[:, 2:].min(axis=1) >= 0, states[:, 0], -1)
        if fitting[best := int(fitting.argmax())] > top:
            top, spare, found = int(fitting[best]), pricing.bound - int(states[best, 1]), (len(steps), best)
    return None if top < 0 else _plan(problem, base, steps[: found[0]], found[1])
