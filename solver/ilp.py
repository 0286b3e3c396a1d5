"""The plain integer program, built with PuLP and solved by HiGHS."""

import math
from typing import Any

import pulp

from solver import highs
from solver.exact import Attempt, Outcome, maximise
from solver.program import Program
from solver.search import Search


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


def ilp(search: Search) -> None:
    maximise(search, _through_highs)
