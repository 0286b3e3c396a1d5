"""Studies for tests: the examples, small hand-made ones, and seeded random ones."""

import json
import random
from decimal import Decimal
from pathlib import Path

from benchmarks import generate
from matrixapp.study.answer import answer
from matrixapp.study.format.files import read_study, to_json
from matrixapp.study.model.compile import Compiled
from solver.solve import solve

ROOT = Path(__file__).parents[2]
UNIVERSITY = ROOT / "fixtures" / "university.json"
AWKWARD = ["R+D", "R-D", "007", "end", "=1+1", "a */ b # c\\", "<b>Łódź</b> & co", "ż" * 120, "x\ny"]
HOSTILE = '=1+1 "><blink onclick=a()><b></script>/../'


def university_data():
    return json.loads(UNIVERSITY.read_text(encoding="utf-8"))


def study_of(data):
    return read_study(to_json(data))


def university(**changed):
    return study_of(university_data() | changed)


def hostile_study():
    """The university, with markup and a formula in every kind of name."""
    text = UNIVERSITY.read_text(encoding="utf-8")
    for name in ("University faculties", "W2", "W3", "Area 4", "Profitability", "Total budget", "faculties"):
        text = text.replace(json.dumps(name), json.dumps(f"{HOSTILE} {name}"))
    data = json.loads(text)
    data["objects"][0]["group"] = data["description"] = HOSTILE
    return study_of(data | {"currency": "<blink>"})


def rated_faculties():
    """Law and Medicine are in Invest, and Arts in Hold. Without Research, all three are in Hold."""
    criteria = [{"name": name, "weight": Decimal("0.5")} for name in ("Research", "Teaching")]
    ratings = {"Law": (5, 2), "Medicine": (4, 4), "Arts": (1, 3)}
    return study_of(
        {
            "format": 1,
            "name": "Faculties",
            "noun": {"one": "faculty", "many": "faculties"},
            "areas": [{"name": "Hold", "value": 1}, {"name": "Invest", "value": 8}],
            "matrix": {
                "x": {"name": "Strength", "thresholds": [3], "criteria": criteria},
                "y": {"name": "Demand", "labels": ["Any"]},
                "cells": [["Hold", "Invest"]],
            },
            "objects": [
                {"name": name, "x": Decimal(a + b) / 2, "y": "Any", "ratings": {"Research": a, "Teaching": b}}
                for name, (a, b) in ratings.items()
            ],
        }
    )


def solved(study, **settings):
    compiled = Compiled(study)
    return answer(compiled, solve(compiled.problem, **settings))


def take_or_leave(items, budget):
    """Each (name, cost, value) is taken or left."""
    return study_of(
        {
            "format": 1,
            "name": "Choose",
            "areas": [{"name": "In"}],
            "objects": [{"name": name} for name, _, _ in items],
            "moves": [
                {"object": name, "to": "In", "cost": cost, "value": value} for name, cost, value in items
            ],
            "limits": [{"name": "Budget", "measure": "cost", "max": budget}],
        }
    )


def finely_valued():
    """Its values have more digits than another solver compares."""
    return take_or_leave([("A", 1, Decimal("1234567.123456789")), ("B", 1, 1)], 1)


def portfolio(objects, seed=0, **shape):
    """A large study from the benchmark's generator."""
    return study_of(generate.portfolio(objects, seed=seed, **shape))


def hard_study():
    """A good plan is found at once, but a proof would take hours."""
    return portfolio(3000, groups=30, by_size=1)


def _add_extras(data, draw, amount):
    ends = [*(area["name"] for area in data["areas"]), None]
    data["default_costs"] = [
        {"from": origin, "to": to} | {key: amount(-1, 6) for key in keys}
        for origin in ends
        for to in ends
        if (keys := draw.choice([[], [], ["cost"], ["cost_per_size"], ["cost", "cost_per_size"]]))
    ]
    priced = {(each["from"], each["to"]) for each in data["default_costs"]}
    today = {item["name"]: item.get("area") for item in data["objects"] if "x" not in item}
    for move in data["moves"]:
        if (today.get(move["object"], "?"), move["to"]) in priced and "value" in move:
            del move["cost"]
    if "matrix" in data:
        weights = {"Reach": Decimal("0.25"), "Price": Decimal("0.7")}
        data["matrix"]["x"]["criteria"] = [
            {"name": name, "weight": weight} for name, weight in weights.items()
        ]
        for item in data["objects"]:
            if rated := draw.sample(list(weights), draw.randint(0, 2)):
                item["ratings"] = {name: draw.randint(0, 2) for name in rated}
            if len(rated) == 2:
                item.pop("x", None)


def random_study(seed, *, extreme=False, objects=5, extras=False):
    """A study small enough to enumerate that draws on every key.

    `extreme` mixes amounts of 15 digits with ones that differ in the ninth decimal place.
    `extras` adds default costs and criteria.
    """
    draw = random.Random(seed)
    areas = [f"Area {k}" for k in range(draw.randint(2, 3))]
    ends = [*areas, None]

    def subset(items):
        return draw.sample(items, draw.randint(1, len(items)))

    def amount(low, high):
        if extreme:
            base = draw.choice([0, 1, 10**5, 10**9, 10**13]) * draw.randint(low, high)
            return base + draw.randint(0, 2) * draw.choice([1, 1, Decimal("1e-9")])
        return draw.choice([draw.randint(low, high), Decimal(draw.randint(10 * low, 10 * high)) / 10])

    data = {
        "format": 1,
        "name": f"Random {seed}",
        "areas": [{"name": a, "value": amount(-1, 5)} for a in areas],
    }
    if draw.random() < 0.5:
        data["matrix"] = {
            "x": {
                "name": "Share",
                "thresholds": [1],
                "labels": ["Low", "High"],
                "scale": "log",
                "reversed": True,
            },
            "y": {"name": "Stage", "labels": ["Young", "Old"]},
            "cells": [[draw.choice(areas) for _ in "lr"] for _ in "tb"],
        }
    data["objects"], data["moves"] = [], []
    for k in range(draw.randint(2, objects)):
        item = {"name": f"Object {k}", "size": amount(0, 4), "required": draw.random() < 0.15}
        item |= {"group": draw.choice("PQ")} if k == 0 or draw.random() < 0.8 else {}
        if "matrix" in data and draw.random() < 0.7:
            item |= {"x": draw.choice([0, Decimal("0.5"), 1, 3, "Low"]), "y": draw.choice(["Young", "Old"])}
        elif draw.random() < 0.8:
            item["area"] = draw.choice(areas)
        data["objects"].append(item)
        for to in ends:
            if draw.random() < 0.65:
                move = {
                    "object": item["name"],
                    "to": to,
                    "cost": amount(-3, 20),
                    "allowed": draw.random() < 0.9,
                }
                move |= {"value": amount(-2, 9)} if draw.random() < 0.3 else {}
                data["moves"].append(
                    move | ({"uses": {"staff": amount(-1, 4)}} if draw.random() < 0.6 else {})
                )
    if extras:
        _add_extras(data, random.Random(seed), amount)
    names = [item["name"] for item in data["objects"]]
    groups = sorted({item["group"] for item in data["objects"] if "group" in item})
    costs = [move.get("cost", 0) for move in data["moves"]] or [0]
    budget = sum(draw.sample(costs, min(len(costs), 3))) - draw.choice([0, 0, 1, Decimal("1e-9")])
    data["resources"] = [{"name": "staff", "unit": "people"}]
    data["limits"] = [{"name": "Budget", "measure": "cost", "max": budget}]
    for k in range(draw.randint(0, 3)):
        measure = draw.choice(["cost", "value", "count", "size", "changes", "staff"])
        limit = {"name": f"Limit {k}", "measure": measure, "enabled": draw.random() < 0.9}
        top = 3 if measure in ("count", "changes") else 15
        limit |= draw.choice([{"max": amount(1, top)}] * 3 + [{"min": amount(0, 2)}, {"min": 1, "max": top}])
        filters = {
            "objects": subset(names),
            "groups": subset(groups),
            "areas": subset(ends),
            "moves": subset([[name, to] for name in names for to in ends]),
            "per": draw.choice(["object", "group", "area"]),
        }
        data["limits"].append(limit | {key: value for key, value in filters.items() if draw.random() < 0.3})
    data["rules"] = [
        {"name": f"Rule {k}", "enabled": draw.random() < 0.9}
        | {side: {"object": draw.choice(names), "areas": subset(ends)} for side in ("if", "then")}
        for k in range(draw.randint(0, 2))
    ]
    return study_of(data | {"withdrawal": draw.random() < 0.3, "weight_by_size": draw.random() < 0.3})


def rough_study(seed):
    """A random study with ranges, words, a confidence and sometimes a soft threshold."""
    draw, data = (
        random.Random(seed),
        json.loads(to_json(random_study(seed, extras=seed % 3 == 0)), parse_float=Decimal),
    )

    def rough(amount):
        spread = [amount - draw.choice([0, 1, Decimal("2.125")]), amount, amount + draw.randint(0, 9)]
        return draw.choice([amount, spread, spread, "some"])

    for part in [*data.get("moves", []), *data.get("default_costs", [])]:
        for amounts in (part, part.get("uses", {})):
            amounts |= {
                key: rough(amounts[key]) for key in ("cost", "cost_per_size", "staff") if key in amounts
            }
    if "matrix" in data and seed % 3:
        data["matrix"]["x"]["margins"] = [Decimal("0.9")]
    level = draw.choice([0, 1, Decimal("0.5"), Decimal("0.35"), Decimal("0.875")])
    return study_of(
        data | {"words": [{"name": "some", "amount": [1, 2, Decimal("4.5")]}], "confidence": level}
    )
