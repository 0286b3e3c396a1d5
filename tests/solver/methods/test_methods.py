import math
import random
import shutil
import tempfile
import threading

import numpy as np
import pytest

from benchmarks import generate
from matrixapp.study.model.compile import Compiled
from solver import prices
from solver.clock import Clock
from solver.methods import auto, core, one_limit
from solver.result import MethodError
from solver.search import Search
from solver.solve import solve
from tests.support.oracle import Oracle
from tests.support.studies import portfolio, random_study, solved, study_of, take_or_leave, university


@pytest.fixture(params=["beams", "cores"])
def fast_path(request, monkeypatch):
    """Send even tiny studies through the prices; with "cores", through cutting planes and widening too."""
    monkeypatch.setattr(auto, "PLAIN_OPTIONS", 0)
    if request.param == "cores":
        monkeypatch.setattr(prices, "CUTTING_OPTIONS", 0)
        monkeypatch.setattr(prices, "SIFTED", 1)
        for name, value in {"BEAMS": [], "FIRST_CORE": 1, "WHOLE": 0}.items():
            monkeypatch.setattr(core, name, value)


def assert_best(study, **settings):
    ranking, result = Oracle(study).ranking(), solved(study, **settings)
    assert result.status == ("optimal" if ranking else "infeasible")
    if ranking:
        assert (result.value, result.cost, result.cheapest) == (*ranking[0], True)


@pytest.mark.parametrize("seed", range(1000, 1100))
def test_the_fast_path_equals_enumeration(fast_path, seed):
    assert_best(random_study(seed, objects=6, extreme=seed % 5 == 0))


@pytest.mark.parametrize("solver", [None, "cbc"])
@pytest.mark.parametrize("seed", range(25))
def test_the_plain_program_equals_enumeration(seed, solver):
    assert_best(random_study(seed, extreme=seed % 5 == 0), method="ilp", solver=solver)


@pytest.mark.parametrize("seed", range(8))
def test_the_fast_path_equals_the_plain_program_on_a_portfolio(fast_path, seed):
    study = portfolio(30, seed, areas=5, groups=2, by_size=seed % 2)
    fast, plain = (
        solved(study, thorough=True, time_limit=600),
        solved(study, method="ilp", thorough=True, time_limit=600),
    )
    assert (fast.status, fast.value, fast.cost) == ("optimal", plain.value, plain.cost)


def knapsack_by_table(items, budget):
    """(value, cost) by the textbook table over every amount spent."""
    best = [0] * (budget + 1)
    for _, cost, value in items:
        for spent in range(budget, cost - 1, -1):
            best[spent] = max(best[spent], best[spent - cost] + value)
    return best[-1], best.index(best[-1])


def random_knapsack(seed):
    draw = random.Random(seed)
    worth = draw.choice([lambda c: draw.randint(1, 60), lambda c: c + 10, lambda c: c, lambda c: c // 7])
    items = [
        (f"I{k}", cost, worth(cost)) for k in range(60) for cost in [draw.randint(1, 40) * (1 + seed % 2)]
    ]
    return items, draw.randint(1, 900)


@pytest.mark.parametrize("seed", range(60))
def test_one_limit_equals_the_textbook_table(seed):
    items, budget = random_knapsack(seed)
    result = solved(take_or_leave(items, budget))
    assert (result.status, result.value, result.cost) == ("optimal", *knapsack_by_table(items, budget))


def test_one_limit_hands_over_when_its_states_outgrow_memory(monkeypatch):
    monkeypatch.setattr(one_limit, "MOST_STATES", 2)
    for seed in range(6):
        items, budget = random_knapsack(seed)
        assert solved(take_or_leave(items, budget)).value == knapsack_by_table(items, budget)[0]


@pytest.mark.parametrize("seed", range(20))
def test_bissa_brackets_the_optimum(seed):
    study = study_of(generate.choices(4, 5, seed % 2, seed))
    result, best = solved(study, method="bissa"), Oracle(study).ranking()[0][0]
    assert result.value <= best <= result.bound
    assert (result.status == "optimal") == (result.value == result.bound)
    assert result.rounds < 15


def test_bissa_breaks_ties_without_enumerating_them():
    result = solved(take_or_leave([(f"I{k}", 3, 3) for k in range(2000)], 3001), method="bissa")
    assert (result.status, result.value, result.rounds) == ("optimal", 3000, 1)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": "bissa"}, "exactly one limit"),
        ({"method": "guess"}, "no method 'guess'"),
        ({"solver": "cbc"}, "only for the method ilp"),
        ({"method": "ilp", "solver": "abacus"}, "no solver 'abacus'.*HiGHS"),
    ],
)
def test_a_method_that_does_not_apply_says_why(settings, message):
    with pytest.raises(MethodError, match=message):
        solved(university(), **settings)


@pytest.mark.parametrize("seed", range(30))
def test_any_prices_give_a_true_bound_and_true_losses(seed):
    problem = Compiled(portfolio(4, seed, areas=4, groups=2)).problem
    pricing = prices.Relaxation(problem).at(np.random.default_rng(seed).exponential(0.1, len(problem.rows)))
    search, plans = Search(problem, Clock()), 0
    for offsets in np.ndindex(*np.diff(problem.starts)):
        if search.offer(choice := problem.starts[:-1] + offsets):
            plans += 1
            assert problem.value[choice].sum() <= pricing.bound - pricing.loss[choice].sum()
    assert plans


def test_the_same_study_gives_the_same_plan():
    study = portfolio(1500, groups=3)
    first, second = (solved(study, time_limit=600) for _ in range(2))
    assert (first.status, first.plan) == ("optimal", second.plan)


def test_progress_only_improves_and_a_stop_keeps_the_best_plan():
    problem, stop, seen = Compiled(portfolio(2000, by_size=1)).problem, threading.Event(), []

    def note(result):
        seen.append((-math.inf if result.value is None else result.value, -result.bound))
        if result.value is not None and result.bound - result.value < result.bound / 1000:
            stop.set()

    result = solve(problem, time_limit=600, stop=stop, progress=note)
    assert all(list(column) == sorted(column) for column in zip(*seen, strict=True))
    assert (result.status, result.value, result.cheapest) == ("feasible", seen[-1][0], False)


def test_a_gap_is_not_called_optimal():
    result = solved(portfolio(2000, by_size=1), gap=0.001, time_limit=600)
    assert result.status == "feasible"
    assert 0 < result.bound - result.value <= result.bound / 1000


@pytest.mark.parametrize("solver", ["cbc", "glpk"])
def test_the_temporary_folder_may_have_a_space_in_its_path(solver, tmp_path, monkeypatch):
    if solver == "glpk" and not shutil.which("glpsol"):
        pytest.skip("needs glpsol")
    (folder := tmp_path / "Ann Lee" / "my temp").mkdir(parents=True)
    for name in ("TMPDIR", "TMP", "TEMP"):
        monkeypatch.setenv(name, str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    result = solved(university(), method="ilp", solver=solver)
    assert (result.status, result.value, list(folder.iterdir())) == ("optimal", 38, [])
