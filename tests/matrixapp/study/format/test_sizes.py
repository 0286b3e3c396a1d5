"""Small files that stand for huge models."""

import io
import json
import math
from datetime import date

import numpy as np
import pytest
import xlsxwriter

from benchmarks import products
from matrixapp.charts.portfolio import portfolio_chart
from matrixapp.cli.main import main
from matrixapp.questions.frontier import WhatMoreBuys
from matrixapp.questions.loosening import WhatHoldsBack
from matrixapp.reports.content import Report
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.study.answer import answer
from matrixapp.study.errors import StudyError
from matrixapp.study.format import sizes
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.model import compile as compiling
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.exchange import check_output
from matrixapp.study.model.obstacles import obstacle
from matrixapp.study.model.options import Options
from matrixapp.study.model.totals import Totals
from matrixapp.study.schema import Limit
from matrixapp.study.wording.results import verdict
from solver import exact, linear, watch
from solver.methods import auto, enumeration
from solver.result import Result, Status
from solver.solve import solve
from tests.support.glpk import run_gmpl
from tests.support.questions import ask
from tests.support.studies import portfolio, random_study, solved, study_of, university

DEFAULTS = products.SHAPES["defaults"]


@pytest.mark.parametrize(
    ("shape", "first", "second", "cause"),
    [
        (
            "defaults",
            20_000,
            5000,
            "20,000 objects have 100,000,000 options between them. Remove some default",
        ),
        ("wide", 5000, 1000, "5,000,000 options between them, with very long numbers"),
        ("per_object", 20_000, 5000, r"Its limits make [\d,]+ sums or more, one for each object"),
        ("distinct", 2000, 5000, "5,001 limits and rules add up too many of its 40,000 options"),
    ],
)
def test_a_huge_model_is_refused_with_its_cause(shape, first, second, cause):
    study = study_of(products.SHAPES[shape](first, second))
    with pytest.raises(TooLargeError, match=cause):
        Compiled(study)
    assert open_study(export_study(study, "json")) == study


@pytest.mark.parametrize(
    "words",
    [
        "solve",
        "alternatives",
        "frontier --limit Budget",
        "report -o out.html",
        "verify study.json",
        *(f"export -o out --format {format}" for format in ("gmpl", "lp", "mps")),
    ],
)
def test_every_command_refuses_it(words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study.json").write_text(json.dumps(DEFAULTS(5000, 5000)))
    name, *flags = words.split()
    assert main([name, "study.json", *flags]) == 2
    assert "25,000,000 options" in capsys.readouterr().err


def test_scores_and_charts_need_no_options_spelt_out():
    options = Options(study_of(DEFAULTS(20_000, 5000)))
    assert (options.count, options.current_value, options.ideal_value) == (10**8, 0, 20_000 * 4999)
    assert options.permits([("O1", "A7"), ("O1", None)]).tolist() == [True, False]
    assert 0 < len(portfolio_chart(options)["crowd"]) <= 20_000


@pytest.mark.parametrize("seed", range(60))
def test_the_count_and_the_permitted_places_match_the_options(seed):
    options = Options(study_of(random_study(seed, extras=True)))
    places = [(name, area) for name in options.object_number for area in options.area_names]
    assert np.array_equal(options.permits(places), options.find(places) >= 0)
    assert np.array_equal(np.diff(options.starts), np.bincount(options.owner, minlength=len(options.current)))


def test_a_model_has_lower_limits_for_export_and_for_a_server():
    with pytest.raises(TooLargeError, match="too large to export as a model"):
        export_study(study_of(DEFAULTS(5000, 1000)), "mps")
    assert "too large to solve on a server" in obstacle(Options(study_of(products.empty_sums(20_000, 300))))


def test_listed_moves_allow_a_larger_model(monkeypatch):
    monkeypatch.setattr(sizes, "MOST_POINTS", 200)
    assert solved(portfolio(100, groups=0)).status == "optimal"
    with pytest.raises(TooLargeError):
        Compiled(study_of(DEFAULTS(100, 9)))


def test_limits_that_differ_only_in_amount_make_one_row():
    study = study_of(products.repeated(2000, 5000))
    result, tightest = solved(study), study_of(products.repeated(2000, 1))
    assert len(Compiled(study).problem.rows) == 1
    assert (result.status, result.value, len(result.limits)) == ("optimal", solved(tightest).value, 5001)
    assert {use.used for use in result.limits} == {result.cost}
    assert export_study(study, "lp").count(b"<=") == 1
    with pytest.raises(TooLargeError, match="limit by limit"):
        WhatHoldsBack().check(Options(study))


@pytest.fixture
def repeating():
    """The university, with two more budgets and two floors."""
    study = university()
    study.limits += [Limit(f"At most {most}", "cost", max=most) for most in (20, 40)]
    study.limits += [Limit(f"At least {least}", "cost", min=least) for least in (5, 10)]
    return study


def findings(study, tmp_path):
    compiled, best = Compiled(study), solved(university()).plan
    frontier, loosenings = ask(study, WhatMoreBuys("At most 20")), ask(study, WhatHoldsBack()).loosenings
    screen = run_gmpl(export_study(study, "gmpl"), tmp_path)[0]
    return (
        (solved(study).value, solved(study).cost, check_output(study, screen).value),
        [(point.used, point.plan.value) for point in frontier.points],
        [(each.name, each.plan and each.plan.value) for each in loosenings],
        [Totals(compiled, places).broken for places in ({}, best)],
        export_study(study, "lp"),
    )


def test_leaving_out_implied_limits_changes_no_finding(repeating, monkeypatch, tmp_path):
    usual = findings(repeating, tmp_path)
    monkeypatch.setattr(compiling, "REPEATED_TERMS", 0)
    assert not Compiled(repeating).is_whole
    assert findings(repeating, tmp_path) == usual


def test_a_resource_has_amounts_only_for_the_moves_that_use_it():
    options = Options(study_of(products.resources(1000, 500)))
    assert options.measure("R7")[0].tolist() == [2, 2]
    assert options.owner[options.users("R7")].tolist() == [7, 507]


def test_a_workbook_of_many_resources_stays_small_and_reads_back():
    study = study_of(products.resources(1000, 300))
    workbook = export_study(study, "xlsx")
    assert len(workbook) < 600_000
    assert {m.object: m.uses for m in open_study(workbook).moves} == {m.object: m.uses for m in study.moves}


def test_sheets_that_together_span_too_much_are_refused():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        for _ in range(50):
            book.add_worksheet().write(9998, 1998, 1)
    with pytest.raises(StudyError, match="80,000,000 in all"):
        open_study(file.getvalue())


def test_too_many_projects_times_pots_are_refused(tmp_path, capsys):
    (table := tmp_path / "list.csv").write_text(
        "name,cost,value\n" + "".join(f"P{k},{k % 9 + 1},{k % 7 + 1}\n" for k in range(10_000))
    )
    assert main(["select", str(table), *(f"--budget=Pot {k}=9" for k in range(500))]) == 2
    assert "10,000 projects in 500 pots" in capsys.readouterr().err


def test_a_matrix_too_fine_to_draw_gives_value_against_cost():
    study = study_of(products.cells(50, 200))
    report = Report(Options(study), solved(study), date(2027, 1, 5))
    assert portfolio_chart(report.options, report.plan)["kind"] != "matrix"


def test_many_labels_are_told_apart_and_not_all_quoted():
    data = products.labels(200, 100)
    assert Options(study_of(data)).current.tolist() == [k % 4 for k in range(200)]
    data["objects"][0]["x"] = 5
    with pytest.raises(StudyError, match=r"one of: L0, .*L19, …\.$"):
        study_of(data)


def test_a_short_search_leaves_out_what_needs_too_much_memory(monkeypatch):
    compiled = Compiled(university())
    monkeypatch.setattr(enumeration, "bits", lambda problem: math.inf)
    monkeypatch.setattr(auto, "_by_arithmetic", lambda *_: None)  # so that it comes to HiGHS
    for module in (exact, linear):
        monkeypatch.setattr(module, "MOST_BULK", 0)
    short, long = (answer(compiled, solve(compiled.problem, time_limit=limit)) for limit in (60, 600))
    assert short.status != "optimal"
    assert "takes more memory" in verdict(short)
    assert (long.status, bool(long.short_of_memory)) == ("optimal", False)


def test_running_out_of_memory_keeps_the_best_plan_so_far(monkeypatch):
    def hungry(problem, progress, **settings):
        progress(Result(Status.FEASIBLE, value=5, bound=9))
        raise MemoryError

    monkeypatch.setattr(watch, "solve", hungry)
    result = watch.Watched(None, time_limit=60).wait()
    assert (result.value, result.short_of_memory) == (5, True)
