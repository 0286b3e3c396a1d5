"""What is believed of a floating-point solver."""

import math
import shutil

import highspy
import numpy as np
import pulp
import pytest

from benchmarks import generate
from matrixapp.study.model.compile import Compiled
from solver import highs, ilp, opinions
from solver.analysis import effort
from solver.clock import Clock
from solver.exact import TRUSTED, Attempt, Outcome
from solver.methods import core, enumeration
from solver.prices import price
from solver.result import Proof
from solver.search import Search
from solver.solve import solve
from tests.support.problems import best_of, problem_of, random_problem
from tests.support.studies import study_of, university


def generated(*words):
    return Compiled(study_of(generate.from_words(list(map(str, words))))).problem


def assert_best(result, problem, *proofs):
    best = best_of(problem)
    assert result.status == ("optimal" if best else "infeasible")
    assert not best or result.value == best[0]
    assert result.proof in proofs


@pytest.fixture
def no_arithmetic(monkeypatch):
    monkeypatch.setattr(opinions, "check", lambda search, ticks: None)


@pytest.fixture
def no_highs_search(monkeypatch):
    monkeypatch.setattr(highs, "run", lambda *_: pytest.fail("HiGHS was asked for a proof"))


@pytest.mark.parametrize("seed", range(150))
def test_a_close_call_is_settled_exactly(seed, no_highs_search):
    problem = generated("close", seed)
    result = solve(problem, time_limit=600)
    assert_best(result, problem, Proof.EXACT)
    assert result.choice is None or (result.cost, result.cheapest) == (best_of(problem)[1], True)


@pytest.mark.parametrize("seed", range(6))
def test_twenty_five_choices_need_no_solver(seed, no_highs_search):
    problem = generated("close", seed, 25)
    result, search = solve(problem, time_limit=600), Search(problem, Clock())
    enumeration.enumerate_plans(search)
    assert (result.status, result.proof, result.cheapest) == (
        search.status,
        Proof.EXACT,
        result.choice is not None,
    )
    assert result.choice is None or (result.value, result.cost) == (search.value, search.cost)


@pytest.mark.parametrize("solver", [None, "cbc", "glpk"])
@pytest.mark.parametrize("seed", range(10))
def test_any_solvers_verdict_on_a_close_call_is_checked(seed, solver):
    if solver == "glpk" and not shutil.which("glpsol"):
        pytest.skip("needs glpsol")
    problem = generated("close", seed)
    assert_best(solve(problem, method="ilp", solver=solver, time_limit=600), problem, Proof.EXACT)


def one_short(problem):
    """A way that finds a plan just below the best, and calls it the best."""

    def way(search):
        best = best_of(problem)[0]
        lesser = Search(problem.with_rows(problem.rows.single(problem.value, best - 1)), Clock())
        enumeration.enumerate_plans(lesser)
        if lesser.best is not None:
            search.offer(lesser.best)
        search.exhaust(Proof.SOLVER)

    return way


def with_a_plan(seeds):
    return [seed for seed in seeds if best_of(generated("close", seed))]


@pytest.mark.parametrize("lie", ["one short", "no plan", "an error"])
@pytest.mark.parametrize("seed", with_a_plan(range(5)))
def test_a_false_verdict_is_never_recorded(seed, lie, no_arithmetic):
    problem, bounds = generated("close", seed), []
    ways = {"one short": one_short(problem), "no plan": Search.exhaust, "an error": lambda search: None}
    search = Search(problem, Clock(), listener=lambda now: bounds.append(now.bound))
    opinions.consult(search, ways[lie])
    assert_best(search, problem, Proof.CONFIRMED)
    assert min(bounds) == search.value


def test_highs_alone_is_believed_only_on_coarse_amounts():
    search = Search(Compiled(university()).problem, Clock())
    opinions.consult(search)
    assert (search.status, search.value, search.proof) == ("optimal", 38, Proof.SOLVER)


@pytest.mark.parametrize(
    ("amounts", "values", "delicate"),
    [
        ([999, 1000], [1, 2], False),
        ([3_000_000, 5_000_000], [10**9, 2 * 10**9], False),
        ([9_998, 9_999], [1, 2], True),
        ([1, 2], [29_958, 29_959], True),
        ([1, 10**30], [1, 2], True),
    ],
)
def test_amounts_are_measured_in_their_own_unit(amounts, values, delicate):
    def taken(column):
        return [0, column[0], 0, column[1]]

    problem = problem_of([2, 2], taken(values), [0] * 4, [(taken(amounts), max(amounts))])
    assert opinions.is_delicate(problem) is delicate


@pytest.mark.parametrize("seed", range(10))
def test_when_every_run_of_highs_fails_the_search_still_ends_in_a_proof(seed, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: highspy.HighsModelStatus.kSolveError)
    monkeypatch.setattr(enumeration, "bits", lambda problem: math.inf)
    problem = random_problem(seed)
    assert_best(solve(problem, time_limit=600), problem, Proof.EXACT)


def test_an_error_in_highs_is_retried_another_way(monkeypatch):
    monkeypatch.setattr(highs, "direct", lambda *_, **__: Outcome(finished=False))
    search = Search(Compiled(university()).problem, Clock())
    opinions.consult(search)
    assert (search.status, search.value) == ("optimal", 38)


def test_an_error_in_another_solver_is_retried_another_way(monkeypatch):
    def crash(*_):
        raise pulp.PulpSolverError("ended with the code -11")

    monkeypatch.setattr(ilp, "_solve", crash)
    result = solve(Compiled(university()).problem, method="ilp", solver="cbc")
    assert (result.status, result.value) == ("optimal", 38)


@pytest.mark.parametrize("gap", [0.001, 0.2, math.inf])
@pytest.mark.parametrize("seed", range(10))
def test_a_gap_holds_for_a_confirmed_bound(seed, gap, no_arithmetic):
    problem = random_problem(seed)
    search, best = Search(problem, Clock(), gap), best_of(problem)
    opinions.consult(search)
    assert search.done
    assert (search.best is None) if best is None else (search.value <= best[0] <= search.bound)


@pytest.mark.parametrize(
    "words", ["organisation 600 groups", "organisation 600 mins", "cents 100", "exact 60 2"]
)
def test_a_large_study_is_proven_exactly_and_repeats(words, no_highs_search):
    problem = generated(*words.split())
    first, second = (solve(problem, time_limit=600) for _ in range(2))
    assert (first.status, first.proof, first.cheapest) == ("optimal", Proof.EXACT, True)
    assert np.array_equal(first.choice, second.choice)


def test_values_that_are_large_but_alike_reach_a_solver_as_small_steps():
    value = [10**8 + step for step in (0, 3, 1, 7, 2, 2)]
    problem = problem_of([2, 2, 2], value, [0] * 6, [([0, 1] * 3, 1)])
    assert not opinions.is_delicate(problem)
    attempt = Attempt(Search(problem, Clock()), TRUSTED)
    assert attempt.objective.tolist() == [0, 1, 0, 2, 0, 0]
    assert (attempt.base, attempt.unit) == (3 * 10**8 + 3, 3)


def test_a_bound_from_an_earlier_solve_is_only_as_sure_as_that_was():
    problem, clock = Compiled(university()).problem, Clock(60)
    first = solve(problem)
    clock.rely_on(Proof.SOLVER)
    again = effort.best(problem, effort.portion(clock, 0.5), start=first.choice, bound=first.bound)
    assert (again.status, again.proof) == ("optimal", Proof.SOLVER)


@pytest.mark.parametrize(
    ("value_unit", "amount_unit"), [(10**400, 1), (1, 10**400)], ids=["values", "amounts"]
)
def test_numbers_beyond_the_range_of_floating_point(value_unit, amount_unit):
    value = [k % 2 * (value_unit * (k + 20) + k % 7) for k in range(60)]
    amounts = [k % 2 * (amount_unit * 100 + k % 5) for k in range(60)]
    result = solve(problem_of([2] * 30, value, [0] * 60, [(amounts, 350 * amount_unit)]), time_limit=600)
    assert (result.status, result.value) == ("optimal", sum(sorted(value)[-3:]))


@pytest.mark.parametrize(("allowance", "rationed"), [(math.inf, False), (10**6, True)])
def test_highs_seeks_plans_in_a_core_unless_the_whole_search_is_rationed(allowance, rationed, monkeypatch):
    asked = []

    def direct(program, attempt, *, rationed):
        asked.append(rationed)
        attempt.search.clock.stop.set()
        return Outcome(finished=False)

    monkeypatch.setattr(highs, "direct", direct)
    monkeypatch.setattr(core, "WHOLE", 0)
    monkeypatch.setattr(core, "RATIONED_WHOLE", math.inf)
    search = Search(generated("portfolio", 400, 9, 10), Clock().stage(allowance))
    core.solve_cores(search, price(search))
    assert asked == [rationed]
