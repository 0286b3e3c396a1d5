"""One timed solve in a process of its own: `python -m benchmarks.measure WHO FILE GAP SECONDS`."""

import json
import sys
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pulp

from matrixapp.study.compile import Compiled
from matrixapp.study.files import read_study
from solver.problem import Problem
from solver.result import Result
from solver.solve import solve
from solver.verify import broken_rows, is_choice

QUICK_SECONDS = 2  # a solve shorter than this is repeated, and the best of three is kept


def ours(problem: Problem, gap: float, seconds: float) -> dict[str, Any]:
    """`seconds` is the time to reach the gap; `total` adds the search for the cheapest tie."""
    states: list[Result] = []
    result = solve(problem, gap=gap, time_limit=seconds, progress=states.append)
    close = [
        s
        for s in states
        if s.value is not None and s.bound is not None and s.bound - s.value <= gap * abs(s.bound)
    ]
    reached = close[0].seconds if close else result.seconds
    return {
        "seconds": reached,
        "total": result.seconds,
        "done": bool(close),
        "value": result.value,
        "cheapest": result.cheapest,
    }


def plain(name: str, problem: Problem, gap: float, seconds: float) -> dict[str, Any]:
    """The textbook program, built with PuLP and solved for value alone."""
    began, model = time.perf_counter(), pulp.LpProblem("plain", pulp.LpMaximize)
    x = [model.add_variable(f"x{k:07}", cat=pulp.LpBinary) for k in range(problem.options)]
    model += pulp.LpAffineExpression(zip(x, problem.value.tolist(), strict=True))
    for first, end in zip(problem.starts[:-1], problem.starts[1:], strict=True):
        model += pulp.lpSum(x[first:end]) == 1
    for row, most in enumerate(problem.rows.most.tolist()):
        options, amounts = problem.rows.entries(row)
        model += pulp.LpAffineExpression(zip((x[k] for k in options), amounts.tolist(), strict=True)) <= most
    warnings.simplefilter("ignore", DeprecationWarning)
    model.solve(
        {"highs": pulp.HiGHS, "cbc": pulp.PULP_CBC_CMD}[name](msg=False, gapRel=gap, timeLimit=seconds)
    )
    spent, choice = time.perf_counter() - began, np.flatnonzero([(each.varValue or 0) > 0.5 for each in x])
    sound = is_choice(problem, choice) and not len(broken_rows(problem, choice))
    done = sound and model.sol_status == pulp.LpSolutionOptimal and spent < seconds
    return {"seconds": spent, "done": done, "value": int(problem.value[choice].sum()) if sound else None}


def main(who: str, file: str, gap: str, seconds: str) -> None:
    problem, settings = Compiled(read_study(Path(file).read_bytes())).problem, (float(gap), float(seconds))
    runs: list[dict[str, Any]] = []
    while not runs or (len(runs) < 3 and runs[0]["seconds"] < QUICK_SECONDS):
        runs.append(ours(problem, *settings) if who == "ours" else plain(who, problem, *settings))
    json.dump(min(runs, key=lambda run: run["seconds"]), sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
