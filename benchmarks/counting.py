"""CP-SAT on the plain model of actions: `python -m benchmarks.counting FILE GAP SECONDS [REPEATS]`.

It has a count for each object, action and period, and shares no code with the product. It takes studies of
the shape of `acting.faculties`: every object is rated, amounts are whole, and ratings have one decimal place.
"""

import json
import sys
import time
from collections import defaultdict
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

Data = dict[str, Any]
WORKERS = 8  # with fewer, CP-SAT leaves out the searches that prove these studies
TENTHS, HUNDREDTHS = 10, 100  # the units of a rating and of a criterion's weight
THOUSANDTHS = 1000  # of a period's weight


class Counting:
    def __init__(self, study: Data) -> None:
        self.study, self.model = study, cp_model.CpModel()
        self.periods = {each["name"]: each["weight"] for each in study.get("periods", [])} or {"": 1}
        # By period, and by measure or, for a count, by area.
        self.totals: dict[tuple[str, str], list[Any]] = defaultdict(list)
        self.shared = [(each, self._counts(each, 0)) for each in study["actions"] if each.get("shared")]
        for item in study["objects"]:
            self._add(item)
        for limit in study["limits"]:
            self._keep(limit)
        weights = [round(THOUSANDTHS * weight) for weight in self.periods.values()]
        scores = [sum(self.totals[period, "value"]) for period in self.periods]
        self.model.maximize(cp_model.LinearExpr.weighted_sum(scores, weights))

    def _keep(self, limit: Data) -> None:
        keys, most = limit.get("areas", [limit["measure"]]), limit["max"]
        sums = {period: sum(sum(self.totals[period, key]) for key in keys) for period in self.periods}
        if limit["measure"] != "count" and not isinstance(most, dict):
            self.model.add(sum(sums.values()) <= most)
            return
        for period, total in sums.items():
            self.model.add(total <= (most[period] if isinstance(most, dict) else most))

    def _counts(self, action: Data, size: int) -> dict[str, Any]:
        """The times taken up to the end of each period."""
        times, so_far, found = action.get("times", 1), [], {}
        for period in self.periods:
            count = self.model.new_int_var(0, times, "")
            self.totals[period, "cost"].append(
                (action["cost"] + size * action.get("cost_per_size", 0)) * count
            )
            for resource, amount in action.get("uses", {}).items():
                self.totals[period, resource].append(amount * count)
            so_far.append(count)
            found[period] = sum(so_far)
        self.model.add(sum(so_far) <= times)
        return found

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
        own = [
            (each, self._counts(each, item["size"]))
            for each in self.study["actions"]
            if not each.get("shared") and item["name"] in each.get("objects", [item["name"]])
        ]
        for period in self.periods:
            self._place(item, period, [(each, counts[period]) for each, counts in own + self.shared])

    def _place(self, item: Data, period: str, counts: list[tuple[Data, Any]]) -> None:
        matrix, ranks = self.study["matrix"], {area["name"]: area["value"] for area in self.study["areas"]}
        across, up = (self._bands(item, matrix[key], counts) for key in "xy")
        cells = [[self.model.new_bool_var("") for _ in across] for _ in up]
        for band, row, areas in zip(up, cells, reversed(matrix["cells"]), strict=True):
            self.model.add(sum(row) == band)
            for cell, area in zip(row, areas, strict=True):
                self.totals[period, "value"].append(item["size"] * ranks[area] * cell)
                self.totals[period, area].append(cell)
        for band, column in zip(across, zip(*cells, strict=True), strict=True):
            self.model.add(sum(column) == band)


def main(file: str, gap: str, seconds: str, *_: str) -> None:
    study, began = json.loads(Path(file).read_bytes()), time.perf_counter()
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.relative_gap_limit = float(seconds), float(gap)
    solver.parameters.num_workers = WORKERS
    status = solver.solve(Counting(study).model)
    is_planned = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    value = str(Decimal(round(solver.objective_value)) / THOUSANDTHS) if is_planned else None
    print(
        json.dumps(
            {"seconds": time.perf_counter() - began, "done": status == cp_model.OPTIMAL, "value": value}
        )
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
