"""Fusing each small group into one object, so that its own rows fall away.

A rule between two objects has a row for each period. Branching carries every such row in every state, and
is several times quicker on the few shared rows alone.
"""

import numpy as np

from solver.methods.groups.combining import Combiner
from solver.methods.groups.grouping import Grouping
from solver.methods.groups.solving import LISTING_TICKS, Solve, solve_merged
from solver.prices import CUTTING_ROWS, Pricing
from solver.search import Search

MOST_GROWTH = 3  # the ways of all groups, as a multiple of the options


def by_fusing(search: Search, grouping: Grouping, pricing: Pricing, solve: Solve) -> bool:
    """Returns whether it applies: most rows are the groups' own, and their ways are few."""
    problem, shared = search.problem, int((~grouping.is_own).sum())
    if not 0 < shared <= min(CUTTING_ROWS, len(problem.rows) / 2):
        return False
    clock = search.clock.stage(LISTING_TICKS)
    ways = Combiner(grouping, pricing).ways(np.full(grouping.count, np.inf), clock)
    if ways is None or len(ways.group) > MOST_GROWTH * problem.options or not np.isfinite(ways.least()).all():
        return False
    fused = search.nested(ways.as_problem(), ways.lift, int(problem.value[ways.base].sum()))
    solve_merged(fused, pricing.prices[~grouping.is_own], solve)
    return True
