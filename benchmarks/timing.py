"""What the process of one timed solver does: read a study, solve it, and print how that went."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from matrixapp.study.format.files import read_study
from matrixapp.study.model.compile import Compiled
from matrixapp.study.numbers.exact import unscaled
from solver.problem import Problem
from solver.verify import broken_rows, is_choice

QUICK_SECONDS = 2  # a solve shorter than this is repeated, and the best is kept

Solver = Callable[[Problem, float, float], dict[str, Any]]
"""From a problem, a gap and a time limit to the fields of a `runs.Run`, the value in the problem's units."""


class Stopwatch:
    """Times a peer from before it builds its model. Only a plan that passes the exact check counts."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.began = problem, time.perf_counter()
        self.first: float | None = None

    def _value(self, columns: Any) -> int | None:
        choice = np.flatnonzero(np.asarray(columns) > 0.5)
        sound = is_choice(self.problem, choice) and not len(broken_rows(self.problem, choice))
        return int(self.problem.value[choice].sum()) if sound else None

    def found(self, columns: Any) -> None:
        now = time.perf_counter()
        if self.first is None and self._value(columns) is not None:
            self.first = now - self.began

    def ended(self, columns: Any, *, optimal: bool, infeasible: bool, limit: float) -> dict[str, Any]:
        spent, value = time.perf_counter() - self.began, self._value(columns)
        done = spent < limit and (infeasible if value is None else optimal)
        return {"seconds": spent, "done": done, "value": value, "first": self.first}


def report(solver: Solver, file: str, gap: str, seconds: str, repeats: str = "3") -> None:
    compiled = Compiled(read_study(Path(file).read_bytes()))
    problem = compiled.problem
    runs: list[dict[str, Any]] = []
    while not runs or (len(runs) < int(repeats) and runs[0]["seconds"] < QUICK_SECONDS):
        runs.append(solver(problem, float(gap), float(seconds)))
    best = min(runs, key=lambda run: run["seconds"])
    if best["value"] is not None:
        best["value"] = str(unscaled(best["value"], compiled.value_places))
    sys.stdout.write(f"\n{msgspec.json.encode(best).decode()}\n")
