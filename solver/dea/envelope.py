"""The linear program that compares one unit with a mix of others.

Every row is divided by the unit's own figure and every column by its largest entry, so the program is the
same whether money is counted in ones or in billions, and a tiny unit is judged as precisely as a huge one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import highspy
import numpy as np

from solver.arrays import Floats, Index
from solver.highs import quiet

Orientation = Literal["input", "output"]
Returns = Literal["increasing", "decreasing"]

TOLERANCE = 1e-9
_Status = highspy.HighsModelStatus
_OPTIONS: dict[str, float | str] = {
    "presolve": "off",
    "primal_feasibility_tolerance": TOLERANCE,
    "dual_feasibility_tolerance": TOLERANCE,
    "small_matrix_value": 1e-12,
}
_RETRIES: tuple[dict[str, float | str], ...] = ({"simplex_strategy": 4}, {"solver": "ipm", "presolve": "on"})
TROUBLE = "The figures span too many orders of magnitude to be compared."


@dataclass(frozen=True, eq=False)
class Comparison:
    """`mix` of the units makes at least the outputs from at most `score` times the inputs.

    Output-oriented, it makes at least the outputs divided by `score` from at most the inputs.
    At the `weights` (negative for inputs) plus `offset`, no unit in the program is worth more than nothing.
    """

    score: float
    mix: Floats  # (units in the program,)
    weights: Floats  # (inputs + outputs,)
    offset: float


class Envelope:
    """`figures` has a row for each unit: its `inputs` first, then its outputs. None may be negative.

    With `convex`, the mix adds up to one unit (BCC). Without, it may be of any size (CCR), unless `only`
    increasing returns to scale make it at least one unit, or `only` decreasing returns at most one.
    """

    def __init__(
        self,
        figures: Floats,
        inputs: int,
        *,
        convex: bool,
        only: Returns | None = None,
        orientation: Orientation = "input",
    ) -> None:
        self.figures = figures
        self.inputs = inputs
        self.convex = convex
        self.only = only
        self.outward = orientation == "output"
        self.is_input = np.arange(figures.shape[1]) < inputs
        self.highs = quiet(**_OPTIONS)

    def comparable(self, own: Floats, units: Index) -> Index:
        """Those of the units that use none of any input of which `own` uses none."""
        unused = self.is_input & (own == 0)
        return units[~self.figures[units][:, unused].any(axis=1)] if unused.any() else units

    def radial(self, own: Floats, score: float) -> Floats:
        """The figures after the even change that the score stands for."""
        if self.outward:
            return np.where(self.is_input, own, own / (score or 1))
        return np.where(self.is_input, own * score, own)

    def _columns(self, own: Floats, units: Index, convex: bool) -> tuple[Floats, Floats]:
        """The units' scaled columns, with a last entry for convexity, and what each was divided by."""
        relative = self.figures[units][:, own > 0] / own[own > 0]
        scale = np.maximum(relative.max(axis=1, initial=0), convex or 1e-300)
        return np.column_stack([relative, np.full(len(units), float(convex))]) / scale[:, None], scale

    def _run(self, columns: Floats, costs: Floats, low: Floats, high: Floats) -> highspy.HighsSolution | None:
        """None if the program has no solution. An ArithmeticError if HiGHS fails in every way."""
        count, height = columns.shape
        for retry in (None, *_RETRIES):
            highs = quiet(**_OPTIONS | retry) if retry else self.highs
            highs.passModel(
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
            highs.run()
            if (status := highs.getModelStatus()) == _Status.kOptimal:
                return highs.getSolution()
            if status == _Status.kInfeasible:
                return None
        raise ArithmeticError(TROUBLE)

    def _bounds(self, own: Floats, most_in: float, least_out: float, convex: bool) -> tuple[Floats, Floats]:
        spent = self.is_input[own > 0]
        low, high = np.where(spent, -np.inf, least_out), np.where(spent, most_in, np.inf)
        return np.append(low, float(convex)), np.append(high, float(convex))

    def _sized(self, solve: Callable[[bool], Comparison | None]) -> Comparison | None:
        """`solve` is told whether the mix must add up to one unit.

        If the best mix of any size is on the forbidden side of one unit, the best allowed is just one unit.
        Two programs stay well scaled among units of very different sizes, where one inequality would not.
        """
        found = solve(self.convex)
        if found is None or self.only is None:
            return found
        beyond = (found.mix.sum() - 1) * (1 if self.only == "decreasing" else -1)
        return solve(True) if beyond > TOLERANCE else found

    def _compare(self, own: Floats, units: Index, convex: bool) -> Comparison | None:
        columns, scale = self._columns(own, units, convex)
        scaled = np.append(self.is_input[own > 0] != self.outward, False)  # the rows that the factor scales
        cost = -float(scaled.any()) if self.outward else 1.0
        solution = self._run(
            np.vstack([columns, -1.0 * scaled]),
            np.append(np.zeros(len(units)), cost),
            *self._bounds(own, float(self.outward), float(not self.outward), convex),
        )
        if solution is None:
            return None
        (*mix, factor), (*duals, offset) = solution.col_value, solution.row_dual
        if cost < 0 and factor <= 0:
            return None
        weights = np.zeros(len(own))
        weights[own > 0] = np.array(duals) / own[own > 0]
        score = 1 / factor if cost < 0 else max(factor, 0) * cost
        return Comparison(score, np.maximum(mix, 0) / scale, weights, offset * convex)

    def compare(self, own: Floats, units: Index) -> Comparison | None:
        """Against `units`, all comparable. None if no mix of them matches `own` at any score."""
        return self._sized(lambda convex: self._compare(own, units, convex))

    def slackest(self, own: Floats, units: Index, score: float, worth: Floats) -> Floats | None:
        """Of the mixes at that score, the one with the most slack, each figure counted at its `worth`."""
        give = TOLERANCE / 10
        most_in, least_out = (1.0, (1 - give) / (score or 1)) if self.outward else (score + give, 1.0)

        def solve(convex: bool) -> Comparison | None:
            columns, scale = self._columns(own, units, convex)
            gains = self.figures[units] @ np.where(self.is_input, -worth, worth) / scale
            costs = -gains / (np.abs(gains).max() or 1)
            if (
                solution := self._run(columns, costs, *self._bounds(own, most_in, least_out, convex))
            ) is None:
                return None
            return Comparison(score, np.maximum(solution.col_value, 0) / scale, np.zeros(len(own)), 0)

        try:
            found = self._sized(solve)
        except ArithmeticError:
            return None
        return None if found is None else found.mix
