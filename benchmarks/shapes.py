"""Seeded studies that are hard for one reason each: many rows, many digits, or nearly equal amounts."""

import random
from typing import Any

Data = dict[str, Any]

RANKS = {"Dogs": 0, "Question marks": 3, "Cash cows": 6, "Stars": 8}
KINDS = ("groups", "mins", "all")


def study(name: str, **parts: Any) -> Data:
    return {"format": 1, "name": name, **parts}


def limit(name: str, measure: str, **parts: Any) -> Data:
    return {"name": name, "measure": measure, **parts}


def rule(name: str, first: str, first_areas: list[Any], second: str, second_areas: list[Any]) -> Data:
    return {
        "name": name,
        "if": {"object": first, "areas": first_areas},
        "then": {"object": second, "areas": second_areas},
    }


def _projects(name: str, offers: list[Data], limits: list[Data]) -> Data:
    """A take-or-leave list. Each offer has a move's cost, value and uses."""
    return study(
        name,
        areas=[{"name": "Funded"}],
        objects=[{"name": f"Project {k}"} for k in range(len(offers))],
        moves=[{"object": f"Project {k}", "to": "Funded", **offer} for k, offer in enumerate(offers)],
        limits=limits,
    )


def _unit_moves(draw: random.Random, unit: Data) -> list[Data]:
    """A climb to each better area, and a sale."""
    rank = RANKS[unit["area"]]
    moves = []
    for to, higher in RANKS.items():
        if higher > rank:
            cost = round((higher - rank) * (10 + unit["size"]) * draw.uniform(0.5, 1.5))
            moves.append({"to": to, "cost": cost, "uses": {"staff": draw.randint(1, 9)}})
    moves.append({"to": None, "cost": -round(draw.uniform(0, rank + 1) * unit["size"])})
    return [{"object": unit["name"], **move} for move in moves]


def organisation(objects: int, kind: str = "all", seed: int = 0) -> Data:
    """Units in 100 or more departments, each with a budget ("groups") or with minimums ("mins").

    "all" has both, exact counts in two areas, limits on changes and staff, and a rule for every third unit.
    """
    if kind not in KINDS:
        raise ValueError(f"An organisation is one of {', '.join(KINDS)}, not {kind!r}.")
    draw = random.Random(seed)
    departments = min(max(100, objects // 12), objects)
    budget = 30 * objects
    units: list[Data] = [
        {"name": f"Unit {k}", "area": area, "group": f"Department {k % departments}"}
        | {"size": draw.randint(1, 60)}
        for k, area in enumerate(draw.choices(list(RANKS), weights=[3, 2, 1, 1], k=objects))
    ]
    moves = [move for unit in units for move in _unit_moves(draw, unit)]
    share = budget / departments
    rules = []
    limits = [limit("Total budget", "cost", max=budget)]
    if kind in ("groups", "all"):
        limits.append(limit("Department's budget", "cost", per="group", max=int(1.3 * share)))
    if kind in ("mins", "all"):
        limits.append(limit("Department's least share", "cost", per="group", min=int(0.6 * share)))
        limits.append(limit("A star in each department", "count", per="group", areas=["Stars"], min=1))
    if kind == "all":
        for area, count in (("Stars", objects // 4), ("Cash cows", objects // 5)):
            limits.append(limit(f"Number of {area}", "count", areas=[area], min=count, max=count))
        limits += [limit("Changes", "changes", max=objects // 4), limit("Staff", "staff", max=objects)]
        for k in range(objects // 3):
            first, second = draw.sample(units, 2)
            rules.append(rule(f"Rule {k}", first["name"], ["Stars"], second["name"], ["Cash cows", "Stars"]))
    return study(
        f"organisation {objects} {kind} {seed}",
        areas=[{"name": name, "value": rank} for name, rank in RANKS.items()],
        objects=units,
        moves=moves,
        limits=limits,
        rules=rules,
        weight_by_size=True,
    )


def _priced(draw: random.Random, projects: int) -> list[Data]:
    """Offers whose cost and value are sums of money to the cent."""
    costs = [round(draw.lognormvariate(11, 1), 2) for _ in range(projects)]
    return [{"cost": cost, "value": round(cost * draw.uniform(0.8, 2), 2)} for cost in costs]


def cents(projects: int, seed: int = 0) -> Data:
    """Projects priced to the cent, with a budget and two resources."""
    draw = random.Random(seed)
    offers = _priced(draw, projects)
    for offer in offers:
        offer["uses"] = {"staff": draw.randint(1, 40), "space": draw.randint(0, 500)}
    limits = [
        limit("Budget", "cost", max=round(sum(offer["cost"] for offer in offers) / 4)),
        limit("Staff", "staff", max=3 * projects),
        limit("Space", "space", max=40 * projects),
    ]
    return _projects(f"cents {projects} {seed}", offers, limits)


def exact(projects: int, seed: int = 0) -> Data:
    """Projects priced to the cent, and a sum that must be spent to the cent.

    With an even seed, some choice costs that sum. With an odd one it is a cent more, and none may.
    """
    draw = random.Random(seed)
    offers = _priced(draw, projects)
    chosen = draw.sample(offers, (projects + 2) // 3)
    amount = (sum(round(100 * offer["cost"]) for offer in chosen) + seed % 2) / 100
    return _projects(f"exact {projects} {seed}", offers, [limit("Grant", "cost", min=amount, max=amount)])


def close(seed: int, size: int = 11) -> Data:
    """Projects whose whole amounts nearly agree, under limits that one choice meets to within a unit."""
    draw = random.Random(seed)
    usual = draw.choice([10**4, 10**6, 10**6, 10**9])
    resources = draw.choice([["staff"], ["staff", "space"]])

    def amount() -> int:
        return draw.randint(1, 9) if draw.random() < 0.2 else usual - draw.randint(0, 20)

    amounts = {measure: [amount() for _ in range(size)] for measure in ["cost", *resources]}
    offers = [
        {"cost": cost, "value": cost + draw.randint(0, 3), "uses": {r: amounts[r][k] for r in resources}}
        for k, cost in enumerate(amounts["cost"])
    ]
    chosen = [k for k in range(size) if draw.random() < 0.5]
    limits = []
    for measure, each in amounts.items():
        side = "min" if measure in resources and draw.random() < 0.35 else "max"
        bound = sum(each[k] for k in chosen) + draw.choice([-1, 0, 0, 0, 1])
        limits.append(limit(measure.title(), measure, **{side: bound}))
    return _projects(f"close {seed} {size}", offers, limits)


def assignment(objects: int, areas: int, seed: int = 1) -> Data:
    """Each area has its own budget. The seed also draws whether objects may stay out, and other limits."""
    draw = random.Random(seed)
    is_required, is_correlated, fineness = draw.random() < 0.6, draw.random() < 0.4, draw.choice([1, 1, 100])
    names, places = [f"Unit {k}" for k in range(objects)], [f"Area {k}" for k in range(areas)]
    moves = []
    for name in names:
        for place in places:
            cost = draw.randint(5, 40)
            value = draw.randint(10 * fineness, 30 * fineness) + is_correlated * cost * fineness
            uses = {"staff": draw.randint(1, 9)}
            moves.append({"object": name, "to": place, "cost": cost, "value": value, "uses": uses})
    each = objects / areas * (draw.uniform(14, 19) if is_required else draw.uniform(8, 15))
    budgets = {place: round(each * draw.uniform(0.85, 1.15)) for place in places}
    limits = [limit(f"Budget of {place}", "cost", areas=[place], max=most) for place, most in budgets.items()]
    if draw.random() < 0.4:
        limits.append(limit("Staff", "staff", max=round(objects * (4.5 if is_required else 3))))
    if draw.random() < 0.3:
        limits.append(limit("Total budget", "cost", max=round(0.97 * sum(budgets.values()))))
    return study(
        f"assignment {objects} {areas} {seed}",
        areas=[{"name": place} for place in places],
        objects=[{"name": name, "required": is_required} for name in names],
        moves=moves,
        limits=limits,
    )
