"""Small study files that stand for huge models: the product of two of their counts."""

import random
from collections.abc import Callable
from typing import Any

Data = dict[str, Any]


def _study(objects: int, areas: int) -> Data:
    """Everything starts in the lowest area, and may go to any other at a default cost."""
    draw = random.Random(0)
    return {
        "format": 1,
        "name": "Product",
        "areas": [{"name": f"A{k}", "value": k} for k in range(areas)],
        "objects": [{"name": f"O{k}", "area": "A0", "size": draw.randint(1, 99)} for k in range(objects)],
        "default_costs": [
            {"from": "A0", "to": f"A{k}", "cost": k * k + draw.randint(0, k), "cost_per_size": k}
            for k in range(1, areas)
        ],
        "limits": [{"name": "Budget", "measure": "cost", "max": 20 * objects * areas}],
    }


def free(objects: int, areas: int) -> Data:
    return _study(objects, areas) | {"limits": []}


def wide(objects: int, areas: int) -> Data:
    """Values too large for a machine's integers."""
    study = _study(objects, areas)
    for area in study["areas"]:
        area["value"] = area["value"] * (10**25 + 1) + 1
    return study


def rough(objects: int, areas: int) -> Data:
    study: Data = _study(objects, areas) | {"confidence": 0.8}
    for each in study["default_costs"]:
        each["cost"] = [0, each["cost"], 2 * each["cost"]]
    return study


def rooms(objects: int, areas: int) -> Data:
    """A limit of its own on each area."""
    study = _study(objects, areas)
    study["limits"] += [
        {"name": f"Room {k}", "measure": "count", "max": objects // areas + 1, "areas": [f"A{k}"]}
        for k in range(1, areas)
    ]
    return study


def pairs(objects: int, areas: int) -> Data:
    """The objects are spread over the areas, each of which has defaults to the next three."""
    study = _study(objects, areas)
    for k, item in enumerate(study["objects"]):
        item["area"] = f"A{k % areas}"
    steps = ((k, step) for k in range(areas) for step in (1, 2, 3) if k + step < areas)
    study["default_costs"] = [{"from": f"A{k}", "to": f"A{k + step}", "cost": step} for k, step in steps]
    return study


def per_object(objects: int, limits: int) -> Data:
    study = _study(objects, 2)
    study["limits"] += [
        {"name": f"Each {k}", "measure": "cost", "max": 50 + k, "per": "object"} for k in range(limits)
    ]
    return study


def empty_sums(objects: int, limits: int) -> Data:
    return per_object(objects, limits) | {"default_costs": []}


def repeated(objects: int, limits: int) -> Data:
    """Budgets that differ in their amounts alone."""
    study = _study(objects, 10)
    study["limits"] += [
        {"name": f"Cap {k}", "measure": "cost", "max": 90 * objects + k} for k in range(limits)
    ]
    return study


def distinct(objects: int, limits: int) -> Data:
    """Budgets that each count another half of the areas."""
    study, draw = _study(objects, 20), random.Random(1)
    for k in range(limits):
        areas = [f"A{area}" for area in draw.sample(range(1, 20), 10)]
        study["limits"].append({"name": f"Cap {k}", "measure": "cost", "max": 150 * objects, "areas": areas})
    return study


def resources(objects: int, count: int) -> Data:
    """Each has a limit, and few moves use it."""
    study = _study(objects, 10)
    study["moves"] = [{"object": f"O{k}", "to": "A1", "uses": {f"R{k % count}": 2}} for k in range(objects)]
    study["limits"] += [{"name": f"R{k}", "measure": f"R{k}", "max": 3} for k in range(count)]
    return study


def rules(count: int, areas: int) -> Data:
    study = _study(500, areas)
    study["rules"] = [
        {
            "name": f"Rule {k}",
            "if": {"object": f"O{k % 500}", "areas": [f"A{1 + k // 500 % (areas - 1)}"]},
            "then": {"object": f"O{(k + 1) % 500}", "areas": ["A0", "A1"]},
        }
        for k in range(count)
    ]
    return study


def _placed(objects: int, x: Data, y: Data, bands: tuple[int, int]) -> Data:
    study = _study(objects, 4)
    cells = [[f"A{(row + column) % 4}" for column in range(bands[0])] for row in range(bands[1])]
    study["matrix"] = {"x": {"name": "x", **x}, "y": {"name": "y", **y}, "cells": cells}
    study["objects"] = [{"name": f"O{k}", "x": k % bands[0], "y": k % bands[1]} for k in range(objects)]
    return study


def soft(objects: int, thresholds: int) -> Data:
    x = {"thresholds": list(range(1, thresholds + 1)), "margins": [0.25] * thresholds}
    return _placed(objects, x, {"thresholds": []}, (thresholds + 1, 1))


def cells(objects: int, bands: int) -> Data:
    axis = {"thresholds": list(range(1, bands))}
    return _placed(objects, axis, axis, (bands, bands))


def labels(objects: int, bands: int) -> Data:
    study = _placed(objects, {"labels": [f"L{k}" for k in range(bands)]}, {"thresholds": []}, (bands, 1))
    for item in study["objects"]:
        item["x"] = f"L{item['x']}"
    return study


def criteria(objects: int, count: int) -> Data:
    """Each object is rated on one of them."""
    x = {"thresholds": [1], "criteria": [{"name": f"C{k}", "weight": 1} for k in range(count)]}
    study = _placed(objects, x, {"thresholds": [1]}, (2, 2))
    for k, item in enumerate(study["objects"]):
        item["ratings"] = {f"C{k % count}": 1}
    return study


def _over_years(study: Data, periods: int) -> Data:
    names = [f"Y{k}" for k in range(periods)]
    study["limits"][0]["max"] = dict.fromkeys(names, study["limits"][0]["max"] // periods)
    return study | {"periods": [{"name": name} for name in names]}


def years(objects: int, periods: int) -> Data:
    return _over_years(_study(objects, 10), periods)


def carried(objects: int, periods: int) -> Data:
    study = years(objects, periods)
    study["limits"][0]["carry_over"] = True
    return study


def steered(objects: int, periods: int) -> Data:
    """Actions on a matrix of nine cells."""
    actions = [{"name": key, "adds": {key: 0.5}, "times": 3, "cost": 30, "cost_per_size": 1} for key in "xy"]
    return _over_years(cells(objects, 3), periods) | {"actions": actions}


SHAPES: dict[str, Callable[[int, int], Data]] = {
    "defaults": _study,
    **{
        shape.__name__: shape
        for shape in (
            *(free, wide, rough, rooms, pairs, per_object, empty_sums, repeated, distinct),
            *(resources, rules, soft, cells, labels, criteria, years, carried, steered),
        )
    },
}
