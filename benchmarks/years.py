"""Seeded studies with periods."""

import random

from benchmarks import acting
from benchmarks.shapes import Data, limit, study

DISCOUNT = 0.9
BCG = {"Dogs": 0, "Question marks": 3, "Cash cows": 6, "Stars": 8}
FAST = 10  # the growth, in percent, from which a market is fast


def _periods(count: int) -> list[Data]:
    return [{"name": f"Year {k + 1}", "weight": round(DISCOUNT**k, 3)} for k in range(count)]


def _yearly(amount: int, years: int) -> dict[str, int]:
    return {each["name"]: amount for each in _periods(years)}


def faculty_years(count: int, years: int = 3, seed: int = 0) -> Data:
    """The `faculties`, with their budget in equal yearly parts that do not carry over."""
    data = acting.faculties(count, seed=seed)
    budget, *others = data["limits"]
    budget["max"] = _yearly(budget["max"] // years, years)
    return data | {"periods": _periods(years), "limits": [budget, *others]}


def _product(draw: random.Random, name: str) -> tuple[Data, Data | None]:
    """With the move that would make it its market's leader, unless it is that."""
    hundredths, size = max(1, round(100 * draw.lognormvariate(-0.5, 0.6))), draw.randint(10, 200)
    item: Data = {"name": name, "size": size, "x": hundredths / 100, "y": draw.randint(-3, 25)}
    item["drift"] = {"y": -draw.randint(0, 3)}
    if hundredths >= 100:
        return item, None
    cost = round(size * (110 - hundredths) * draw.uniform(0.01, 0.03))
    move: Data = {"object": name, "to": "Stars" if item["y"] >= FAST else "Cash cows", "cost": cost}
    move["uses"] = {"Staff": draw.randint(1, 4)}
    if draw.random() < 0.5:
        move["later"] = [{"cost": cost // 2, "uses": {"Staff": 1}}]
    return item, move


def product_years(count: int, years: int = 5, seed: int = 0) -> Data:
    """A BCG matrix of slowing markets. Income and unspent money carry over, and most sales must be kept."""
    draw = random.Random(seed)
    objects, moves = zip(*(_product(draw, f"Product {k}") for k in range(count)), strict=True)
    by_size = [
        ("Cash cows", "Cash cows", -0.1),
        ("Stars", "Stars", 0.02),
        ("Dogs", "Dogs", 0.03),
        ("Dogs", None, -0.1),
        ("Cash cows", "Stars", 1.5),
    ]
    return study(
        "Products",
        areas=[{"name": name, "value": rank} for name, rank in BCG.items()],
        matrix={
            "x": {"name": "Relative share", "thresholds": [1], "scale": "log"},
            "y": {"name": "Growth", "thresholds": [FAST]},
            "cells": [["Question marks", "Stars"], ["Dogs", "Cash cows"]],
        },
        objects=list(objects),
        moves=[move for move in moves if move],
        default_costs=[{"from": origin, "to": to, "cost_per_size": rate} for origin, to, rate in by_size],
        weight_by_size=True,
        resources=[{"name": "Staff"}],
        periods=_periods(years),
        limits=[
            limit("Budget", "cost", max=_yearly(5 * count, years), carry_over=True),
            limit("Staff", "Staff", max=_yearly(count // 3, years)),
            limit("Sales kept", "size", min=sum(item["size"] for item in objects) * 9 // 10),
        ],
    )


def project_years(count: int, years: int = 5, seed: int = 0) -> Data:
    """Projects that take up to three years, with money and staff for half. A fifth wait for another."""
    draw, names = random.Random(seed), [f"Project {k}" for k in range(count)]
    lengths = {name: draw.randint(1, min(3, years)) for name in names}
    costs = {name: [draw.randint(20, 400) for _ in range(length)] for name, length in lengths.items()}
    staff = {name: [draw.randint(1, 9) for _ in range(length)] for name, length in lengths.items()}

    def move(name: str) -> Data:
        amounts = zip(costs[name], staff[name], strict=True)
        first, *later = ({"cost": cost, "uses": {"Staff": people}} for cost, people in amounts)
        value = round(sum(costs[name]) * draw.uniform(0.2, 0.7))
        return {"object": name, "to": "Funded", "value": value, "later": later, **first}

    def waiting(number: int) -> Data:
        first, then = (
            {"object": name, "areas": ["Funded"]} for name in (names[number], draw.choice(names[:number]))
        )
        return {"name": f"{names[number]} waits", "if": first, "then": then, "before": True}

    def for_half(amounts: dict[str, list[int]]) -> dict[str, int]:
        return _yearly(sum(map(sum, amounts.values())) // (2 * years), years)

    return study(
        "Projects",
        kind="selection",
        areas=[{"name": "Funded"}],
        objects=[{"name": name} for name in names],
        moves=[move(name) for name in names],
        rules=[waiting(number) for number in range(4, count, 5)],
        resources=[{"name": "Staff"}],
        periods=_periods(years),
        limits=[limit("Budget", "cost", max=for_half(costs)), limit("Staff", "Staff", max=for_half(staff))],
    )
