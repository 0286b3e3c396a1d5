from benchmarks import disputes


def test_the_benchmark_of_disputes_has_a_row_for_each_way_of_pricing(capsys):
    disputes.main(["--seeds", "1", "--objects", "10", "--members", "3", "--repeats", "1", "--limits", "2"])
    rows = capsys.readouterr().out.splitlines()[2:]
    assert [row.split(" | ")[0] for row in rows] == [
        "| moves, two limits, seed 0",
        "| actions, two limits, seed 0",
    ]
