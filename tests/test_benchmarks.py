import json
import re
from decimal import Decimal
from importlib.util import find_spec

import pytest

from benchmarks import (
    actions,
    close_calls,
    disputes,
    efficiency,
    frontier,
    generate,
    importing,
    load,
    pages,
    race,
    roadmap,
    sizes,
    solving,
)
from benchmarks.mixed import Mixer, mixed
from benchmarks.runs import Run
from matrixapp.study.format.files import read_study
from matrixapp.study.model.compile import Compiled
from matrixapp.study.plan.moves import choice_of
from solver.result import Result, Status
from solver.verify import broken_rows
from tests.support.databases import installation
from tests.support.oracle import Oracle
from tests.support.studies import ROOT

pytestmark = pytest.mark.slow


def read(data):
    return read_study(json.dumps(data).encode())


def last_row(capsys):
    return dict(
        zip(solving.COLUMNS, capsys.readouterr().out.splitlines()[-1][2:-2].split(" | "), strict=True)
    )


@pytest.mark.parametrize(
    "words",
    [
        "organisation 30 groups",
        "organisation 30 mins",
        "organisation 30 all",
        "cents 9",
        "exact 9",
        "assignment 12 3",
    ],
)
def test_a_generator_gives_a_valid_study_for_each_seed(words):
    first, again, other = (generate.from_words([*words.split(), seed]) for seed in "112")
    assert first == again
    assert read(first).moves != read(other).moves


@pytest.mark.parametrize("words", ["nothing 3", "organisation 30 some", "cents", "cents many"])
def test_words_that_name_no_study_are_answered_with_the_usage(words):
    with pytest.raises(SystemExit, match=r"\[SEED\]"):
        generate.from_words(words.split())


def test_an_exact_sum_can_be_reached_with_an_even_seed():
    assert [bool(Oracle(read(generate.exact(6, seed))).ranking()) for seed in range(4)] == [True, False] * 2


@pytest.mark.parametrize("seed", range(12))
def test_a_mixed_study_admits_the_plan_that_was_drawn_with_it(seed):
    compiled = Compiled(read(mixed(seed)))
    plan = {unit.entry["name"]: unit.planned for unit in Mixer(seed).units}
    assert 50 <= len(plan) <= 2000
    assert not len(broken_rows(compiled.problem, choice_of(compiled.options, plan)))


@pytest.mark.parametrize("peer", ["highs", "cpsat"])
def test_the_solving_benchmark_runs_and_agrees_with_its_peer(capsys, peer):
    if peer == "cpsat" and not find_spec("ortools"):
        pytest.skip("OR-Tools is an optional peer")
    solving.main(["cents 8", "--peers", peer])
    cells = last_row(capsys)
    assert cells["Peer"].split()[1] == cells["Peer's first"].split()[1] == peer
    assert Decimal(cells["Value"]) == Decimal(cells["Peer's value"])
    assert min(float(cells["Ratio"]), float(cells["First plan"])) > 0


def test_the_solving_benchmark_says_when_it_skips_a_peer(capsys, monkeypatch):
    monkeypatch.setattr(solving, "find_spec", lambda name: None)
    monkeypatch.setattr(solving, "study_files", lambda studies: [])
    solving.main(["--peers", "cpsat"])
    assert "CP-SAT is skipped" in capsys.readouterr().err


@pytest.mark.parametrize("words", ["faculties 4", "synergies 12 50"])
def test_the_benchmark_of_actions_runs_and_agrees_with_its_peer(capsys, words):
    if "faculties" in words and not find_spec("ortools"):
        pytest.skip("OR-Tools is an optional peer")
    actions.main([words])
    cells = dict(
        zip(actions.COLUMNS, capsys.readouterr().out.splitlines()[-1][2:-2].split(" | "), strict=True)
    )
    assert Decimal(cells["Value"]) == Decimal(cells["Peer's value"]) > 0


@pytest.mark.parametrize("words", ["faculty_years 3 2", "product_years 12 3", "project_years 10 3"])
def test_the_benchmark_of_roadmaps_runs_and_agrees_with_its_peer(capsys, words):
    if "faculty" in words and not find_spec("ortools"):
        pytest.skip("OR-Tools is an optional peer")
    roadmap.main([words])
    line = capsys.readouterr().out.splitlines()[-1]
    cells = dict(zip(roadmap.COLUMNS, line[2:-2].split(" | "), strict=True))
    assert Decimal(cells["Value"]) == Decimal(cells["Peer's value"]) > 0


def test_the_race_runs(capsys):
    race.main(["--count", "1", "--first", "31", "--seconds", "2"])
    assert re.search(r"\| mixed 31 \|.*our proof is refuted: 0", capsys.readouterr().out, re.S)


def test_the_race_names_slow_late_and_refuted_runs():
    heats = [
        race.Heat("quick", Run(1, True, 7), Run(2, True, 7), 0.5, late=False),
        race.Heat("false", Run(1, True, 6), Run(1, True, 7), 1, late=False),
        race.Heat("stuck", Run(9), Run(1, True, 7), 9, late=True),
        race.Heat("hard", Run(9, False, 7), Run(9, False, 6), 1, late=False),
    ]
    text = "\n".join(race.summary(heats))
    assert "3 of 4. On those the median ratio is 1, and the worst is over 9 (stuck)" in text
    assert "within 2 s: 1 (stuck)\n- our proof is refuted: 1 (false)\n- HiGHS's proof is refuted: 0" in text


@pytest.mark.parametrize("seed", range(10))
def test_the_quick_enumeration_agrees_with_the_oracle(seed):
    study = generate.close(seed, 6)
    assert close_calls.enumerated(study) == next(iter(Oracle(read(study)).ranking()), None)


@pytest.mark.parametrize(
    ("result", "truth", "verdict"),
    [
        (Result(Status.OPTIMAL, value=5, cost=3, cheapest=True), (5, 3), "right"),
        (Result(Status.OPTIMAL, value=4, cost=3, cheapest=True), (5, 3), "wrong value"),
        (Result(Status.OPTIMAL, value=5, cost=4, cheapest=True), (5, 3), "wrong cost"),
        (Result(Status.OPTIMAL, value=5, cost=4), (5, 3), "open tie"),
        (Result(Status.FEASIBLE, value=3, cost=3, bound=4), (5, 3), "wrong bound"),
        (Result(Status.INFEASIBLE), (5, 3), "wrong 'no plan'"),
        (Result(Status.UNKNOWN), None, "open"),
    ],
)
def test_a_close_call_is_judged(result, truth, verdict):
    assert close_calls.verdict(result, truth) == verdict


def test_the_close_calls_run(capsys):
    assert close_calls.main(["--count", "4", "--size", "5", "--processes", "1"]) == 0
    assert capsys.readouterr().out.startswith("4 close calls: 4 right, 0 wrong value")


def test_the_frontier_benchmark_agrees_with_its_peer(capsys):
    frontier.main(["portfolio 30 4 0", "--points", "4"])
    assert "| portfolio 30 4 0 | 4 | 4 |" in capsys.readouterr().out


def test_the_efficiency_benchmark_agrees_with_its_peer(capsys):
    efficiency.main(["--units", "12"])
    assert capsys.readouterr().out.count("| 12 |") == 4


def test_the_load_benchmark_loses_no_edit(capsys, tmp_path, monkeypatch):
    with installation(tmp_path) as env:
        monkeypatch.setenv("DATABASE_URL", env.get("DATABASE_URL", ""))
        load.main(["--users", "5", "--seconds", "1", "--objects", "10"])
    assert re.search(
        r"[1-9]\d* edits saved, [1-9]\d* told of a clash, 0 lost; 0 errors", capsys.readouterr().out
    )


def test_the_benchmark_of_disputes_gives_a_ratio_for_each_kind_of_study(capsys):
    disputes.main(["--seeds", "1", "--objects", "8", "--members", "3", "--repeats", "1"])
    assert len(re.findall(r"seed 0 \|.* \| [\d.]+ \|$", capsys.readouterr().out, re.M)) == 4


def test_the_import_benchmark_reads_every_table(capsys):
    importing.main(["--rows", "30", "--repeats", "1", "--against", str(ROOT)])
    assert len(re.findall(r"\| \d+\.\d\d \|$", capsys.readouterr().out, re.M)) == 5


def test_the_page_benchmark_serves_every_page(capsys):
    pages.main(["--objects", "30", "--against", str(ROOT)])
    assert len(re.findall(r"\| \d+\.\d\d \|$", capsys.readouterr().out, re.M)) == 25


def test_the_size_benchmark_tells_an_answer_from_a_refusal(capsys):
    sizes.main(["defaults 20 5", "defaults 5000 5000"])
    assert re.findall(r"\| ([a-z]+) \|", capsys.readouterr().out) == ["optimal", "refused"]
