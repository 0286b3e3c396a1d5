"""Seeded studies with actions or bonuses."""

import random
from itertools import combinations

from benchmarks.shapes import Data, limit, study

WEIGHTS = (0.3, 0.25, 0.2, 0.15, 0.1)
RANKS = {"Harvest": 0, "Select": 4, "Invest": 8}
CRITERIA = {key: [f"{key.upper()}{k}" for k in range(len(WEIGHTS))] for key in "xy"}


def _nine_cells() -> Data:
    matrix: Data = {
        key: {
            "name": key,
            "thresholds": [2.33, 3.67],
            "criteria": [
                {"name": name, "weight": weight, "min": 1, "max": 5}
                for name, weight in zip(names, WEIGHTS, strict=True)
            ],
        }
        for key, names in CRITERIA.items()
    }
    along_diagonals = ["Harvest", "Harvest", "Select", "Invest", "Invest"]
    return matrix | {"cells": [along_diagonals[row : row + 3] for row in (2, 1, 0)]}


def faculties(count: int, own: int = 2, shared: int = 2, seed: int = 0) -> Data:
    """Ten criteria, each with an action that all may take three times. Each faculty has some of its `own`."""
    draw, criteria = random.Random(seed), [*CRITERIA["x"], *CRITERIA["y"]]
    objects = [
        {
            "name": f"Faculty {k}",
            "size": draw.randint(4, 30),
            "ratings": {name: draw.randint(2, 9) / 2 for name in criteria},
        }
        for k in range(count)
    ]

    def action(name: str, adds: dict[str, float], cost: int, **parts: object) -> Data:
        return {"name": name, "adds": {"ratings": adds}, "cost": cost, **parts}

    actions = [
        action(f"Raise {name}", {name: 0.5}, draw.randint(5, 20), times=3)
        | {"cost_per_size": draw.randint(1, 3), "uses": {"Staff": draw.randint(0, 2)}}
        for name in criteria
    ]
    for number in range(own * count):
        adds = {name: draw.randint(1, 2) / 2 for name in draw.sample(criteria, 2)}
        parts = {"objects": [f"Faculty {number // own}"], "uses": {"Staff": draw.randint(1, 4)}}
        actions.append(action(f"Project {number}", adds, draw.randint(40, 160), **parts))
    actions += [
        action(f"Central {name}", {name: 0.5}, count * draw.randint(6, 14), shared=True)
        for name in draw.sample(criteria, shared)
    ]
    return study(
        "Faculties",
        areas=[{"name": name, "value": rank} for name, rank in RANKS.items()],
        matrix=_nine_cells(),
        objects=objects,
        weight_by_size=True,
        resources=[{"name": "Staff"}],
        actions=actions,
        limits=[
            limit("Budget", "cost", max=60 * count),
            limit("Staff", "Staff", max=count * 3 // 2),
            limit("Room at the top", "count", areas=["Invest"], max=count // 2 + 1),
        ],
    )


def synergies(count: int, percent: int = 25, seed: int = 0) -> Data:
    """The quadratic knapsack: that `percent` of the projects, and of their pairs, has a value."""
    draw = random.Random(seed)
    costs = {f"Project {k}": draw.randint(1, 50) for k in range(count)}

    def value() -> int:
        return draw.randint(1, 100) if 100 * draw.random() < percent else 0

    return study(
        "Synergies",
        kind="selection",
        areas=[{"name": "Funded"}],
        objects=[{"name": name} for name in costs],
        moves=[
            {"object": name, "to": "Funded", "cost": cost, "value": value()} for name, cost in costs.items()
        ],
        bonuses=[
            {
                "name": " with ".join(pair),
                "if": [{"object": name, "areas": ["Funded"]} for name in pair],
                "value": worth,
            }
            for pair in combinations(costs, 2)
            if (worth := value())
        ],
        limits=[limit("Budget", "cost", max=draw.randint(50, max(50, sum(costs.values()))))],
    )
