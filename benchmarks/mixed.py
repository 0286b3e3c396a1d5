"""A realistic study that mixes the features of the study format.

A sensible plan is drawn with it. Limits are set close to what that plan uses, so they bind and can be met.
"""

import math
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from benchmarks.shapes import Data, limit, rule, study

RESOURCES = ("staff", "space", "machine hours")


@dataclass
class Unit:
    """An object, with a move for each of its options. The move to where it is may be unlisted."""

    entry: Data
    here: str | None
    options: dict[str | None, Data] = field(default_factory=dict)
    planned: str | None = None


def _at_confidence(amount: Any, level: float) -> float:
    if not isinstance(amount, list):
        return float(amount)
    low, likely, high = amount
    return float(likely + (2 * level - 1) * (high - likely if level > 0.5 else likely - low))


class Mixer:
    """Draws the study's traits, and then its parts in turn."""

    def __init__(self, seed: int) -> None:
        self.draw = draw = random.Random(seed)
        self.count = round(50 * 40 ** draw.random())
        self.groups = [f"Division {k}" for k in range(max(2, self.count // draw.choice([8, 15, 40, 150])))]
        self.places = draw.choice([0, 0, 2])  # decimal places of money
        self.resources = RESOURCES[: draw.randint(0, 3)]
        self.by_size, self.withdrawal, self.valued, self.rough = map(self.chance, (0.5, 0.3, 0.35, 0.3))
        self.candidates, self.sales = draw.choice([0, 0.1, 0.4]), draw.choice([0, 0.3, 0.9])
        self.confidence = draw.choice([0.4, 0.5, 0.8, 0.95]) if self.rough else 0.5
        self.bands = draw.choice([0, 0, 2, 3])  # along each axis of the matrix, if there is one
        ranks = sorted(draw.choices(range(-2, 20), k=self.bands**2 or draw.randint(3, 8)))
        ranks[-1] += 2
        self.ranks = {f"Area {k}": rank for k, rank in enumerate(ranks)}
        self.areas = list(self.ranks)
        self.listed: list[Data] = []
        self.units = [self._unit(k) for k in range(self.count)]
        self._plan()

    def chance(self, share: float) -> bool:
        return self.draw.random() < share

    def _matrix(self) -> Data:
        thresholds = [10 * k for k in range(1, self.bands)]
        rows = [self.areas[k : k + self.bands] for k in range(0, len(self.areas), self.bands)]
        axes = {"x": "Strength", "y": "Attractiveness"}
        return {key: {"name": name, "thresholds": thresholds} for key, name in axes.items()} | {
            "cells": rows[::-1]
        }

    def _position(self, area: int) -> Data:
        if not self.bands:
            return {"area": self.areas[area]}
        y, x = (10 * band + self.draw.randrange(100) / 10 for band in divmod(area, self.bands))
        return {"x": x, "y": y}

    def _unit(self, number: int) -> Unit:
        draw = self.draw
        entry: Data = {"name": f"Unit {number}", "size": math.ceil(draw.lognormvariate(2.8, 0.7))}
        if self.chance(0.97):
            entry["group"] = self.groups[number % len(self.groups)]
        unit = Unit(entry, None)
        if not self.chance(self.candidates):
            area = int(len(self.areas) * draw.betavariate(1.2, 2.2))
            entry |= self._position(area)
            unit.here = self.areas[area]
        self._add_options(unit)
        return unit

    def _amount(self, likely: float, places: int) -> Any:
        factors = [1.0]
        if self.rough and likely > 0 and self.chance(0.6):
            factors = [self.draw.uniform(0.8, 1), 1, self.draw.uniform(1, 1.6)]
        ends = [round(likely * factor, places or None) for factor in factors]
        return ends if len(ends) > 1 else ends[0]

    def _money(self, amount: float) -> Any:
        return self._amount(amount * (250 if self.places else 1), self.places)

    def _climb(self, unit: Unit, to: str, height: float) -> Data:
        draw, size = self.draw, unit.entry["size"]
        move = {"cost": self._money((size + 8) * height**1.1 * draw.uniform(0.5, 1.5))}
        if uses := {
            name: self._amount(draw.uniform(1, 12), 0) for name in self.resources if self.chance(0.8)
        }:
            move["uses"] = uses
        if self.valued and self.chance(0.6):
            move["value"] = round(self.worth(unit, to) * draw.uniform(0.8, 1.3), self.places or None)
        return move

    def _add_options(self, unit: Unit) -> None:
        size, rank = unit.entry["size"], self.ranks[unit.here] if unit.here else min(self.ranks.values()) - 1
        moves: dict[str | None, Data] = {
            to: self._climb(unit, to, higher - rank) if self.chance(0.95) else {"allowed": False}
            for to, higher in self.ranks.items()
            if higher > rank and self.chance(0.8)
        }
        can_climb = any("cost" in move for move in moves.values())
        if unit.here and self.chance(self.sales):
            moves[None] = {"cost": self._money(-size * self.draw.uniform(0, max(rank, 1)))}
        if unit.here and self.chance(0.05):
            must_go = can_climb and self.chance(0.3)
            moves[unit.here] = {"allowed": False} if must_go else {"cost": self._money(size / 2)}
        self.listed += [{"object": unit.entry["name"], "to": to, **move} for to, move in moves.items()]
        free: dict[str | None, Data] = {unit.here: {}, None: {}} if self.withdrawal else {unit.here: {}}
        unit.options = {to: move for to, move in (free | moves).items() if move.get("allowed", True)}
        if (unit.here or can_climb) and self.chance(0.06):
            unit.entry["required"] = True
            unit.options.pop(None, None)

    def worth(self, unit: Unit, to: str | None) -> float:
        if not to:
            return 0
        return self.ranks[to] * (unit.entry["size"] if self.by_size else 1)

    def adds(self, measure: str, unit: Unit, to: str | None, level: float = 0.5) -> float:
        move = unit.options[to]
        built_in = {
            "cost": move.get("cost", 0),
            "value": move.get("value", self.worth(unit, to)),
            "count": to is not None,
            "size": unit.entry["size"] if to else 0,
            "changes": to != unit.here,
        }
        return _at_confidence(built_in.get(measure, move.get("uses", {}).get(measure, 0)), level)

    def _plan(self) -> None:
        """Units stay if they may. Then some leave, and each group spends a like allowance on climbs."""
        draw = self.draw
        spent: Counter[Any] = Counter()

        def cost(unit: Unit, to: str | None) -> int:
            return round(self.adds("cost", unit, to, self.confidence))

        for unit in self.units:
            unit.planned = unit.here if unit.here in unit.options else next(iter(unit.options))
            if None in unit.options and self.chance(0.04):
                unit.planned = None
            spent[unit.entry.get("group")] += cost(unit, unit.planned)
        dearest = sum(max(cost(unit, to) for to in unit.options) for unit in self.units)
        allowance = dearest * draw.uniform(0.12, 0.35) / len(self.groups)
        allowances: dict[Any, float] = {group: allowance * draw.uniform(0.7, 1) for group in self.groups}
        for unit in draw.sample(self.units, self.count):
            to, group = draw.choice(list(unit.options)), unit.entry.get("group")
            extra = cost(unit, to) - cost(unit, unit.planned)
            if extra > 0 and spent[group] + extra <= allowances.get(group, 0):
                unit.planned = to
                spent[group] += extra

    def _planned_sums(self, shape: Data, level: float) -> list[float]:
        """What the plan uses of each of a limit's sums."""
        per = shape.get("per")
        names = [unit.entry["name"] for unit in self.units]
        subjects: dict[Any, Any] = {None: [None], "object": names, "group": self.groups, "area": self.areas}
        sums = dict.fromkeys(shape.get(f"{per}s", subjects[per]), 0.0)
        for unit in self.units:
            name, to = unit.entry["name"], unit.planned
            facts = {"object": name, "group": unit.entry.get("group"), "area": to, "move": [name, to]}
            passes = all(fact in shape.get(f"{key}s", [fact]) for key, fact in facts.items())
            subject = facts[per] if per else None
            if passes and subject in sums:
                sums[subject] += self.adds(shape["measure"], unit, to, level)
        return list(sums.values())

    def _bounded(self, shape: Data, sides: str) -> Data:
        """The limit with a "min", a "max" or both, a little beyond the plan's sums, or "exact" at them."""
        slack = 0 if sides == "exact" else self.draw.uniform(0, 0.06)
        if sides != "min":
            most = max(self._planned_sums(shape, self.confidence))
            shape["max"] = math.ceil(most + slack * abs(most))
        if sides != "max":
            least = min(self._planned_sums(shape, 1 - self.confidence))
            shape["min"] = math.floor(least - 3 * slack * abs(least))
        if sides == "both":
            shape["min"] = min(shape["min"], shape["max"])
        return shape

    def _possible_limits(self) -> Iterator[tuple[Data, str]]:
        draw, best = self.draw, self.areas[-max(1, len(self.areas) // 3) :]
        some_units = [unit.entry["name"] for unit in draw.sample(self.units, self.count // 6)]
        some_groups = draw.sample(self.groups, max(1, len(self.groups) // 4))
        priced = [[move["object"], move["to"]] for move in self.listed if move["to"] and "cost" in move]
        yield limit("Division's budget", "cost", per="group"), draw.choice(["max", "max", "both"])
        yield limit("Division's least share", "cost", per="group"), "min"
        yield limit("Largest investment", "cost", per="object"), "max"
        yield limit("Spending on each area", "cost", per="area"), "max"
        yield limit("Regional fund", "cost", groups=some_groups), draw.choice(["max", "min", "both"])
        yield limit("Programme fund", "cost", objects=some_units, areas=best), "max"
        yield limit("Capital works", "cost", moves=draw.sample(priced, math.ceil(len(priced) / 8))), "max"
        yield limit("Room at the top", "count", areas=best, per="area"), "max"
        yield limit("Leaders", "count", areas=best[-1:]), draw.choice(["max", "exact"])
        yield limit("Breadth", "count", areas=self.areas[1:2]), draw.choice(["min", "exact"])
        yield limit("Units in each division", "count", per="group"), "min"
        yield limit("Revenue in weak areas", "size", areas=self.areas[:1]), "max"
        yield limit("Revenue kept", "size"), "min"
        yield limit("Changes", "changes"), "max"
        yield limit("Changes in each division", "changes", per="group"), "max"
        yield limit("Closures", "changes", areas=[None]), "max"
        yield limit("Value of each division", "value", per="group"), "min"
        yield limit("Value of the programme", "value", objects=some_units), "min"
        for name in self.resources:
            yield limit(f"Division's {name}", name, per="group"), "max"

    def limits(self) -> list[Data]:
        chosen = [(limit("Total budget", "cost"), "max")]
        chosen += [(limit(f"Total {name}", name), "max") for name in self.resources]
        chosen += self.draw.sample(list(self._possible_limits()), self.draw.randint(1, 7))
        limits = [self._bounded(shape, sides) for shape, sides in chosen]
        if self.chance(0.2):
            limits.append(limit("Freeze", "changes", max=0, enabled=False))
        return limits

    def rules(self) -> list[Data]:
        """Prerequisites and exclusions, leaving out those that the plan breaks."""
        rules = []
        upper: list[Any] = self.areas[len(self.areas) // 2 :]
        lower: list[Any] = [*self.areas[: len(self.areas) // 2], None]
        for k in range(int(self.count * self.draw.choice([0, 0, 0.03, 0.1, 0.3]))):
            first, second = self.draw.sample(self.units, 2)
            given, needed = upper[-2:], self.draw.choice([upper, upper, lower])
            if first.planned not in given or second.planned in needed:
                rules.append(rule(f"Rule {k}", first.entry["name"], given, second.entry["name"], needed))
        return rules

    def parts(self) -> Data:
        parts = {
            "areas": [{"name": name, "value": rank} for name, rank in self.ranks.items()],
            "objects": [unit.entry for unit in self.units],
            "moves": self.listed,
            "resources": [{"name": name} for name in self.resources],
            "limits": self.limits(),
            "rules": self.rules(),
            "withdrawal": self.withdrawal,
            "weight_by_size": self.by_size,
            "confidence": self.confidence,
        }
        return parts | ({"matrix": self._matrix()} if self.bands else {})


def mixed(seed: int) -> Data:
    """A study of 50 to 2,000 objects, with a budget and a draw of other limits and of rules."""
    return study(f"mixed {seed}", **Mixer(seed).parts())
