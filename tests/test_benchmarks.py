from benchmarks import efficiency, frontier, solving


def test_the_solving_benchmark_runs_and_agrees_with_its_peer(capsys):
    solving.main(["choices 5 4", "--peers", "highs"])
    cells = capsys.readouterr().out.splitlines()[-1].strip("| ").split(" | ")
    assert (cells[0], len(cells), cells[5].split()[1]) == ("choices 5 4", len(solving.COLUMNS), "highs")


def test_the_frontier_benchmark_agrees_with_its_peer(capsys):
    frontier.main(["portfolio 30 4 0", "--points", "4"])
    assert "| portfolio 30 4 0 | 4 | 4 |" in capsys.readouterr().out


def test_the_efficiency_benchmark_agrees_with_its_peer(capsys):
    efficiency.main(["--units", "12"])
    assert capsys.readouterr().out.count("| 12 |") == 4
