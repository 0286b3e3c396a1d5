"""Running HiGHS, and reading what it really says."""

import math
from typing import Any

import highspy
import numpy as np

from solver.exact import Attempt, Outcome
from solver.program import Program

_Status = highspy.HighsModelStatus
# Every other status (a time limit, an interrupt, an error) proves nothing.
FINISHED = {_Status.kOptimal, _Status.kInfeasible, _Status.kUnboundedOrInfeasible}
INTERRUPTED = {_Status.kTimeLimit, _Status.kInterrupt}


def run(highs: highspy.Highs, program: Program, attempt: Attempt) -> Outcome:
    """Solve the program already loaded in `highs`, which minimises the negated objective."""
    search = attempt.search
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", 0.0)
    highs.setOptionValue("time_limit", search.clock.remaining)
    if search.best is not None and len(program.objective) == search.problem.options:
        start = highspy.HighsSolution()
        start.col_value = search.problem.taken(search.best).astype(float).tolist()
        highs.setSolution(start)

    def improved(event: Any) -> None:
        attempt.found(np.array(event.data_out.mip_solution))

    def check(event: Any) -> None:
        search.clock.tick()
        attempt.bounded(-event.data_out.mip_dual_bound)
        if search.done:
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(improved)
    highs.cbMipInterrupt.subscribe(check)
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    solved = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    return Outcome(
        finished=status in FINISHED and solved == (status == _Status.kOptimal),
        columns=np.array(highs.getSolution().col_value) if solved else None,
        bound=-info.mip_dual_bound if status in FINISHED | INTERRUPTED else math.inf,
    )
