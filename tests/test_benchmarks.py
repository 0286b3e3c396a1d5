import re

from benchmarks import efficiency, frontier, importing, load, sizes, solving
from tests.databases import installation
from tests.studies import ROOT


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


def test_the_load_benchmark_loses_no_edit(capsys, tmp_path, monkeypatch):
    with installation(tmp_path) as env:
        monkeypatch.setenv("DATABASE_URL", env.get("DATABASE_URL", ""))
        load.main(["--users", "5", "--seconds", "1", "--objects", "10"])
    assert re.search(
        r"[1-9]\d* edits saved, [1-9]\d* told of a clash, 0 lost; 0 errors", capsys.readouterr().out
    )


def test_the_import_benchmark_reads_every_table(capsys):
    importing.main(["--rows", "30", "--repeats", "1", "--against", str(ROOT)])
    assert len(re.findall(r"\| \d+\.\d\d \|$", capsys.readouterr().out, re.M)) == 5


def test_the_size_benchmark_tells_an_answer_from_a_refusal(capsys):
    sizes.main(["defaults 20 5", "defaults 5000 5000"])
    assert re.findall(r"\| ([a-z]+) \|", capsys.readouterr().out) == ["optimal", "refused"]
