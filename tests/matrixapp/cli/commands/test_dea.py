import json

import numpy as np
import pytest

from benchmarks.efficiency import textbook
from matrixapp.cli.main import main
from solver.dea.programs import SolverFailed

SIZES = "Unit,Staff,Loans\nSmall,2,1\nMiddle,4,8\nLarge,10,12\nLow,3,3\nHigh,8,9\n"
FIVE = "Unit,Staff,Loans,Visits\nA,2,8,2\nB,2,2,8\nC,3,9,9\nD,3,6,6\nE,4,4,9\n"


@pytest.fixture
def dea(tmp_path, capsys):
    """The first column after the names is the input, and the rest are outputs."""

    def command(table, *words, code=0, inputs=1, readable=False):
        (path := tmp_path / "table.csv").write_text(table)
        _, *columns = table.partition("\n")[0].split(",")
        sides = ["--inputs", ",".join(columns[:inputs]), "--outputs", ",".join(columns[inputs:])]
        assert main(["dea", str(path), *sides, *words, *["--json"] * (not readable)]) == code
        printed = capsys.readouterr()
        return printed.err if code == 2 else printed.out if readable else json.loads(printed.out)

    return command


@pytest.mark.parametrize(
    ("model", "orientation", "low", "high"),
    [
        ("ccr", "output", 3 / 6, 9 / 16),
        ("bcc", "input", 18 / 21, 5.5 / 8),
        ("bcc", "output", 3 / 4.5, 27 / 32),
        ("irs", "input", 18 / 21, 9 / 16),
        ("irs", "output", 3 / 4.5, 9 / 16),
        ("drs", "input", 3 / 6, 5.5 / 8),
        ("drs", "output", 3 / 6, 27 / 32),
    ],
)
def test_each_model_by_hand(dea, model, orientation, low, high):
    found = dea(SIZES, "--model", model, "--orientation", orientation)
    assert (found["model"], found["orientation"]) == (model, orientation)
    assert [found["scores"][name] for name in ("Low", "High")] == pytest.approx([low, high], abs=1e-6)
    wanted = (3 * low, 3) if orientation == "input" else (3, 3 / low)
    assert tuple(found["units"]["Low"]["targets"].values()) == pytest.approx(wanted)
    assert not any(found["units"]["Low"]["slacks"].values())


def test_super_efficiency_has_the_peers_and_targets_of_its_own_model(dea):
    found = dea(SIZES, "--model", "bcc", "--super")
    assert found["scores"]["Middle"] == pytest.approx(31 / 18)
    assert found["units"]["Middle"]["peers"] == pytest.approx({"Large": 5 / 9, "Low": 4 / 9}, abs=1e-6)
    assert found["units"]["Middle"]["targets"] == pytest.approx({"Staff": 62 / 9, "Loans": 8})
    assert (found["scores"]["Large"], found["units"]["Large"]["peers"]) == (None, {})
    assert "efficient    Large, Low" in dea(SIZES, "--model", "bcc", "--super", readable=True)


def test_an_unchanged_target_keeps_every_digit(dea):
    found = dea("Unit,Money,Loans\nA,100,123456789.25\nB,400,246913578.5\n")
    assert found["units"]["B"]["targets"] == {"Money": 200, "Loans": 246913578.5}


@pytest.mark.parametrize("orientation", ["input", "output"])
@pytest.mark.parametrize("seed", range(4))
def test_bcc_takes_negative_figures_on_the_side_that_it_does_not_scale(dea, orientation, seed):
    figures = np.random.default_rng(seed).integers(1, 6, (14, 4))
    figures[:, slice(2, 4) if orientation == "input" else slice(2)] -= 3
    table = "Unit,Debt,Staff,Profit,Loans\n" + "".join(
        f"U{k},{','.join(map(str, row))}\n" for k, row in enumerate(figures)
    )
    found = dea(table, "--model", "bcc", "--orientation", orientation, inputs=2)
    wanted = [textbook(figures * 1.0, 2, own, convex=True, orientation=orientation) for own in figures]
    assert (list(found["scores"].values()), found["notes"]) == (pytest.approx(wanted, abs=1e-6), {})
    for unit in found["units"].values():
        mix = sum(share * figures[int(peer[1:])] for peer, share in unit["peers"].items())
        assert list(unit["targets"].values()) == pytest.approx(mix, abs=1e-4)
    other = "output" if orientation == "input" else "input"
    for model, side in (("bcc", other), ("irs", orientation), ("drs", orientation)):
        assert "BCC model alone" in dea(table, "--model", model, "--orientation", side, inputs=2, code=2)


def test_the_best_combination_names_its_proof_beside_cook_and_greens(dea):
    found = dea(FIVE, "--budget", "5")
    assert (found["selected"], found["proof"], found["tolerance"]) == (["A", "C"], "enumeration", 1e-6)
    assert found["efficiency"] == pytest.approx(17 / 10)
    theirs = found["cook_green"]
    assert (theirs["score"], theirs["proof"]) == (1, "bound")
    assert theirs["efficiency"] == dea(FIVE, "--combination", ",".join(theirs["selected"]))["efficiency"]
    assert "Every combination that competes was scored" in dea(FIVE, "--budget", "5", readable=True)


@pytest.mark.parametrize("method", ["auto", "search"])
def test_a_least_total_is_kept_exactly(dea, method):
    words = ["--budget", "5", "--method", method, "--least"]
    assert dea(FIVE, *words, "visits=17")["selected"] == ["B", "C"]
    none = dea(FIVE, *words, "Visits=17.000000001", code=1)
    assert (none["status"], none["doubt"]) == (
        ("infeasible", None) if method == "auto" else ("unknown", "search")
    )


@pytest.mark.parametrize("steps", [None, 0], ids=["enumeration", "two runs"])
@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("5 --least Visits=17.5", ": no combination reaches the least total of Visits (17.5)"),
        ("5 --least Loans=9 --least Visits=18", ": no combination reaches the least total of Visits (18)"),
        ("5 --least Loans=18 --least Visits=18", "the least total of Loans (18) or Visits (18)"),
        ("5 --least Loans=17 --least Visits=17", "the least totals of Loans (17) and Visits (17) together"),
        ("1 --least Visits=2", "Nothing fits within the limits"),
    ],
)
def test_when_nothing_fits_the_least_totals_at_fault_are_named(dea, monkeypatch, steps, words, cause):
    if steps is not None:
        monkeypatch.setattr("solver.dea.listing.STEPS", steps)
    assert dea(FIVE, "--budget", *words.split(), code=1, readable=True).splitlines()[0].endswith(cause)


def test_a_name_with_a_comma_is_listed_as_it_can_be_typed_back(dea):
    table = FIVE.replace("\nC,", '\n"Leeds, ""Old"" Town",')
    listed = 'A, "Leeds, ""Old"" Town"'
    assert listed in dea(table, "--budget", "5", readable=True).splitlines()
    assert listed in dea(table, "--budget-range", "4:5", readable=True)
    assert dea(table, "--combination", listed)["selected"] == ["A", 'Leeds, "Old" Town']
    assert '"Leeds, North"' in dea(SIZES.replace("Middle", '"Leeds, North"'), readable=True)


def test_a_range_gives_what_each_budget_gives_alone(dea):
    found = dea(FIVE, "--budget-range", "1:8:2", "--least", "Loans=9")
    assert [point["budget"] for point in found["points"]] == [1, 3, 5, 7, 8]
    assert found["exact"]
    assert "cannot be compared" in found["note"]
    for point in found["points"]:
        budget = point.pop("budget")
        assert point == dea(FIVE, "--budget", str(budget), "--least", "Loans=9", code=int(budget == 1))
    assert [each["budget"] for each in dea(FIVE, "--budget-range", "4:5")["points"]] == [
        4,
        4.25,
        4.5,
        4.75,
        5,
    ]
    assert "cannot be compared" in dea(FIVE, "--budget-range", "4:5", readable=True)


def test_a_solvers_failure_is_not_worded_as_a_stop(dea, monkeypatch):
    def fail(*_):
        raise SolverFailed

    monkeypatch.setattr("solver.dea.listing.STEPS", 0)
    assert dea(FIVE, "--budget", "5")["proof"] == "two-runs"
    monkeypatch.setattr("solver.dea.programs.WithinLimits.solve", fail)
    assert "the solver failed on these figures; not proven" in dea(FIVE, "--budget", "5", readable=True)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--least Loans=3", "a limit for at least one input"),
        ("--budget 5 --least 3", "which output"),
        ("--budget 5 --least Staff=3", "“Staff” is not an output"),
        ("--budget 5 --least Loans=-3", "cannot be negative"),
        ("--combination A --least Visits=3", "short of the least total of Visits"),
        ("--budget-range 5", "FROM:TO"),
        ("--budget-range 5:x", "“x” is not a number"),
        ("--budget-range 5:4", "up to a larger amount"),
        ("--budget-range 4:5:0", "more than 0"),
        ("--budget-range 0:100:1", "101 budgets"),
        ("--budget-range Loans=4:5", "“Loans” is not an input"),
        ("--budget-range 4:5 --budget 4", "both a budget and a range"),
        ("--budget-range 4:5 --combination A", "one score"),
        ("--budget 5 --model irs", "CCR alone"),
    ],
)
def test_bad_input_names_its_cause(dea, words, cause):
    assert cause in dea(FIVE, *words.split(), code=2)
