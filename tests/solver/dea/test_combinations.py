import itertools
import math
from fractions import Fraction

import highspy
import numpy as np
import pytest

from benchmarks.efficiency import textbook, units
from solver.arrays import integers
from solver.clock import Clock
from solver.dea import programs
from solver.dea.combination import PROVEN_TO, Contest
from solver.dea.listing import few_combinations
from solver.dea.proving import prove_best
from solver.dea.swapping import swap_search
from tests.solver.dea.test_scores import small


@pytest.fixture
def by_programs(monkeypatch):
    """Leaves the finding and the proof to the integer programs."""
    monkeypatch.setattr("solver.dea.listing.STEPS", 0)
    monkeypatch.setattr("solver.dea.swapping.PATIENCE", 0.5)


@pytest.fixture(params=["enumeration", "two-runs"])
def proof(request):
    if request.param == "two-runs":
        request.getfixturevalue("by_programs")
    return request.param


def contest_of(seed, inputs, *, least=False, against_all=False):
    figures = small(seed, 8, inputs, 2 + seed % 2) if seed % 3 else np.ceil(units(8, inputs, 3, seed))
    amounts, made = figures[:, :inputs].astype(np.int64), figures[:, inputs:].astype(np.int64)
    budgets = amounts.sum(axis=0) * (2 + seed % 5) // 9
    floors = (made, made.sum(axis=0) * (3 + seed % 5) // 10) if least else ()
    return Contest(figures, inputs, amounts, budgets, *floors, against_all=against_all)


def competing(contest):
    for ticks in itertools.product([False, True], repeat=len(contest.figures)):
        members = np.array(ticks)
        left = contest.budgets - contest.amounts[members].sum(axis=0)
        is_maximal = min(left) >= 0 and all((row > left).any() for row in contest.amounts[~members])
        if members.any() and is_maximal and (contest.made[members].sum(axis=0) >= contest.least).all():
            yield members


def enumerated(contest):
    """The efficiency of each maximal combination, by the textbook program."""
    found = {}
    for members in competing(contest):
        rivals = contest.figures if contest.against_all else contest.figures[~members]
        score = textbook(rivals, contest.inputs, contest.figures[members].sum(axis=0))
        found[tuple(members)] = math.inf if score is None else score
    return found


def assert_best(contest, wanted, proof):
    *_, best = prove_best(contest, Clock(600))
    assert best.proven
    if not wanted:
        assert not best.members.any()
        return
    most = max(wanted.values())
    assert best.proof == ("bound" if most >= contest.ceiling - 1e-9 else proof)
    assert wanted[tuple(best.members)] == pytest.approx(most, rel=PROVEN_TO, abs=PROVEN_TO)
    assert best.efficiency == pytest.approx(wanted[tuple(best.members)], rel=1e-7, abs=1e-7)


@pytest.mark.parametrize("settings", [{}, {"least": True}, {"against_all": True}], ids=str)
@pytest.mark.parametrize("seed", range(20))
def test_the_exact_combination_equals_enumeration(seed, settings, proof):
    contest = contest_of(seed, 1, **settings)
    assert_best(contest, enumerated(contest), proof)


@pytest.mark.parametrize("seed", range(12))
def test_few_combinations_are_listed_and_proven_with_any_number_of_inputs(seed):
    contest = contest_of(seed, 2, least=seed % 2)
    wanted = enumerated(contest)
    assert sorted(map(tuple, few_combinations(contest, Clock()))) == sorted(wanted)
    if contest.affordable.any():
        assert_best(contest, wanted, "enumeration")


def exact_score(rows, members):
    """In fractions, for one input and two outputs: the best corner of the weights that the rivals allow."""
    spent, *made = (sum(column) for column in zip(*itertools.compress(rows, members), strict=True))
    walls = [*itertools.compress(rows, ~members), (0, -1, 0), (0, 0, -1)]
    corners = [
        (Fraction(x * d - b * z, a * d - b * c), Fraction(a * z - x * c, a * d - b * c))
        for (x, a, b), (z, c, d) in itertools.combinations(walls, 2)
        if a * d != b * c
    ]
    allowed = (each for each in corners if all(a * each[0] + b * each[1] <= x for x, a, b in walls))
    return float(max(u * made[0] + v * made[1] for u, v in allowed) / spent)


def close_call(seed):
    """Amounts of up to 15 digits that differ in the last, limits that some set meets or misses by 1, and
    scores that differ from the sixth place on.
    """
    draw, size = np.random.default_rng(seed), 10 ** (6, 9, 12, 14)[seed % 4]
    spread = size // (10**5, 10**4, 3)[seed % 3]
    spent = [int(draw.integers(1, 4)) * size + int(draw.integers(-2, 3)) for _ in range(9)]
    rows = [(x, *(x + int(each) for each in draw.integers(-spread, spread, 2))) for x in spent]
    some = draw.permutation(9)[:4]
    budget, least = (sum(rows[k][column] for k in some) + int(draw.integers(-1, 2)) for column in (0, 1))
    amounts, made = (integers([row[column] for row in rows])[:, None] for column in (0, 1))
    floors = (made, integers([least])) if seed % 5 < 2 else ()
    return rows, Contest(np.array(rows) / size, 1, amounts, integers([budget]), *floors)


@pytest.mark.parametrize("seed", range(24))
def test_close_calls_equal_enumeration_in_fractions(seed, proof):
    rows, contest = close_call(seed)
    assert_best(contest, {tuple(each): exact_score(rows, each) for each in competing(contest)}, proof)


def test_a_score_without_limit_needs_the_least_totals_too(by_programs):
    # The first unit alone makes the first output, but leaves no room for both that make much of the second.
    figures = np.array([[1, 1, 0], [1, 0, 1], [1, 0, 5], [1, 0, 4]])
    for least, members, efficiency in ((5, [0, 2], math.inf), (7, [2, 3], 4.5)):
        contest = Contest(figures * 1.0, 1, figures[:, :1], np.array([2]), figures[:, 2:], np.array([least]))
        *_, best = prove_best(contest, Clock())
        assert (np.flatnonzero(best.members).tolist(), best.proven) == (members, True)
        assert best.efficiency == pytest.approx(efficiency)


def spoil(monkeypatch, ways, status):
    """HiGHS gives that status at once, whenever it is asked in one of these ways."""
    real = programs.quiet

    class Spoilt(highspy.Highs):
        def run(self):
            pass

        def getModelStatus(self):
            return status

    def quiet(**options):
        highs = real(**options)
        if options["random_seed"] in ways:
            highs.__class__ = Spoilt
        return highs

    monkeypatch.setattr(programs, "quiet", quiet)


@pytest.mark.parametrize("status", ["kSolveError", "kInfeasible"])
@pytest.mark.parametrize("way", range(3))
def test_one_run_that_fails_or_lies_proves_nothing(by_programs, monkeypatch, way, status):
    spoil(monkeypatch, {way}, getattr(highspy.HighsModelStatus, status))
    monkeypatch.setattr("solver.dea.proving.STARTS", 0)
    contest = contest_of(12, 1)
    wanted = enumerated(contest)
    assert next(prove_best(contest, Clock())).efficiency < max(wanted.values()) - 0.01
    assert_best(contest, wanted, "two-runs")


def test_a_failure_in_every_way_is_called_a_failure(by_programs, monkeypatch):
    spoil(monkeypatch, {1, 2, 3}, highspy.HighsModelStatus.kSolveError)
    *_, best = prove_best(contest_of(12, 1), Clock())
    assert (best.members.any(), best.proven, best.doubt) == (True, False, "solver")


def test_one_run_alone_is_not_a_proof(by_programs):
    clock = Clock()
    for best in prove_best(contest_of(12, 1), clock):
        if best.doubt == "one-run":
            clock.stop.set()
    assert (best.proven, best.doubt) == (False, "one-run")


@pytest.mark.parametrize("least", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_the_local_search_is_seeded_and_visits_only_maximal_combinations(seed, least):
    contest = contest_of(seed, 2, least=least)
    wanted, found = enumerated(contest), list(swap_search(contest, Clock(), seed, starts=2))
    assert bool(found) == bool(wanted)
    assert [each.efficiency for each in found] == pytest.approx(
        [wanted[tuple(each.members)] for each in found]
    )
    assert not any(each.proven for each in found)
    again = swap_search(contest, Clock(), seed, starts=2)
    assert [tuple(each.members) for each in again] == [tuple(each.members) for each in found]


def test_with_no_time_there_is_a_combination_but_no_proof():
    (best,) = prove_best(contest_of(12, 1), Clock(0))
    assert contest_of(12, 1).competes(best.members)
    assert (best.proven, best.doubt) == (False, "time")
