"""The linear relaxation, in which an object may be split between its options."""

import highspy
import numpy as np

from solver.arrays import Floats, entries_of, first_maxima, starts_of
from solver.clock import Clock
from solver.highs import quiet
from solver.problem import Problem
from solver.shutdown import run_highs

MOST_BULK = 7_000_000


def relax(problem: Problem, clock: Clock) -> tuple[Floats, Floats] | None:
    """The rows' prices and the options' shares at the optimum, or None if HiGHS reached none."""
    prices, shares = prices_or_ray(problem, clock)
    return None if prices is None or shares is None else (prices, shares)


def prices_or_ray(problem: Problem, clock: Clock) -> tuple[Floats | None, Floats | None]:
    """As `relax`. If the rows cannot all hold there are no shares, and the prices are weights that show it.

    Each object's most valuable option is substituted out. An object with two options then needs no row
    of its own, and the dual simplex method starts from the best plan without limits.
    """
    if not clock.affords(problem.bulk, MOST_BULK):
        return None, None
    rows = problem.rows
    owner = problem.owner
    sizes = np.diff(problem.starts)
    base = first_maxima(problem.value, problem.starts)
    taken = problem.taken(base)
    others, column = np.flatnonzero(~taken), np.cumsum(~taken) - 1
    forgone = (problem.value[base][owner] - problem.value)[others].astype(float)
    unit = max(1.0, forgone.max(initial=0) / 1000)

    # An entry of a base option turns into its negative for each of the object's other options.
    own = taken[rows.options]
    holders = owner[rows.options[own]]
    option = np.append(rows.options[~own], entries_of(problem.starts, holders))
    row = np.append(rows.row_of[~own], np.repeat(rows.row_of[own], sizes[holders]))
    amount = np.append(rows.amounts[~own], np.repeat(-rows.amounts[own], sizes[holders]))
    cells, which = np.unique(row * problem.options + option, return_inverse=True)
    amounts = np.bincount(which, amount.astype(float))
    row, option = np.divmod(cells, problem.options)
    kept = (amounts != 0) & ~taken[option]
    amounts, row, option = amounts[kept], row[kept], option[kept]
    scale = np.ones(len(rows))
    np.maximum.at(scale, row, np.abs(amounts))

    shared = others[sizes[owner[others]] > 2]
    lengths = np.append(np.bincount(row, minlength=len(rows)), sizes[sizes > 2] - 1)
    most = np.append((rows.most - rows.used(taken)).astype(float) / scale, np.ones(len(lengths) - len(rows)))
    columns, values = column[np.append(option, shared)], np.append(amounts / scale[row], np.ones(len(shared)))
    highs = quiet(presolve="off", time_limit=clock.remaining)
    highs.addVars(len(others), np.zeros(len(others)), np.ones(len(others)))
    highs.changeColsCost(len(others), np.arange(len(others), dtype=np.int32), forgone / unit)
    starts = starts_of(lengths)[:-1].astype(np.int32)
    highs.addRows(
        len(most), np.full(len(most), -np.inf), most, len(values), starts, columns.astype(np.int32), values
    )
    run_highs(highs)
    clock.tick(1 + highs.getInfo().simplex_iteration_count * (0.02 + len(values) / 1e6))
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        _, has_ray, ray = highs.getDualRay()  # type: ignore[attr-defined]
        return np.abs(ray[: len(rows)]) / scale if has_ray else None, None
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None, None
    solution, shares = highs.getSolution(), np.zeros(problem.options)
    shares[others] = solution.col_value
    shares[base] = 1 - np.add.reduceat(shares, problem.starts[:-1])
    return -np.array(solution.row_dual[: len(rows)]) * unit / scale, shares.round(9)
