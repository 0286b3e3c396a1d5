from benchmarks import solving


def test_the_solving_benchmark_runs_and_agrees_with_its_peer(capsys):
    solving.main(["choices 5 4", "--peers", "highs"])
    cells = capsys.readouterr().out.splitlines()[-1].strip("| ").split(" | ")
    assert (cells[0], len(cells), cells[5].split()[1]) == ("choices 5 4", len(solving.COLUMNS), "highs")
