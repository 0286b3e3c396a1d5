"""One timed solve by CP-SAT: `python -m benchmarks.cpsat FILE GAP SECONDS [REPEATS]`.

OR-Tools and highspy each bundle HiGHS, and may not load together. So nothing here imports highspy or PuLP.
"""

import sys
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.timing import Stopwatch, report
from solver.problem import Problem


class _FirstPlan(cp_model.CpSolverSolutionCallback):
    def __init__(self, watch: Stopwatch) -> None:
        super().__init__()
        self.watch = watch

    def on_solution_callback(self) -> None:
        if self.watch.first is None:
            self.watch.found(list(self.response_proto.solution))


def cpsat(problem: Problem, gap: float, seconds: float) -> dict[str, Any]:
    """The textbook program, solved for value alone on all cores."""
    watch = Stopwatch(problem)
    model = cp_model.CpModel()
    total = cp_model.LinearExpr.weighted_sum
    x = [model.new_bool_var("") for _ in range(problem.options)]
    for first, end in pairwise(problem.starts.tolist()):
        model.add_exactly_one(x[first:end])
    for row, most in enumerate(problem.rows.most.tolist()):
        options, amounts = problem.rows.entries(row)
        model.add(total([x[k] for k in options], amounts.tolist()) <= most)
    model.maximize(total(x, problem.value.tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.relative_gap_limit = seconds, gap
    status = solver.solve(model, _FirstPlan(watch))
    return watch.ended(
        list(solver.response_proto.solution),
        optimal=status == cp_model.OPTIMAL,
        infeasible=status == cp_model.INFEASIBLE,
        limit=seconds,
    )


if __name__ == "__main__":
    report(cpsat, *sys.argv[1:])
