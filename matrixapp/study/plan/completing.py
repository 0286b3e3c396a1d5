"""From the places that a user has chosen to an option for each object, shared action and bonus."""

from dataclasses import replace

import numpy as np

from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.model.ways.table import holds
from matrixapp.study.plan.moves import Places, cheapest_ways
from solver.arrays import Index, Mask
from solver.problem import Choice, Rows
from solver.solve import solve

SECONDS = 2  # for each of two searches, while a page waits
STUCK = -1  # in place of the option of an object that may not stay, and was put nowhere else


def _without_shared_actions(options: Options, wanted: Index) -> Choice:
    """Each object takes the cheapest of its `wanted` options, or else stays as it is."""
    own = options.of_objects
    stays = np.flatnonzero(options.area[own] == options.current[options.owner[own]])
    choice = options.starts[:-1].copy()
    choice[: len(options.current)] = STUCK
    if ways := options.ways:
        is_unaided = ways.going_with([])
        stays, wanted = stays[is_unaided[stays] & ways.is_idle[stays]], wanted[is_unaided[wanted]]
    for found in (stays, cheapest_ways(options, wanted)):
        choice[options.owner[found]] = found
    return choice


def _by_best_actions(compiled: Compiled, wanted: Index, stuck: Mask) -> Choice | None:
    """The ways that do the placed objects most good for the least, within the limits if any are."""
    options, problem = compiled.options, compiled.problem
    assert options.ways is not None
    is_placed = np.isin(options.owner, options.owner[wanted])
    is_allowed = np.where(is_placed, problem.taken(wanted), options.ways.is_idle | stuck[options.owner])
    is_allowed[options.of_objects.stop :] = True
    narrowed = replace(problem, value=problem.value * is_placed).with_rows(
        Rows.single((~is_allowed).astype(np.int64), 0)
    )
    for attempt in (narrowed, narrowed.without_rows(np.arange(compiled.block_starts[-1]))):
        if (found := solve(attempt, time_limit=SECONDS).choice) is not None:
            return np.where(stuck & ~is_placed[found], STUCK, found)
    return None


def completed(compiled: Compiled, places: Places) -> Choice:
    """An object that is not placed takes no step of its own."""
    options = compiled.options
    wanted = options.leading_to(places.items())
    choice = _without_shared_actions(options, wanted)
    if compiled.study.actions and len(wanted):
        found = _by_best_actions(compiled, wanted, choice == STUCK)
        choice = choice if found is None else found
    if bonuses := compiled.study.bonuses:
        own = choice[: len(options.current)]
        ends = np.where(own == STUCK, options.current, options.area[own]).tolist()
        plan = {name: options.area_names[end] for name, end in zip(options.object_number, ends, strict=True)}
        choice[-len(bonuses) :] = options.starts[-len(bonuses) - 1 : -1] + [
            holds(each, plan) for each in bonuses
        ]
    return choice
