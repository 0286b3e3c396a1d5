"""A frontier against one plain HiGHS solve for each of its points, in the same run, as a Markdown table.

A STUDY is as for `benchmarks.solving`. The frontier is that of its first limit.
"""

import argparse
import time
from pathlib import Path

from benchmarks.measure import plain
from benchmarks.runs import study_files
from matrixapp.study.format.files import read_study
from matrixapp.study.model.compile import Compiled
from solver.analysis.frontier import frontier
from solver.analysis.lever import Lever
from solver.clock import Clock

SECONDS = 600


def row(name: str, path: Path, points: int) -> str:
    compiled = Compiled(read_study(path.read_bytes()))
    problem, rows = compiled.problem, compiled.rows_of(0)
    began = time.perf_counter()
    *_, found = frontier(problem, rows, Clock(SECONDS), points=points)
    ours = time.perf_counter() - began
    theirs = 0.0
    for step in found.steps:
        run = plain("highs", Lever(problem, rows).at(step.amount), 0, SECONDS)
        if run["value"] != step.result.value:
            raise SystemExit(f"{name}: at {step.amount} HiGHS finds {run['value']}, not {step.result.value}")
        theirs += run["seconds"]
    proven = sum(step.result.proven for step in found.steps)
    return f"| {name} | {len(found.steps)} | {proven} | {ours:.3g} | {theirs:.3g} | {theirs / ours:.3g} |"


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", metavar="STUDY", default=["portfolio 2000 9 0"])
    parser.add_argument("--points", type=int, default=50, help="default: 50")
    arguments = parser.parse_args(argv)
    print("| Study | Points | Proven | Frontier | HiGHS | HiGHS ÷ frontier |\n|---|--:|--:|--:|--:|--:|")
    for name, path in study_files(arguments.studies):
        print(row(name, path, arguments.points), flush=True)


if __name__ == "__main__":
    main()
