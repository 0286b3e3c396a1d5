"""The plain integer program, built with PuLP, for HiGHS or any other solver that PuLP finds."""

import math
import time
import warnings
from functools import partial
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pulp

from solver import highs
from solver.cbc import solve_with_cbc
from solver.exact import Attempt, Outcome, maximise
from solver.opinions import check, consult
from solver.program import Program
from solver.result import MethodError, Proof
from solver.search import Search

SHORT_NAMES = {"cbc": ("COIN_CMD", "PULP_CBC_CMD"), "glpk": ("GLPK_CMD", "PYGLPK")}
TRUSTED_ELSEWHERE = 10**6  # other solvers compare objective values to about seven digits


def build(program: Program) -> tuple[Any, list[Any]]:
    """The PuLP model and its variables. Names are padded, since PuLP orders columns by name."""
    model = pulp.LpProblem("stratmatrix", pulp.LpMinimize)
    bounds = zip(program.column_low.tolist(), program.column_high.tolist(), strict=True)
    columns = [model.add_variable(f"x{k:07}", *span, cat=pulp.LpInteger) for k, span in enumerate(bounds)]
    model.setObjective(pulp.LpAffineExpression(zip(columns, (-program.objective).tolist(), strict=True)))
    terms = [(columns[k], a) for k, a in zip(program.columns.tolist(), program.amounts.tolist(), strict=True)]
    for row, (low, high) in enumerate(zip(program.row_low.tolist(), program.row_high.tolist(), strict=True)):
        total = pulp.LpAffineExpression(terms[program.starts[row] : program.starts[row + 1]])
        sense = pulp.LpConstraintLE if math.isinf(low) else pulp.LpConstraintEQ
        model.addConstraint(pulp.LpConstraint(total, sense, rhs=high))
    return model, columns


def _through_highs(program: Program, attempt: Attempt) -> Outcome:
    """PuLP loads the model; its own reading of the status calls a time-out optimal, so it is not used."""
    model, _ = build(program)
    loader = pulp.HiGHS(msg=False)
    loader.createAndConfigureSolver(model)
    loader.buildSolverModel(model)
    return highs.run(model.solverModel, program, attempt)


def _made(name: str, **settings: Any) -> Any:
    with warnings.catch_warnings():  # PuLP 3 warns that its bundled CBC is going
        warnings.simplefilter("ignore", DeprecationWarning)
        return pulp.getSolver(name, msg=False, **settings)


def _installed(name: str) -> bool:
    try:
        return bool(_made(name).available())
    except (pulp.PulpSolverError, TypeError):
        return False


def find_solver(wanted: str) -> str:
    """PuLP's name for the solver, in any case or by a short name."""
    known = {name.casefold(): name for name in pulp.listSolvers()}
    for name in SHORT_NAMES.get(wanted.casefold()) or filter(None, [known.get(wanted.casefold())]):
        if _installed(name):
            return str(name)
    found = ", ".join(filter(_installed, known.values()))
    raise MethodError(f"PuLP finds no solver {wanted!r} on this machine. It finds: {found}.")


def _solve(model: Any, solver: Any, search: Search) -> None:
    if isinstance(solver, pulp.COIN_CMD):
        solve_with_cbc(model, solver, search.clock.stop)
        return
    with TemporaryDirectory() as solver.tmpDir:  # PuLP leaves GLPK's report behind
        model.solve(solver)


def _through_pulp(name: str, program: Program, attempt: Attempt) -> Outcome:
    """PuLP says "optimal" or "infeasible" after a time-out too, so only an early end is believed."""
    model, columns = build(program)
    search = attempt.search
    # A gap on the objective is a gap on the value too, or a stricter one, unless values are negative.
    gap = search.gap if search.floor >= 0 and search.gap < 1 and "GLPK" not in name else 0.0
    seconds = max(1, math.floor(search.clock.remaining))
    solver = _made(name, timeLimit=seconds, **({} if "GLPK" in name else {"gapRel": gap}))
    began = time.monotonic()
    try:
        _solve(model, solver, search)
    except pulp.PulpSolverError:
        return Outcome(finished=False)
    early = time.monotonic() - began < 0.9 * seconds and not search.clock.out
    if model.sol_status not in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
        return Outcome(finished=early and model.status == pulp.LpStatusInfeasible)
    values = np.array([column.varValue or 0 for column in columns], dtype=float)
    if not early or model.sol_status != pulp.LpSolutionOptimal:
        return Outcome(False, values)
    return Outcome(
        True, values, max(program.objective @ values, program.objective @ values.round()) / (1 - gap)
    )


def ilp(search: Search, solver: str | None = None) -> None:
    name = find_solver(solver) if solver else "HiGHS"
    if name == "HiGHS":
        consult(search, partial(maximise, backend=_through_highs))
        if search.proven and search.proof is not Proof.EXACT:
            check(search, 0)
            consult(search)  # if that has found a better plan
    else:
        backend = partial(_through_pulp, name)
        consult(search, partial(maximise, backend=backend, trusted=TRUSTED_ELSEWHERE), is_highs=False)
