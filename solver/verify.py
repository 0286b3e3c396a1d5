"""The exact check that every plan passes, whoever found it."""

import numpy as np

from solver.arrays import Index
from solver.problem import Choice, Problem


def is_choice(problem: Problem, choice: Choice) -> bool:
    """Whether every object takes one of its own options."""
    if choice.shape != (problem.objects,):
        return False
    return bool(np.all((problem.starts[:-1] <= choice) & (choice < problem.starts[1:])))


def broken_rows(problem: Problem, choice: Choice) -> Index:
    """The rows that the plan exceeds, in integer arithmetic with no tolerance."""
    return np.flatnonzero(problem.rows.used(problem.taken(choice)) > problem.rows.most)
