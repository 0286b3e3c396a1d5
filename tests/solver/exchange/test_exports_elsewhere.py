"""Every export opens in HiGHS, CBC and glpsol and gives our optimum, or warns that it may not."""

import dataclasses
import itertools
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from benchmarks import generate
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.exchange import SUFFIXES, check_output, export, labelled, model_warnings
from matrixapp.study.schema import Limit
from solver.exchange import digits
from solver.exchange.flat import write_lp
from solver.verify import broken_rows
from tests.support import peers
from tests.support.oracle import Oracle
from tests.support.studies import (
    AWKWARD,
    ROOT,
    finely_valued,
    random_study,
    rough_study,
    study_of,
    take_or_leave,
    university,
)


def plans_elsewhere(study, folder):
    """The plan that each solver finds in each format that it reads."""
    model, plans = labelled(Compiled(study)), {}
    areas = dict(zip(model.area_ids, [*model.areas, None], strict=True))
    for format in ("gmpl", "lp", "mps"):
        (path := folder / f"study.{SUFFIXES[format]}").write_bytes(export(study, format))
        plans["glpsol", format] = check_output(study, peers.glpsol_report(path)).plan
        for solver in (peers.highs, peers.cbc) if format != "gmpl" else ():
            plan = columns = solver(path)
            if columns is not None:
                taken = (name.split("_") for name, x in columns.items() if name[0] == "x" and x > 0.5)
                plan = {model.objects[int(owner[1:]) - 1]: areas[area] for _, owner, area in taken}
            plans[solver.__name__, format] = plan
    return plans


def assert_same_optimum(study, folder, *, warned=False):
    oracle, warnings = Oracle(study), model_warnings(study)
    assert warned or not warnings
    ranking, places = oracle.ranking(), [*oracle.ranks, None]
    largest = sum(max(abs(oracle.adds("value", name, to)) for to in places) for name in oracle.items)
    for who, plan in plans_elsewhere(study, folder).items():
        assert (plan is None) == (not ranking), who
        if ranking:
            assert not oracle.broken(plan), who
            shortfall = ranking[0][0] - oracle.total("value", plan)
            assert shortfall <= (Fraction(largest, 10**6) if warnings else 0), who


def with_small_values(study):
    study.weight_by_size = False
    for k, part in enumerate([*study.areas, *(move for move in study.moves if move.value is not None)]):
        part.value = 1 + 7 * k % 11
    return study


@pytest.mark.parametrize("seed", range(20))
def test_ordinary_studies(seed, tmp_path):
    assert_same_optimum((rough_study if seed % 2 else random_study)(seed), tmp_path)


@pytest.mark.parametrize("seed", range(25))
def test_limits_with_amounts_of_24_digits_are_exact(seed, tmp_path):
    assert_same_optimum(with_small_values(random_study(seed, extreme=True, extras=seed % 2)), tmp_path)


@pytest.mark.parametrize("seed", range(15))
def test_close_calls_are_exact(seed, tmp_path):
    assert_same_optimum(with_small_values(study_of(generate.close(seed, 8))), tmp_path)


@pytest.mark.parametrize("seed", range(25, 45))
def test_values_of_24_digits_are_exact_or_warned_of(seed, tmp_path):
    assert_same_optimum(random_study(seed, extreme=True), tmp_path, warned=True)


def unlimited(study):
    study.limits = []
    return study


def limited(*limits):
    study = take_or_leave([("A", 500_000, 3), ("B", 500_001, 2)], 10**6)
    study.limits += limits
    return study


def stranded():
    study = limited()
    study.objects[0].required, study.moves[0].allowed = True, False
    return study


EDGES = {
    "one over the budget": limited(),
    "no objects": take_or_leave([], 1),
    "no objects or limits": unlimited(take_or_leave([], 1)),
    "no limits": unlimited(limited()),
    "no values": take_or_leave([("A", 1, 0)], 1),
    "an empty sum that holds": limited(Limit("Empty", "cost", areas=[None], max=10**14)),
    "an empty sum that fails": limited(Limit("Empty", "cost", areas=[None], min=10**14)),
    "a limit on each object": limited(Limit("Each", "cost", per="object", max=500_000)),
    "a least for one object": limited(Limit("B", "cost", objects=["B"], min=500_001)),
    "an object with no option": stranded(),
    "a vast bound": take_or_leave([("A", Decimal("1e-9"), 1), ("B", Decimal("2e-9"), 1)], 10**14),
    "vast round values": take_or_leave([("A", 1, 2 * 10**14), ("B", 1, 3 * 10**14)], 1),
    "tiny values": take_or_leave([("A", 1, Decimal("1e-9")), ("B", 1, Decimal("2e-9"))], 1),
    "awkward names": take_or_leave([(name, 2, k + 1) for k, name in enumerate(AWKWARD)], 4),
}


@pytest.mark.parametrize("name", EDGES)
def test_edge_cases(name, tmp_path):
    assert_same_optimum(EDGES[name], tmp_path)


def test_identifiers_of_any_length(tmp_path):
    study = take_or_leave([(f"P{k}", 10**6 + k, int(k % 1000 == 999)) for k in range(1200)], 2 * 10**6)
    assert all(plan["P999"] == "In" for plan in plans_elsewhere(study, tmp_path).values())
    assert max(map(len, export(study, "lp").splitlines())) < 255


def test_a_very_long_legend_is_whole_and_does_not_crash_cbc(tmp_path):
    model = dataclasses.replace(labelled(Compiled(limited())), rows=["Budget"] * 300_000)
    (path := tmp_path / "long.lp").write_text(text := write_lp(model))
    assert text.count("Budget") == 300_000
    assert peers.cbc(path)["x_o1_a1"] == 1


def admits(small, problem, choice):
    """Whether some carries within their bounds keep the rows. The least one is best for the row above."""
    columns = [*problem.taken(choice).tolist(), *[0] * len(small.carrying)]
    carries = {row: k for k, row in enumerate(small.carrying.tolist())}
    for row in reversed(range(len(small.rows))):
        terms = zip(*(each.tolist() for each in small.rows.entries(row)), strict=True)
        excess = sum(columns[k] * amount for k, amount in terms) - int(small.rows.most[row])
        if row in carries:
            k = carries[row]
            columns[problem.options + k] = carry = -(-excess // digits.BASE)
            assert small.carry_low[k] <= carry <= small.carry_high[k]
        elif excess > 0:
            return False
    return True


def every_choice(problem):
    return map(np.array, itertools.product(*map(range, problem.starts[:-1], problem.starts[1:])))


@pytest.mark.parametrize("seed", range(60))
def test_small_rows_admit_exactly_the_same_plans(seed):
    problem = Compiled(random_study(seed, extreme=True, objects=4)).problem
    small = digits.small_rows(problem)
    assert np.abs(small.rows.amounts).max(initial=0) <= digits.PLAIN_AMOUNT
    for choice in every_choice(problem):
        assert admits(small, problem, choice) == (not len(broken_rows(problem, choice)))


def test_a_model_too_large_for_long_additions_is_rounded_outwards_with_a_warning(monkeypatch, tmp_path):
    monkeypatch.setattr(digits, "MOST_DIGITS", 5)
    costs = [Decimal("1234567.123456789"), Decimal("2345678.000000001"), Decimal("999999.999999999")]
    study = take_or_leave([(f"P{k}", cost, 2 - k // 2) for k, cost in enumerate(costs)], sum(costs[:2]))
    assert "too large to write its limits digit by digit" in model_warnings(study)[0]
    assert b"carry" not in export(study, "lp")
    for plan in plans_elsewhere(study, tmp_path).values():
        assert plan == {"P0": "In", "P1": "In", "P2": None}


@pytest.mark.parametrize("format", ["gmpl", "lp", "mps"])
def test_the_file_and_the_caller_get_the_same_warning(format):
    told, study = [], finely_valued()
    head = " ".join(line[2:] for line in export(study, format, told.append).decode().splitlines()[:8])
    assert "up to 16 digits" in told[0]
    assert f"Values are multiplied by 100000. Warning: {told[0]}" in head
    assert b"Warning" not in export(university(), format)


def test_the_manual_shows_the_rows_as_they_are_written():
    rows = [line for line in export(limited(), "lp").decode().splitlines() if line.startswith(" r1")]
    assert "```\n{}\n{}\n```".format(*rows) in (ROOT / "docs/gusek.md").read_text(encoding="utf-8")
