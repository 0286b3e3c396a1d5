"""A released name for `solver.analysis.bets`."""

from solver.analysis.bets import reach

__all__ = ["reach"]
