"""Studies with actions and bonuses: a small hand-made one, and seeded random ones."""

import json
import random
from decimal import Decimal
from fractions import Fraction

from matrixapp.study.format.files import to_json
from tests.support.playing import Playing
from tests.support.studies import study_of

AREAS = ["Harvest", "Hold", "Grow", "Invest"]
THIRD = Decimal("0.333333333333333")


def as_fractions(value):
    return json.loads(to_json(value), parse_float=Fraction)


def campus_data():
    """Law and Arts are in Hold, Music is in Harvest, and Medicine in Invest. Institute has no position."""
    scale = {"min": 1, "max": 5}
    criteria = [{"name": "Research", "weight": 0.6, **scale}, {"name": "Teaching", "weight": 0.4, **scale}]
    ratings = {"Law": (3, 3, 12), "Arts": (2, 4, 11), "Music": (2, 2, 4), "Medicine": (4, 3, 15)}
    return {
        "format": 1,
        "name": "Campus",
        "noun": {"one": "faculty", "many": "faculties"},
        "currency": "€",
        "areas": [{"name": name, "value": rank} for name, rank in zip(AREAS, (0, 3, 4, 8), strict=True)],
        "matrix": {
            "x": {"name": "Strength", "thresholds": [3.5], "criteria": criteria},
            "y": {"name": "Demand", "thresholds": [10]},
            "cells": [["Hold", "Invest"], ["Harvest", "Grow"]],
        },
        "objects": [
            *(
                {
                    "name": name,
                    "y": y,
                    "ratings": {"Research": a, "Teaching": b},
                    "figures": {"Staff": 10 * a},
                }
                for name, (a, b, y) in ratings.items()
            ),
            {"name": "Institute", "area": "Hold"},
        ],
        "indicators": [{"name": "Staff"}],
        "resources": [{"name": "Posts"}],
        "actions": [
            {
                "name": "Hire two professors",
                "adds": {"ratings": {"Research": 1}},
                "cost": 300_000,
                "uses": {"Posts": 2},
                "times": 2,
            },
            {
                "name": "Advertise",
                "adds": {"y": 3},
                "cost_per_figure": {"Staff": 2000},
                "times": 2,
                "objects": ["Music"],
            },
            {"name": "New library", "adds": {"ratings": {"Teaching": 1}}, "cost": 150_000, "shared": True},
        ],
        "bonuses": [
            {
                "name": "Joint degree",
                "if": [{"object": name, "areas": ["Invest"]} for name in ("Law", "Arts")],
                "value": 2,
                "cost": 20_000,
            }
        ],
        "limits": [{"name": "Budget", "measure": "cost", "max": 850_000}],
    }


def campus(**changed):
    return study_of(campus_data() | changed)


def paired_projects(**changed):
    """A and B are best together. C and D take each other's customers."""
    items = {"A": (4, 3), "B": (4, 3), "C": (4, 5), "D": (4, 5)}

    def both(*names):
        return [{"object": name, "areas": ["Chosen"]} for name in names]

    data = {
        "format": 1,
        "name": "Pairs",
        "kind": "selection",
        "noun": {"one": "project", "many": "projects"},
        "areas": [{"name": "Chosen"}],
        "objects": [{"name": name} for name in items],
        "moves": [{"object": name, "to": "Chosen", "cost": c, "value": v} for name, (c, v) in items.items()],
        "bonuses": [
            {"name": "One platform", "if": both("A", "B"), "value": 4, "cost": 1},
            {"name": "Same customers", "if": both("C", "D"), "value": -3},
        ],
        "limits": [{"name": "Budget", "measure": "cost", "max": 9}],
    }
    return study_of(data | changed)


class Drawing:
    def __init__(self, draw):
        self.draw = draw
        self.names = ["P", "Q", "R"][: draw.randint(1, 3)]
        self.unit = draw.choice([1, 1, 1, Decimal("0.01"), 10**19])  # of money; the last is past an int64
        self.nudge = draw.choice([0, 0, 0, Decimal("1e-22")])  # likewise for positions

    def sometimes(self, chance, fields):
        return fields if self.draw.random() < chance else {}

    def some(self, items):
        return self.draw.sample(items, self.draw.randint(1, len(items)))

    def amount(self, low, high, unit=1):
        likely = self.draw.randint(low, high)
        ends = [likely - self.draw.randint(0, 3), likely, likely + self.draw.randint(0, 6)]
        return [end * unit for end in ends] if self.draw.random() < 0.2 else likely * unit

    def axis(self, name, criteria):
        draw = self.draw
        weights = draw.choice(
            [[Decimal("0.7"), Decimal("0.3")], [THIRD, 1 - THIRD], [Decimal("1.5"), Decimal("-0.5")]]
        )
        scales = [{}, {"min": 1}, {"max": 4}, {"min": 2, "max": 4}]
        listed = [
            {"name": c, "weight": w, **draw.choice(scales)} for c, w in zip(criteria, weights, strict=True)
        ]
        axis = {"name": name, "thresholds": [draw.choice([3, Decimal("2.666666667"), Decimal("3.5")])]}
        return (
            axis
            | self.sometimes(0.8, {"criteria": listed})
            | self.sometimes(0.3, {"margins": [Decimal("0.6")]})
        )

    def item(self, name, matrix):
        draw = self.draw
        item = {
            "name": name,
            "group": draw.choice("GH"),
            "size": draw.randint(0, 3),
            "figures": {"F": draw.randint(0, 4)},
        }
        if draw.random() < 0.15:
            return item | self.sometimes(0.7, {"area": draw.choice(AREAS)})
        ratings = {}
        for key in "xy":
            criteria = [each["name"] for each in matrix[key].get("criteria", [])]
            is_rated = criteria and draw.random() < 0.85
            ratings |= {c: Decimal(draw.randint(2, 9)) / 2 for c in (criteria if is_rated else criteria[:1])}
            item |= {} if is_rated else {key: Decimal(draw.randint(4, 8)) / 2 - self.nudge}
        return item | {"ratings": ratings}

    def action(self, number, criteria, groups):
        draw = self.draw
        adds = {"ratings": {}}
        for target in draw.sample(["x", "y", *criteria, *criteria], draw.randint(1, 2)):
            (adds if target in "xy" else adds["ratings"])[target] = (
                Decimal(draw.choice([-2, -1, 1, 1, 2, 3])) / 2
            )
        action = {"name": f"Act {number}", "adds": adds, "cost": self.amount(-1, 9, self.unit)}
        action |= {"times": draw.choice([1, 1, 2, 3, 6])} | self.sometimes(
            0.6, {"uses": {"staff": self.amount(-1, 3)}}
        )
        action |= draw.choice([{}, {}, {}, {"objects": self.some(self.names)}, {"groups": self.some(groups)}])
        rate = self.amount(0, 2, self.unit)
        return action | draw.choice(
            [{}, {}, {"cost_per_size": rate}, {"cost_per_figure": {"F": rate}}, {"shared": True}]
        )

    def limit(self, number, actions, groups):
        draw = self.draw
        measure = draw.choice(
            ["cost", "cost", "staff", "staff", "count", "count", "value", "changes", "size"]
        )
        top = {"cost": 20 * self.unit, "value": 20}.get(measure, 4)
        most = top * Decimal(draw.randint(1, 4)) / 4
        limit = {"name": f"Limit {number}", "measure": measure, "enabled": draw.random() < 0.9}
        limit |= draw.choice(
            [{"max": most}, {"max": most}, {"min": most / 4}, {"min": most / 4, "max": most}]
        )
        filters = {
            "objects": self.some(self.names),
            "groups": self.some(groups),
            "areas": self.some([*AREAS, None]),
            "moves": self.some([[name, to] for name in self.names for to in AREAS]),
            "per": draw.choice(["object", "group", "area"]),
        }
        limit |= {key: value for key, value in filters.items() if draw.random() < 0.12}
        return limit | self.sometimes(0.3, {"actions": self.some(actions)})

    def condition(self):
        return {"object": self.draw.choice(self.names), "areas": self.some([*AREAS, None])}

    def move(self, name, to):
        move = {"object": name, "to": to, "allowed": self.draw.random() < 0.75}
        move |= self.sometimes(0.8, {"cost": self.amount(-2, 12, self.unit)})
        return (
            move
            | self.sometimes(0.3, {"value": self.draw.randint(-2, 9)})
            | self.sometimes(0.4, {"uses": {"staff": 1}})
        )

    def study(self):
        draw = self.draw
        matrix = {"x": self.axis("X", "ab"), "y": self.axis("Y", "cd"), "cells": [AREAS[2:], AREAS[:2]]}
        objects = [self.item(name, matrix) for name in self.names]
        groups = sorted({item["group"] for item in objects})
        criteria = [each["name"] for key in "xy" for each in matrix[key].get("criteria", [])]
        actions = [self.action(k, criteria, groups) for k in range(draw.randint(1, 7 - len(self.names)))]
        names = [action["name"] for action in actions]
        bonuses = [
            {"name": f"Bonus {k}", "if": [self.condition() for _ in range(draw.randint(1, 3))]}
            | {"value": Decimal(draw.randint(-20, 30)) / 4, "cost": self.amount(-2, 4, self.unit)}
            for k in range(draw.choice([0, 0, 1, 2]))
        ]
        budget = {"name": "Budget", "measure": "cost", "max": draw.randint(3, 40) * self.unit}
        return {
            "format": 1,
            "name": "Drawn",
            "areas": [{"name": name, "value": draw.randint(-1, 9)} for name in AREAS],
            "matrix": matrix,
            "objects": objects,
            "indicators": [{"name": "F"}],
            "resources": [{"name": "staff"}],
            "moves": [
                self.move(name, to)
                for name in self.names
                for to in draw.sample([*AREAS, None], draw.randint(0, 2))
            ],
            "default_costs": [
                {"from": a, "to": a, "cost_per_size": self.unit} for a in draw.sample(AREAS, 1)
            ],
            "actions": actions,
            "bonuses": bonuses,
            "limits": [budget, *(self.limit(k, names, groups) for k in range(draw.randint(0, 2)))],
            "rules": [{"name": "Rule", "if": self.condition(), "then": self.condition()}]
            * (draw.random() < 0.2),
            "weight_by_size": draw.random() < 0.3,
            "confidence": draw.choice([Decimal("0.5"), Decimal("0.9"), Decimal("0.2")]),
        }


def acting_study(seed):
    """It draws on every key of actions and bonuses, and is small enough to enumerate."""
    draw = random.Random(seed)
    while True:
        study = study_of(Drawing(draw).study())
        counts = [1, 1]
        for action in study.actions:
            counts[action.shared] *= action.times + 1
        if counts[0] * counts[1] <= 600 and 8 <= Playing(study).size <= 1200:
            return study
