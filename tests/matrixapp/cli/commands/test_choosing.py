import json

import pytest

from matrixapp.cli.main import main

LIST = "Item,Price,Benefit,Staff\nA,1,2,1\nB,10,10,0\nC,5,4,1\nD,4,3,1\n"
UNITS = "Unit,Staff,Money,Loans\nA,1,4,1\nB,2,2,1\nC,4,1,1\nD,4,3,1\n"
DEA = ["--inputs", "Staff,Money", "--outputs", "Loans"]


@pytest.fixture
def run(tmp_path, capsys):
    def command(name, table, *words, code=0):
        (tmp_path / "table.csv").write_text(table)
        assert main([name, str(tmp_path / "table.csv"), *words, "--json"]) == code
        printed = capsys.readouterr()
        return printed.err if code == 2 else json.loads(printed.out)

    return command


def test_select_with_pots_and_a_resource(run):
    assert run("select", LIST, "--budget", "10")["value"] == 10
    result = run("select", LIST, "--budget", "Big=10", "--budget", "Small=6", "--resource", "staff=1")
    assert result["plan"] == {"A": None, "B": "Big", "C": "Small", "D": None}


def test_select_compares_the_methods(run):
    found = {
        each["method"]: (each["value"], each["status"])
        for each in run("select", LIST, "--budget", "10", "--compare")["methods"]
    }
    assert found["auto"] == found["horowitz-sahni"] == (10, "optimal")
    assert found["greedy"] == (9, "feasible")
    assert found["multiple-choice-greedy"] == (2, "feasible")
    assert found.keys() >= {"flip", "bissa"}


def test_select_asks_for_the_order_of_dates(run):
    prices, words = "Date,A\n1/9/2008,10\n2/9/2008,11\n", ["--prices", "--budget", "2000"]
    assert "--dates day for 1 September 2008, or --dates month for 9 January 2008" in run(
        "select", prices, *words, code=2
    )
    assert (
        run("select", prices, *words, "--dates", "day", "--objective", "money", "--lot", "100")["value"]
        == 105
    )


def test_dea_gives_scores_peers_and_targets(run):
    found = run("dea", UNITS, *DEA)
    assert found["scores"] == {"A": 1, "B": 1, "C": 1, "D": 0.6}
    assert found["units"]["D"]["peers"] == {"B": 0.8, "C": 0.2}
    assert found["units"]["D"]["targets"] == {"Staff": 2.4, "Money": 1.8, "Loans": 1}
    assert run("dea", UNITS, *DEA, "--super")["scores"]["B"] == 1.25


def test_dea_explains_zeros_gaps_and_an_unmatched_unit(run):
    found = run("dea", UNITS + "E,0,0,5\nF,1,,5\nG,9,9,0\nH,0,9,1\n", *DEA, "--super")
    assert [found["scores"][name] for name in "EFGH"] == [None, None, 0, None]
    for name, words in zip(
        "EFGH", ("no input at all", "no figure for Money", "no output at all", "has no limit"), strict=True
    ):
        assert words in found["notes"][name]


def test_a_combination_is_scored_or_sought(run):
    assert run("dea", UNITS, *DEA, "--combination", "a, C")["efficiency"] == 0.8
    found = run("dea", UNITS, "--inputs", "Staff", "--outputs", "Loans", "--budget", "4")
    assert (found["selected"], found["status"], found["efficiency"]) == (["A", "B"], "optimal", 2.666667)
    both = ["--budget", "Staff=4", "--budget", "Money=6"]
    assert run("dea", UNITS, *DEA, *both)["status"] == "optimal"
    assert run("dea", UNITS, *DEA, *both, "--method", "search")["status"] == "feasible"
    assert run("dea", UNITS, *DEA, "--budget", "Staff=0.5", code=1)["status"] == "infeasible"


@pytest.mark.parametrize(
    ("name", "table", "words", "cause"),
    [
        ("dea", UNITS + "E,1,-3,1\n", DEA, "E: Money is −3."),
        ("dea", UNITS, [*DEA, "--budget", "5"], "which input"),
        ("dea", UNITS, [*DEA, "--combination", "A,Z"], "There is no “Z”"),
        ("dea", UNITS, ["--inputs", "Staff", "--outputs", "Staff"], "given twice"),
        ("dea", UNITS, ["--inputs", "Beds", "--outputs", "Loans"], "no column “Beds”"),
        ("select", UNITS, ["--budget", "5"], "--cost, --value"),
        ("select", LIST, ["--budget", "5", "--budget", "6"], "a name of its own"),
        ("select", LIST, ["--budget", "A=5", "--budget", "B=6", "--method", "flip"], "one limit"),
    ],
)
def test_bad_input_names_its_cause(run, name, table, words, cause):
    assert cause in run(name, table, *words, code=2)


def test_bcc_scores_a_negative_output_and_ccr_says_so(run):
    table, words = (
        "Unit,Staff,Profit\nA,2,-4\nB,6,4\nC,8,0\nD,5,-6\n",
        ["--inputs", "Staff", "--outputs", "Profit"],
    )
    found = run("dea", table, *words, "--model", "bcc")
    assert found["scores"] == {"A": 1, "B": 1, "C": 0.5, "D": 0.4}
    assert found["units"]["D"]["targets"] == {"Staff": 2, "Profit": -4}
    assert "BCC model alone" in run("dea", table, *words, code=2)


def test_select_by_year(run):
    table, slip = "Project,2027,2028,NPV\nRoof,100,50,300\nLab,80,,200\n", ["--timing", "slip"]
    assert "--timing fixed to keep each" in run("select", table, "--budget", "9", code=2)
    assert "--budget 2027=1200" in run("select", table, *slip, code=2)
    assert "no period “2031”" in run("select", table, *slip, "--budget", "2031=5", code=2)
    table += "Budget,100,50,"
    assert run("select", table, *slip)["value"] == 300
    result = run("select", table, *slip, "--budget", "2028=130")
    assert {step["object"]: step["period"] for step in result["steps"]} == {"Roof": "2027", "Lab": "2028"}
    assert run("select", table, *slip, "--budget", "90")["value"] == 200
