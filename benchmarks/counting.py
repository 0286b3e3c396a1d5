"""CP-SAT on the plain model of actions: `python -m benchmarks.counting FILE GAP SECONDS [REPEATS]`.

It has a count for each object and action, and shares no code with the product. It takes studies of the
shape of `acting.faculties`: every object is rated, amounts are whole, and ratings have one decimal place.
"""

import json
import sys
import time
from collections import defaultdict
from itertools import pairwise
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

Data = dict[str, Any]
WORKERS = 8  # with fewer, CP-SAT leaves out the searches that prove these studies
TENTHS, HUNDREDTHS = 10, 100  # the units of a rating and of a weight


class Counting:
    def __init__(self, study: Data) -> None:
        self.study, self.model = study, cp_model.CpModel()
        self.totals: dict[str, list[Any]] = defaultdict(list)  # by measure, or by area for a count
        self.shared = [(each, self._count(each, 0)) for each in study["actions"] if each.get("shared")]
        for item in study["objects"]:
            self._add(item)
        for limit in study["limits"]:
            summed = [term for key in limit.get("areas", [limit["measure"]]) for term in self.totals[key]]
            self.model.add(sum(summed) <= limit["max"])
        self.model.maximize(sum(self.totals["value"]))

    def _count(self, action: Data, size: int) -> Any:
        count = self.model.new_int_var(0, action.get("times", 1), "")
        self.totals["cost"].append((action["cost"] + size * action.get("cost_per_size", 0)) * count)
        for resource, amount in action.get("uses", {}).items():
            self.totals[resource].append(amount * count)
        return count

    def _rating(self, item: Data, criterion: Data, counts: list[tuple[Data, Any]]) -> Any:
        name, top = criterion["name"], round(TENTHS * criterion["max"])
        added = (round(TENTHS * each["adds"]["ratings"].get(name, 0)) * count for each, count in counts)
        rating = self.model.new_int_var(0, top, "")
        self.model.add_min_equality(rating, [round(TENTHS * item["ratings"][name]) + sum(added), top])
        return rating

    def _bands(self, item: Data, axis: Data, counts: list[tuple[Data, Any]]) -> list[Any]:
        weighted = (
            round(HUNDREDTHS * each["weight"]) * self._rating(item, each, counts) for each in axis["criteria"]
        )
        position = sum(weighted)
        edges = [0, *(round(TENTHS * HUNDREDTHS * each) for each in axis["thresholds"]), 10**6]
        bands = [self.model.new_bool_var("") for _ in edges[1:]]
        for band, (low, high) in zip(bands, pairwise(edges), strict=True):
            self.model.add_linear_constraint(position, low, high - 1).only_enforce_if(band)
        self.model.add_exactly_one(bands)
        self.model.add(position >= cp_model.LinearExpr.weighted_sum(bands, edges[:-1]))  # for the relaxation
        return bands

    def _add(self, item: Data) -> None:
        matrix, ranks = self.study["matrix"], {area["name"]: area["value"] for area in self.study["areas"]}
        own = [
            (each, self._count(each, item["size"]))
            for each in self.study["actions"]
            if not each.get("shared") and item["name"] in each.get("objects", [item["name"]])
        ]
        across, up = (self._bands(item, matrix[key], own + self.shared) for key in "xy")
        cells = [[self.model.new_bool_var("") for _ in across] for _ in up]
        for band, row, areas in zip(up, cells, reversed(matrix["cells"]), strict=True):
            self.model.add(sum(row) == band)
            for cell, area in zip(row, areas, strict=True):
                self.totals["value"].append(item["size"] * ranks[area] * cell)
                self.totals[area].append(cell)
        for band, column in zip(across, zip(*cells, strict=True), strict=True):
            self.model.add(sum(column) == band)


def main(file: str, gap: str, seconds: str, *_: str) -> None:
    study, began = json.loads(Path(file).read_bytes()), time.perf_counter()
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.relative_gap_limit = float(seconds), float(gap)
    solver.parameters.num_workers = WORKERS
    status = solver.solve(Counting(study).model)
    value = round(solver.objective_value) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    print(
        json.dumps(
            {"seconds": time.perf_counter() - began, "done": status == cp_model.OPTIMAL, "value": value}
        )
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
