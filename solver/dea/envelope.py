"""The linear program that compares one unit with a mix of others.

Every row is divided by the unit's own figure and every column by its largest entry, so the program is the
same whether money is counted in ones or in billions, and a tiny unit is judged as precisely as a huge one.
"""

from dataclasses import dataclass

import highspy
import numpy as np

from solver.arrays import Floats, Index
from solver.highs import quiet

TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Comparison:
    """`mix` of the units makes at least the outputs from at most `score` times the inputs.

    At the `weights` (negative for inputs) plus `offset`, no unit in the program is worth more than nothing.
    """

    score: float
    mix: Floats  # (units in the program,)
    weights: Floats  # (inputs + outputs,)
    offset: float


class Envelope:
    """`figures` has a row for each unit: its `inputs` first, then its outputs. None may be negative.

    With `convex`, the mix adds up to one unit (BCC). Without, it may be of any size (CCR).
    """

    def __init__(self, figures: Floats, inputs: int, *, convex: bool) -> None:
        self.figures, self.inputs, self.convex = figures, inputs, convex
        self.is_input = np.arange(figures.shape[1]) < inputs
        self.highs = quiet(
            presolve="off",
            primal_feasibility_tolerance=TOLERANCE,
            dual_feasibility_tolerance=TOLERANCE,
            small_matrix_value=1e-12,
        )

    def comparable(self, own: Floats, units: Index) -> Index:
        """Those of the units that use none of any input of which `own` uses none."""
        unused = self.is_input & (own == 0)
        return units[~self.figures[units][:, unused].any(axis=1)] if unused.any() else units

    def _columns(self, own: Floats, units: Index) -> tuple[Floats, Floats]:
        """The units' scaled columns, with a last entry for convexity, and what each was divided by."""
        relative = self.figures[units][:, own > 0] / own[own > 0]
        scale = np.maximum(relative.max(axis=1, initial=0), self.convex or 1e-300)
        return np.column_stack([relative, np.full(len(units), float(self.convex))]) / scale[:, None], scale

    def _run(self, columns: Floats, costs: Floats, low: Floats, high: Floats) -> highspy.HighsSolution | None:
        count, height = columns.shape
        self.highs.passModel(
            count,
            height,
            columns.size,
            int(highspy.MatrixFormat.kColwise),
            int(highspy.ObjSense.kMinimize),
            0.0,
            costs,
            np.zeros(count),
            np.full(count, np.inf),
            low,
            high,
            np.arange(0, columns.size + 1, height, dtype=np.int32),
            np.tile(np.arange(height, dtype=np.int32), count),
            columns.ravel(),
            np.zeros(count, dtype=np.int32),
        )
        self.highs.run()
        return (
            self.highs.getSolution()
            if self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            else None
        )

    def _bounds(self, own: Floats, inputs_at_most: float) -> tuple[Floats, Floats]:
        spent = self.is_input[own > 0]
        low, high = np.where(spent, -np.inf, 1.0), np.where(spent, inputs_at_most, np.inf)
        return np.append(low, float(self.convex)), np.append(high, float(self.convex))

    def compare(self, own: Floats, units: Index) -> Comparison | None:
        """Against `units`, all comparable. None if no mix of them makes the outputs, whatever its inputs."""
        columns, scale = self._columns(own, units)
        shrink = np.append(-1.0 * self.is_input[own > 0], 0)
        solution = self._run(
            np.vstack([columns, shrink]), np.append(np.zeros(len(units)), 1), *self._bounds(own, 0)
        )
        if solution is None:
            return None
        (*mix, score), (*duals, offset) = solution.col_value, solution.row_dual
        weights = np.zeros(len(own))
        weights[own > 0] = np.array(duals) / own[own > 0]
        return Comparison(max(score, 0), np.maximum(mix, 0) / scale, weights, offset * self.convex)

    def slackest(self, own: Floats, units: Index, score: float, worth: Floats) -> Floats | None:
        """Of the mixes at that score, the one with the most slack, each figure counted at its `worth`."""
        columns, scale = self._columns(own, units)
        gains = self.figures[units] @ np.where(self.is_input, -worth, worth) / scale
        solution = self._run(
            columns, -gains / (np.abs(gains).max() or 1), *self._bounds(own, score + TOLERANCE / 10)
        )
        return None if solution is None else np.maximum(solution.col_value, 0) / scale
