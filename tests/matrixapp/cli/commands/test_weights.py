"""`stratmatrix weights`, and the same from Python."""

import json
from decimal import Decimal

import pytest

import stratmatrix
from matrixapp.cli.main import main

FITTING = ",Demand,Quality,Funding\nDemand,1,2,4\nQuality,,1,2\nFunding,,,1\n"
CIRCLE = ",Demand,Quality,Funding\nDemand,1,5,1/5\nQuality,,1,5\nFunding,,,1\n"
CLOSE_CALL = ",A,B,C,D\nA,1,1/3,1/9,4\nB,,1,5,1/2\nC,,,1,3\nD,,,,1\n"


@pytest.fixture
def table(tmp_path):
    def write(name, content):
        (path := tmp_path / name).write_text(content, encoding="utf-8")
        return str(path)

    return write


def test_one_table_in_words(table, capsys):
    assert main(["weights", table("dean.csv", FITTING)]) == 0
    assert capsys.readouterr().out == (
        "Weights by the geometric mean method\n\n"
        "Name     Weight\nDemand   0.5714\nQuality  0.2857\nFunding  0.1429\n\n"
        "dean: The answers fit together (consistency ratio 0).\n"
    )


def test_each_member_has_a_ratio_and_their_clashes(table, capsys):
    assert main(["weights", table("dean.csv", FITTING), table("finance.csv", CIRCLE)]) == 0
    printed = capsys.readouterr().out
    assert "from the merged answers of 2 members" in printed
    assert "finance: Some answers clash (consistency ratio 2.76)." in printed
    assert printed.count("Would fit:") == 3
    assert "Answered:  Demand matters much more than Quality (5×)\n  Would fit: Quality matters" in printed


def test_json_is_what_python_gives(table, capsys):
    paths = [table("dean.csv", FITTING), table("finance.csv", CIRCLE)]
    assert main(["weights", *paths, "--method", "eigenvector", "--json"]) == 0
    found = json.loads(capsys.readouterr().out, parse_float=Decimal)
    assert found == stratmatrix.weights(*paths, method="eigenvector")
    assert (found["method"], sum(found["weights"].values())) == ("eigenvector", 1)
    assert [each["consistency_ratio"] for each in found["members"]] == [0, found["consistency_ratio"]]
    assert [len(each["clashes"]) for each in found["members"]] == [0, 3]


def test_the_method_is_used():
    geometric, eigenvector = (
        stratmatrix.weights(CLOSE_CALL.encode(), method=method) for method in ("geometric", "eigenvector")
    )
    assert geometric["weights"] != eigenvector["weights"]
    assert geometric["consistency_ratio"] == eigenvector["consistency_ratio"]
    with pytest.raises(stratmatrix.StudyError, match="geometric or eigenvector"):
        stratmatrix.weights(FITTING.encode(), method="mean")


def test_a_fault_names_the_file_and_cannot_steer_the_terminal(table, capsys):
    path = table("dean.csv", FITTING.replace("4", "\x1b[2J"))
    assert main(["weights", path]) == 2
    printed = capsys.readouterr()
    assert printed.err.startswith(f"{path}, cell D2 (“Demand” against “Funding”): “ [2J” is not a judgement.")
    assert printed.out == ""
