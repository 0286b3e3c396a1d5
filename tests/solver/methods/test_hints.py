"""Switches and conjunctions only guide the search: a problem has the same answer without them."""

from dataclasses import replace

import pytest

from benchmarks.acting import faculties, synergies
from matrixapp.study.model.compile import Compiled
from solver.methods import auto, switches
from solver.methods.tabu import is_tangled
from solver.solve import solve
from tests.test_benchmarks import read


def with_and_without(problem):
    plain = replace(problem, switches=problem.switches[:0], conjunctions=problem.conjunctions[:0])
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
