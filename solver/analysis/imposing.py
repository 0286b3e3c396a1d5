"""A released name for `solver.analysis.why`."""

from solver.analysis.why import NEAREST_SECONDS, best_near, imposed

__all__ = ["NEAREST_SECONDS", "best_near", "imposed"]
