"""Scoring every unit against one fresh HiGHS program for each unit over all units, in the same run."""

import argparse
import time

import highspy
import numpy as np

from solver.arrays import Floats
from solver.dea.envelope import Orientation, Returns
from solver.dea.scores import Scorer
from solver.highs import quiet


def units(count: int, inputs: int, outputs: int, seed: int = 0) -> Floats:
    """Units of very different sizes, whose outputs follow their inputs less some waste."""
    draw = np.random.default_rng(seed)
    used = draw.lognormal(3, 0.8, (count, 1)) * draw.uniform(0.5, 1.5, (count, inputs))
    level = np.exp(np.log(used).mean(axis=1, keepdims=True) - np.abs(draw.normal(0, 0.4, (count, 1))))
    return np.hstack([used, level * draw.uniform(0.5, 1.5, (count, outputs))])


def textbook(
    figures: Floats,
    inputs: int,
    own: Floats,
    *,
    convex: bool = False,
    only: Returns | None = None,
    orientation: Orientation = "input",
) -> float | None:
    """The envelopment program as it is printed, passed to HiGHS as arrays."""
    count = len(figures)
    highs = quiet()
    outward = orientation == "output"
    highs.addVars(count + 1, np.zeros(count + 1), np.full(count + 1, np.inf))
    highs.changeColCost(count, -1 if outward else 1)
    columns = np.arange(count + 1, dtype=np.int32)
    for k, figure in enumerate(own):
        bound, share = (0, -figure) if (k < inputs) != outward else (figure, 0)
        low, high = (-np.inf, bound) if k < inputs else (bound, np.inf)
        highs.addRow(low, high, count + 1, columns, np.append(figures[:, k], share))
    if convex or only:
        low = 0 if only == "decreasing" else 1
        high = np.inf if only == "increasing" else 1
        highs.addRow(low, high, count, columns[:-1], np.ones(count))
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return 0.0 if highs.getModelStatus() == highspy.HighsModelStatus.kUnbounded else None
    factor = abs(highs.getInfo().objective_function_value)
    if not outward:
        return factor
    return 1 / factor if factor else None


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--units", type=int, default=1000, help="default: 1000")
    count = parser.parse_args(argv).units
    print(
        "| Units | Inputs + outputs | Model | Scoring | Fresh programs | Ratio |\n|--:|---|---|--:|--:|--:|"
    )
    for inputs, outputs, convex in ((2, 2, False), (3, 3, False), (3, 3, True), (5, 5, False)):
        figures, began = units(count, inputs, outputs), time.perf_counter()
        scorer = Scorer(figures, inputs, convex=convex)
        ours, middle = [scorer.score(unit) for unit in range(count)], time.perf_counter()
        theirs = [textbook(figures, inputs, own, convex=convex) for own in figures]
        mine, peer = middle - began, time.perf_counter() - middle
        if not np.allclose(ours, np.array(theirs, dtype=float), rtol=0, atol=1e-6):
            raise SystemExit("The scores differ.")
        model = "BCC" if convex else "CCR"
        print(f"| {count:,} | {inputs} + {outputs} | {model} | {mine:.3g} | {peer:.3g} | {peer / mine:.3g} |")


if __name__ == "__main__":
    main()
