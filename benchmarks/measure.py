"""One timed solve in a process of its own: `python -m benchmarks.measure WHO FILE GAP SECONDS [REPEATS]`."""

import sys
import warnings
from functools import partial
from typing import Any

import pulp

from benchmarks.timing import Stopwatch, report
from solver.problem import Problem
from solver.result import Result, Status
from solver.solve import solve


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
        "done": bool(close) or result.status is Status.INFEASIBLE,
        "first": next((s.seconds for s in [*states, result] if s.value is not None), None),
        "found": next(s.seconds for s in [*states, result] if s.value == result.value),
        "value": result.value,
        "cheapest": result.cheapest,
    }


class _WatchedHighs(pulp.HiGHS):
    def __init__(self, watch: Stopwatch, **settings: Any) -> None:
        super().__init__(**settings)
        self.watch = watch

    def callSolver(self, model: Any) -> None:
        improving = model.solverModel.cbMipImprovingSolution
        improving.subscribe(lambda event: self.watch.found(event.data_out.mip_solution))
        super().callSolver(model)


def plain(name: str, problem: Problem, gap: float, seconds: float) -> dict[str, Any]:
    """The textbook program, built with PuLP and solved for value alone."""
    watch, model = Stopwatch(problem), pulp.LpProblem("plain", pulp.LpMaximize)
    x = [model.add_variable(f"x{k:07}", cat=pulp.LpBinary) for k in range(problem.options)]
    model += pulp.LpAffineExpression(zip(x, problem.value.tolist(), strict=True))
    for first, end in zip(problem.starts[:-1], problem.starts[1:], strict=True):
        model += pulp.lpSum(x[first:end]) == 1
    for row, most in enumerate(problem.rows.most.tolist()):
        options, amounts = problem.rows.entries(row)
        model += pulp.LpAffineExpression(zip((x[k] for k in options), amounts.tolist(), strict=True)) <= most
    warnings.simplefilter("ignore", DeprecationWarning)
    settings = {"msg": False, "gapRel": gap, "timeLimit": seconds}
    model.solve(_WatchedHighs(watch, **settings) if name == "highs" else pulp.PULP_CBC_CMD(**settings))
    return watch.ended(
        [each.varValue or 0 for each in x],
        optimal=model.sol_status == pulp.LpSolutionOptimal,
        infeasible=model.status == pulp.LpStatusInfeasible,
        limit=seconds,
    )


def main(who: str, *settings: str) -> None:
    report(ours if who == "ours" else partial(plain, who), *settings)


if __name__ == "__main__":
    main(*sys.argv[1:])
