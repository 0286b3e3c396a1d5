"""Rough amounts and soft thresholds."""

import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from msgspec.structs import replace

from matrixapp.questions.bets import HowFarRanksHold, SafeBets
from matrixapp.questions.frontier import WhatMoreBuys
from matrixapp.questions.risk import WhatCautionCosts, WillItHold
from matrixapp.study.matrix.thresholds import sweep, with_threshold
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Area, Limit
from solver.analysis.bets import best_by_lot
from solver.clock import Clock
from solver.methods import auto
from solver.solve import assess, solve
from tests.support.oracle import Oracle
from tests.support.questions import ask
from tests.support.studies import (
    random_study,
    rough_study,
    solved,
    take_or_leave,
    university,
    university_data,
)


def essence(result):
    return (
        result.status,
        result.value,
        result.cost,
        result.current_value,
        result.ideal_value,
        [u.used for u in result.limits],
    )


@pytest.mark.parametrize("seed", range(90))
def test_rough_studies_equal_enumeration(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(auto, "PLAIN_OPTIONS", 0)
    study = rough_study(seed)
    oracle, result = Oracle(study), solved(study, thorough=True)
    assert ([(result.value, result.cost)] if result.plan else []) == oracle.ranking()[:1]
    if result.plan and result.cost_range:
        assert result.cost_range == [
            oracle.total("cost", result.plan, level) for level in (0, Fraction(1, 2), 1)
        ]


@pytest.mark.parametrize("seed", range(25))
def test_a_range_or_a_margin_of_no_width_gives_the_crisp_result(seed):
    study = random_study(seed)
    moves = [
        replace(m, cost=[m.cost] * 3, uses=m.uses and {k: [v] * 3 for k, v in m.uses.items()})
        for m in study.moves
    ]
    matrix = study.matrix and replace(study.matrix, x=replace(study.matrix.x, margins=[0]))
    same = replace(study, moves=moves, matrix=matrix, confidence=Decimal(seed % 11) / 10)
    assert essence(solved(same))[:5] == essence(solved(study))[:5]


@pytest.mark.parametrize("seed", range(25))
def test_more_caution_never_raises_the_optimum_under_upper_limits(seed):
    study = rough_study(seed)
    study = replace(study, limits=[replace(each, min=None) for each in study.limits if each.max is not None])
    found = ask(study, WhatCautionCosts())
    values = [-float("inf") if level.value is None else level.value for level in found.levels]
    assert found.exact
    assert values == sorted(values, reverse=True)
    for level in found.levels[::5]:
        best = Oracle(replace(study, confidence=level.confidence)).ranking()
        assert level.value == (best[0][0] if best else None)


def test_the_frontier_counts_amounts_at_the_confidence():
    study = replace(take_or_leave([("A", [30, 40, 70], 1)], 99), confidence=Decimal("0.75"))
    assert [point.used for point in ask(study, WhatMoreBuys("Budget")).points] == [0, 55]


def chances(items, *limits):
    study = take_or_leave([(f"P{k}", cost, 1) for k, cost in enumerate(items)], 10**6)
    found = ask(replace(study, limits=list(limits), confidence=0), WillItHold())
    return [*found.chances, found.overall]


def test_the_simulation_matches_the_closed_form():
    # One triangle exceeds t with probability (high − t)² / ((high − low)(high − likely)).
    one, _ = chances([[30, 40, 70], 5], Limit("Cap", "cost", max=60))
    assert one.share == pytest.approx(15**2 / (40 * 30), abs=0.004)
    # A symmetric triangle is a sum of two uniforms, so two of them exceed 3 of 4 with probability 1/24.
    both, first, overall = chances(
        [[0, 1, 2]] * 2, Limit("All", "cost", max=3), Limit("First", "cost", max=1, objects=["P0"])
    )
    assert (both.share, first.share) == (pytest.approx(1 / 24, abs=0.002), pytest.approx(0.5, abs=0.005))
    assert overall.share == first.share  # the sum cannot pass 3 unless the first passes 1
    each, _ = chances([[0, 1, 2]] * 3, Limit("Each", "cost", max=1, per="object"))
    assert each.share == pytest.approx(7 / 8, abs=0.004)
    short, _ = chances([[0, 1, 2]], Limit("Floor", "cost", min=Decimal("0.5")))
    assert short.share == pytest.approx(1 / 8, abs=0.004)


def test_only_a_chance_that_no_draw_could_change_is_called_none_or_certain():
    limits = [Limit(str(most), "cost", max=most) for most in (70, Decimal("69.99"), Decimal("30.01"), 30)]
    assert [each.words for each in chances([[30, 40, 70]], *limits)] == [
        "None",
        "Under 1%",
        "Over 99%",
        "Certain",
        "Certain",
    ]


def test_safe_bets_follow_the_odds():
    # B fits beside A when its cost is drawn at or below its likely one: half of the time.
    study = take_or_leave([("A", 5, 100), ("B", [0, 5, 10], 10), ("C", 4, 1)], 10)
    found = ask(study, SafeBets())
    times = {bet.object: (bet.times, bet.planned) for bet in found.bets}
    assert (found.exact, found.samples, found.moves, found.safe, times["A"]) == (True, 200, 2, 1, (200, True))
    assert 80 < times["B"][0] < 120
    assert 200 - times["B"][0] <= times["C"][0] and not times["C"][1]
    assert ask(study, SafeBets()) == found != ask(study, SafeBets(seed=1))


@pytest.mark.parametrize("percent", [0, 20])
def test_a_move_that_only_won_a_tie_is_no_safe_bet(percent):
    names = ["Arts", "Law", "Music", "Nursing"]
    study = university(
        areas=[{"name": "Hold", "value": 4}, {"name": "Invest", "value": 8}],
        matrix=None,
        objects=[{"name": name, "area": "Hold"} for name in names],
        moves=[{"object": name, "to": "Invest", "cost": 280} for name in names],
        limits=[{"name": "Budget", "measure": "cost", "max": 600}],
    )
    found = ask(study, SafeBets(percent))
    assert (found.exact, found.moves, found.safe, len(found.bets)) == (True, 2, 0, 4)
    assert all(70 < bet.times < 130 for bet in found.bets)


@pytest.mark.parametrize("seed", range(30))
def test_drawing_lots_changes_neither_the_best_value_nor_its_cost(seed):
    problem = Compiled(random_study(seed)).problem
    usual, drawn = solve(problem), best_by_lot(problem, Clock(60), np.random.default_rng(seed), None)
    assert (drawn.status, drawn.value, drawn.cost) == (usual.status, usual.value, usual.cost)
    if usual.choice is not None:
        assert assess(problem, drawn.choice, "auto").value == usual.value
        unsearched = best_by_lot(problem, Clock(0), np.random.default_rng(seed), usual.choice)
        assert (unsearched.value, unsearched.cost) == (usual.value, usual.cost)


def test_a_study_with_no_objects_has_no_bets():
    found = ask(university(objects=[], moves=[], limits=[]), SafeBets())
    assert (found.exact, found.planned, found.bets) == (True, 200, [])


def test_sampled_ranks_sway_a_close_call():
    data = {
        "areas": [{"name": "A", "value": 10}, {"name": "B", "value": Decimal("9.9")}],
        "objects": [{"name": "P"}],
        "limits": [],
    }
    study = university(**data, matrix=None, moves=[{"object": "P", "to": area} for area in "AB"])
    assert [bet.times for bet in ask(study, SafeBets(percent=0)).bets] == [200]
    assert all(70 < bet.times < 130 for bet in ask(study, SafeBets(percent=20)).bets)


@pytest.mark.parametrize("seed", range(40))
def test_the_plan_stays_best_exactly_within_each_ranks_range(seed):
    study = rough_study(seed)
    study = replace(study, limits=[each for each in study.limits if each.measure != "value"])
    plan = solved(study, thorough=True).plan
    found = ask(study, HowFarRanksHold())

    def is_best(name, rank):
        oracle = Oracle(
            replace(study, areas=[Area(a.name, rank if a.name == name else a.value) for a in study.areas])
        )
        return oracle.total("value", plan) == oracle.ranking()[0][0]

    assert (found.exact, found.best) == (True, plan is not None)
    for each in found.ranges:
        for end, sign in ((each.low, -1), (each.high, 1)):
            assert is_best(each.area, sign * 10**9 if end is None else end)
            assert end is None or not is_best(each.area, end + sign * Decimal("0.0001"))


def softened(x, y):
    matrix = university_data()["matrix"]
    return university(
        matrix=matrix | {"x": matrix["x"] | {"margins": [x]}, "y": matrix["y"] | {"margins": [y]}}
    )


def test_staying_on_the_borderline_is_worth_the_weighted_rank():
    options = Options(softened(20, Decimal("0.1")))
    # W2 is at (60.2, 3.44): 1% of the way across the first margin, and 20% across the second.
    assert options.borderline[1] == {"Area 1": 7920, "Area 3": 1980, "Area 2": 80, "Area 4": 20}
    values, places = options.staying
    assert Fraction(int(values[1]), 10**places) == Fraction(1980 * 5 + 80 * 4 + 20 * 8, 10_000)
    assert 5 not in options.borderline
    assert options.ideal_value == 56


@pytest.mark.parametrize("seed", range(8))
def test_the_sweep_draws_the_scores_that_moving_the_threshold_gives(seed):
    draw = random.Random(seed)
    study = softened(draw.choice([0, 15]), draw.choice([0, Decimal("0.13")]))
    study.weight_by_size, study.objects[1].size, study.moves[2].value = True, 3, 11
    key = "xy"[seed % 2]
    found, margin = sweep(study, key, 0), study.axes()[key].margins[0]
    for position, change in list(zip(found.positions, found.changes, strict=True))[:: 1 + 20 * bool(margin)]:
        moved = Options(with_threshold(study, key, 0, Decimal(repr(position)), margin))
        assert change == pytest.approx(float(moved.current_value - Options(study).current_value), abs=1e-6)
