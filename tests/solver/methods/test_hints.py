"""Switches, conjunctions and outlines only guide the search: a problem has the same answer without them."""

from dataclasses import replace

import pytest

from benchmarks.acting import faculties, synergies
from benchmarks.years import faculty_years
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.routes import scheduling
from solver.methods import auto, switches
from solver.methods.outlines import solving, timing
from solver.methods.tabu import is_tangled
from solver.solve import solve
from tests.test_benchmarks import read


def with_and_without(problem):
    plain = replace(
        problem, switches=problem.switches[:0], conjunctions=problem.conjunctions[:0], outline=None
    )
    return [(found.status, found.value, found.cost) for found in map(solve, (problem, plain))]


@pytest.mark.parametrize("seed", range(4))
def test_deciding_shared_actions_first(seed):
    problem = Compiled(read(faculties(5, 1, 3, seed))).problem
    guided, plain = with_and_without(problem)
    assert len(problem.switches) == 3
    assert guided == plain


@pytest.mark.parametrize("seed", range(4))
def test_walking_among_many_bonuses(seed):
    problem = Compiled(read(synergies(22, 60, seed))).problem
    guided, plain = with_and_without(problem)
    assert is_tangled(problem)
    assert guided == plain


@pytest.mark.parametrize("seed", range(3))
def test_with_too_many_cases_a_climb_finds_a_plan_and_proves_nothing_false(seed, monkeypatch):
    problem = Compiled(read(faculties(5, 1, 3, seed))).problem
    wanted = solve(problem)
    monkeypatch.setattr(switches, "MOST_CASES", 1)
    found = solve(problem)
    assert (found.status, found.value, found.cost) == (wanted.status, wanted.value, wanted.cost)
    monkeypatch.setattr(auto, "search_among", lambda search, among: None)
    climbed = solve(problem)
    assert 0.9 * wanted.value <= climbed.value <= wanted.value <= climbed.bound


def small_roadmap(seed):
    """Few enough actions for HiGHS alone, in yearly budgets that they fit badly."""
    data = faculty_years(4, 2, seed)
    data["actions"] = [each for k, each in enumerate(data["actions"]) if k % 5 < 2 or k >= 16]
    data["limits"][0]["carry_over"] = seed % 4 == 3
    return Compiled(read(data)).problem


def outcome(problem):
    found = solve(problem, thorough=True, time_limit=600)
    return found.status, found.value, found.cost


@pytest.mark.parametrize("seed", range(8))
def test_drafting_a_roadmap_of_actions(seed, monkeypatch):
    problem = small_roadmap(seed)
    plain = outcome(replace(problem, outline=None))
    monkeypatch.setattr(solving, "consult", lambda search: search.done or pytest.fail("It needed HiGHS"))
    assert outcome(problem) == plain


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("module", "name", "tight"),
    [(scheduling, "MOST_BUNDLES", 6), (timing, "MOST_SKETCHES", 0), (solving, "MOST_DRAFTS", 0)],
)
def test_drafts_that_reach_a_limit_of_their_own_lose_nothing(seed, module, name, tight, monkeypatch):
    problem = small_roadmap(seed)
    wanted = outcome(problem)
    monkeypatch.setattr(module, name, tight)
    assert outcome(problem) == wanted
