"""The meaning of a study by enumeration in fractions. It shares no logic with the product."""

import itertools
import json
import math
from fractions import Fraction

from matrixapp.study.format.files import to_json

HALF = Fraction(1, 2)


class Oracle:
    def __init__(self, study):
        self.data = json.loads(to_json(study), parse_float=Fraction)
        self.items = {item["name"]: item for item in self.data["objects"]}
        self.ranks = {area["name"]: area.get("value", 0) for area in self.data["areas"]}
        self.moves = {(move["object"], move["to"]): move for move in self.data.get("moves", [])}

    def today(self, name):
        item = self.items[name]
        if "x" not in item or "y" not in item:
            return item.get("area")
        matrix, bands = self.data["matrix"], {}
        for key in "xy":
            if isinstance(item[key], str):
                bands[key] = matrix[key]["labels"].index(item[key])
            else:
                bands[key] = len([t for t in matrix[key]["thresholds"] if t <= item[key]])
        return matrix["cells"][::-1][bands["y"]][bands["x"]]

    def default(self, name, area):
        listed = self.data.get("default_costs", [])
        return next((each for each in listed if (each["from"], each["to"]) == (self.today(name), area)), {})

    def may(self, name, area):
        if area is None and self.items[name].get("required"):
            return False
        if (name, area) in self.moves:
            return self.moves[name, area].get("allowed", True)
        if self.default(name, area):
            return True
        return area == self.today(name) or (area is None and self.data.get("withdrawal", False))

    def rank(self, name, area):
        """A soft threshold mixes the ranks of staying. The random studies have one only on x."""
        item, matrix = self.items[name], self.data.get("matrix", {"x": {}})
        margin = matrix["x"].get("margins", [0])[0]
        if area != self.today(name) or not margin or "y" not in item or isinstance(item.get("x", ""), str):
            return self.ranks[area]
        off = Fraction(item["x"] - matrix["x"]["thresholds"][0]) / margin
        upper = Fraction(math.floor(50 * (min(max(off, -1), 1) + 1) + HALF), 100)
        low, high = matrix["cells"][::-1][matrix["y"]["labels"].index(item["y"])]
        return (1 - upper) * self.ranks[low] + upper * self.ranks[high]

    def counted(self, amount, level):
        if isinstance(amount, str):
            amount = next(word["amount"] for word in self.data["words"] if word["name"] == amount)
        if not isinstance(amount, list):
            return amount
        low, likely, high = amount
        return likely + (2 * level - 1) * (high - likely if level > HALF else likely - low)

    def adds(self, measure, name, area, level=HALF):
        move, size = self.moves.get((name, area), {}), self.items[name].get("size", 1)
        rank = 0 if area is None else self.rank(name, area) * (size if self.data.get("weight_by_size") else 1)
        default = {
            key: self.counted(each, level) for key, each in self.default(name, area).items() if "cost" in key
        }
        built_in = {
            "cost": move.get("cost", default.get("cost", 0) + default.get("cost_per_size", 0) * size),
            "value": move.get("value", rank),
            "count": 0 if area is None else 1,
            "size": 0 if area is None else size,
            "changes": 0 if area == self.today(name) else 1,
        }
        return self.counted(built_in.get(measure, move.get("uses", {}).get(measure, 0)), level)

    def total(self, measure, plan, level=HALF):
        return sum(self.adds(measure, name, area, level) for name, area in plan.items())

    def ideal(self):
        return sum(
            max(
                self.adds("value", name, area) for area in [*self.ranks, None] if area or self.may(name, area)
            )
            for name in self.items
        )

    def sums(self, limit, plan, level=HALF):
        """{subject: total} for one limit."""
        groups = {
            name: item.get("group")
            for name, item in self.items.items()
            if name in limit.get("objects", [name])
            and item.get("group") in limit.get("groups", [item.get("group")])
        }
        per = limit.get("per")
        subjects = {"object": groups, "group": groups.values(), "area": limit.get("areas", self.ranks)}
        totals = {s: 0 for s in subjects[per] if s is not None} if per else {None: 0}
        for name, group in groups.items():
            area = plan[name]
            subject = {"object": name, "group": group, "area": area, None: None}[per]
            passes = area in limit.get("areas", [area]) and [name, area] in limit.get("moves", [[name, area]])
            if passes and subject in totals:
                totals[subject] += self.adds(limit["measure"], name, area, level)
        return totals

    def broken(self, plan):
        level = self.data.get("confidence", HALF)
        names = {
            limit["name"]
            for limit in self.data.get("limits", [])
            if limit.get("enabled", True)
            for side, sign, at in (("max", 1, level), ("min", -1, 1 - level))
            if side in limit
            and any(sign * (total - limit[side]) > 0 for total in self.sums(limit, plan, at).values())
        }
        for rule in self.data.get("rules", []):
            first, second = (plan[rule[side]["object"]] in rule[side]["areas"] for side in ("if", "then"))
            if rule.get("enabled", True) and first and not second:
                names.add(rule["name"])
        return names

    def plans(self):
        ends = [[area for area in [*self.ranks, None] if self.may(name, area)] for name in self.items]
        return [dict(zip(self.items, areas, strict=True)) for areas in itertools.product(*ends)]

    def ranking(self):
        """(value, cost) of every plan that keeps the limits, best first."""
        kept = [(self.total("value", p), self.total("cost", p)) for p in self.plans() if not self.broken(p)]
        return sorted(kept, key=lambda totals: (-totals[0], totals[1]))
