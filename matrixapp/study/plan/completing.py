"""From the places that a user has chosen to an option for each object, shared action and bonus."""

from dataclasses import replace

import numpy as np

from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.model.routes import stepping
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.model.ways.table import holds
from matrixapp.study.plan.moves import Places, cheapest_ways
from solver.arrays import Index, Mask
from solver.problem import Choice, Problem, Rows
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


def _within_limits_or_not(compiled: Compiled, problem: Problem, is_allowed: Mask) -> Choice | None:
    narrowed = problem.with_rows(Rows.single((~is_allowed).astype(np.int64), 0))
    for attempt in (narrowed, narrowed.without_rows(np.arange(compiled.block_starts[-1]))):
        if (found := solve(attempt, time_limit=SECONDS).choice) is not None:
            return found
    return None


def _by_best_actions(compiled: Compiled, wanted: Index, stuck: Mask) -> Choice | None:
    """The ways that do the placed objects most good for the least, within the limits if any are."""
    options, problem = compiled.options, compiled.problem
    assert options.ways is not None
    is_placed = np.isin(options.owner, options.owner[wanted])
    is_allowed = np.where(is_placed, problem.taken(wanted), options.ways.is_idle | stuck[options.owner])
    is_allowed[options.of_objects.stop :] = True
    found = _within_limits_or_not(compiled, replace(problem, value=problem.value * is_placed), is_allowed)
    return None if found is None else np.where(stuck & ~is_placed[found], STUCK, found)


def _with_periods(compiled: Compiled, wanted: Index) -> Choice:
    """The placed objects take the steps that do most good, within the limits if any are."""
    options, problem, table = compiled.options, compiled.problem, compiled.options.routes
    assert table is not None
    is_placed = np.append(np.isin(np.arange(len(options.current)), options.owner[wanted]), False)
    is_stuck = np.append(~table.may_idle, False) & ~is_placed
    if not (is_placed.any() or is_stuck.any()):
        return stepping.choice_of(table, [])
    is_idle, is_route = stepping.agreeing_with(table, []), np.arange(options.count) < options.of_objects.stop
    is_allowed = np.where(is_placed[table.subject], problem.taken(wanted) | ~is_route, is_idle)
    is_allowed |= is_stuck[table.subject] | ((table.subject == NONE) & is_placed.any())
    narrowed = replace(problem, value=problem.value * is_placed[table.subject], usual=None)
    found = _within_limits_or_not(compiled, narrowed, is_allowed)
    if found is None:
        return np.append(np.full(len(options.current), STUCK), options.starts[len(options.current) : -1])
    return np.where(is_stuck[table.subject[found]] & is_route[found], STUCK, found)


def completed(compiled: Compiled, places: Places) -> Choice:
    """An object that is not placed takes no step of its own."""
    options = compiled.options
    wanted = options.leading_to(places.items())
    if options.routes:
        return _with_periods(compiled, wanted)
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
