"""Running HiGHS, and reading what it really says."""

import math
from typing import Any

import highspy
import numpy as np

from solver.exact import Attempt, Outcome
from solver.program import Program
from solver.shutdown import run_highs

_Status = highspy.HighsModelStatus
# Every other status (a time limit, an interrupt, an error) proves nothing.
FINISHED = {_Status.kOptimal, _Status.kInfeasible, _Status.kUnboundedOrInfeasible}
INTERRUPTED = {_Status.kTimeLimit, _Status.kInterrupt}
SEARCHES = ("feasibility_jump", "rins", "rens", "root_reduced_cost")  # HiGHS's own, for plans


def quiet(**options: float | str) -> highspy.Highs:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(name, value)
    return highs


def loaded(program: Program, **options: float | str) -> highspy.Highs:
    """HiGHS with the program passed as arrays, minimising the negated objective."""
    highs, width = quiet(**options), len(program.objective)
    highs.passModel(
        width,
        len(program.row_low),
        len(program.amounts),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        -program.objective,
        program.column_low,
        program.column_high,
        program.row_low,
        program.row_high,
        program.starts.astype(np.int32),
        program.columns.astype(np.int32),
        program.amounts,
        np.ones(width, dtype=np.int32),
    )
    return highs


def run(highs: highspy.Highs, program: Program, attempt: Attempt) -> Outcome:
    """Solve the program already loaded in `highs`, which minimises the negated objective."""
    search = attempt.search
    nodes = 0
    if search.clock.stop.is_set():  # HiGHS would not ask until it had presolved
        return Outcome(finished=False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", 0.0)
    highs.setOptionValue("time_limit", search.clock.remaining)
    if (cutoff := attempt.cutoff) > -math.inf:
        highs.setOptionValue("objective_bound", -cutoff)
    elif search.best is not None and len(program.objective) == search.problem.options:
        start = highspy.HighsSolution()
        start.col_value = search.problem.taken(search.best).astype(float).tolist()
        highs.setSolution(start)

    def improved(event: Any) -> None:
        attempt.found(np.array(event.data_out.mip_solution))

    def check(event: Any) -> None:
        nonlocal nodes
        before, nodes = nodes, max(nodes, event.data_out.mip_node_count)
        search.clock.tick((4 + nodes - before) * (1 + len(program.amounts) / 5000))
        attempt.bounded(max(-event.data_out.mip_dual_bound, cutoff))
        if search.done:
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(improved)
    highs.cbMipInterrupt.subscribe(check)
    run_highs(highs)
    status, info = highs.getModelStatus(), highs.getInfo()
    solved = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    bound = max(-info.mip_dual_bound, cutoff) if status in FINISHED | INTERRUPTED else math.inf
    finished = status in FINISHED and solved == (status == _Status.kOptimal)
    return Outcome(
        finished=finished,
        columns=np.array(highs.getSolution().col_value) if solved else None,
        bound=cutoff if finished and not solved else bound,
    )


def direct(program: Program, attempt: Attempt, *, rationed: bool = False) -> Outcome:
    """The backend that skips PuLP, whose model takes longer to build than a small core takes to solve.

    HiGHS's own searches for a plan take no notice of ticks, so a `rationed` run does without them.
    """
    searches = SEARCHES if rationed else ()
    return run(loaded(program, **{f"mip_heuristic_run_{name}": False for name in searches}), program, attempt)


def differently(program: Program, attempt: Attempt) -> Outcome:
    """For a second opinion: no presolve, other random choices, and no effort on finding plans."""
    options = {f"mip_heuristic_run_{name}": False for name in SEARCHES}
    return run(loaded(program, presolve="off", random_seed=1, **options), program, attempt)
