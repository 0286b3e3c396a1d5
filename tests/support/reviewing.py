"""Roadmaps to review: two small ones made by hand, and seeded random ones."""

import random
from decimal import Decimal

from matrixapp.study.answer import answer
from matrixapp.study.model.compile import Compiled
from matrixapp.study.review.actuals import Actuals
from matrixapp.study.review.checks import checked_outcome, setting_of
from matrixapp.study.review.comparison import Comparison
from matrixapp.study.review.remaining import study_after
from solver.solve import solve
from tests.support.acting import AREAS, Drawing, campus_data
from tests.support.studies import study_of

YEARS = ["2027", "2028", "2029"]
PERIODS = [{"name": name} for name in YEARS]


def by_year(*amounts):
    return dict(zip(YEARS, amounts, strict=True))


def works(**changed):
    """The plan starts Atrium and Bridge in 2027, Canteen in 2028 and Depot in 2029."""
    costs = {"Atrium": [40], "Bridge": [50, 30], "Canteen": [70], "Depot": [90], "Erg": [500]}
    values = {"Atrium": 9, "Bridge": 20, "Canteen": 6, "Depot": 4, "Erg": 1}
    moves = [
        {"object": name, "to": "Chosen", "value": values[name], "cost": first, "uses": {"Crew": 1}}
        | {"later": [{"cost": cost, "uses": {"Crew": 2}} for cost in later]}
        for name, (first, *later) in costs.items()
    ]
    data = {
        "format": 1,
        "name": "Works",
        "kind": "selection",
        "currency": "€",
        "noun": {"one": "project", "many": "projects"},
        "areas": [{"name": "Chosen"}],
        "objects": [{"name": name, "group": "East" if name < "C" else "West"} for name in costs],
        "moves": moves,
        "limits": [{"name": "Budget", "measure": "cost", "max": by_year(100, 100, 100), "carry_over": True}],
        "periods": PERIODS,
    }
    return study_of(data | changed)


def campus_years(**changed):
    return study_of(campus_data() | {"periods": PERIODS} | changed)


def solved(study):
    compiled = Compiled(study)
    return answer(compiled, solve(compiled.problem, time_limit=60))


def compared(study, steps=None, actuals=None):
    """With the best plan, unless `steps` are given."""
    setting = setting_of(study, solved(study).steps if steps is None else steps)
    return Comparison(checked_outcome(setting, Actuals()), checked_outcome(setting, actuals or Actuals()))


def after(study, steps=None, actuals=None):
    return study_after(compared(study, steps, actuals).actual, "Next")


def _with_timing(drawing, data):
    draw = drawing.draw
    for item in data["moves"] + data["actions"]:
        item |= draw.choice([{}, {}, {}, {"earliest": "2028"}, {"latest": "2027"}, {"latest": "2028"}])
    for move in data["moves"]:
        phases = [{"cost": drawing.amount(0, 5, drawing.unit), "uses": {"staff": 1}} for _ in range(2)]
        move["later"] = phases[: draw.choice([0, 0, 1, 1, 2])]
    criteria = [each["name"] for key in "xy" for each in data["matrix"][key].get("criteria", [])]
    for item in data["objects"]:
        step = Decimal(draw.choice([-2, -1, 1])) / 4
        drifts = [{"x": step}, {"y": step}, *({"ratings": {name: step}} for name in criteria[:1])]
        item |= drawing.sometimes(0.5, {"drift": draw.choice(drifts)})
    for limit in data["limits"]:
        if "max" in limit and draw.random() < 0.6:
            limit |= {
                "max": dict.fromkeys(YEARS, Decimal(limit["max"]) / 2),
                "carry_over": draw.random() < 0.5,
            }


def drawn_roadmap(seed):
    """It draws on every key of actions, bonuses and periods."""
    drawing = Drawing(random.Random(seed))
    drawing.unit, drawing.nudge = 1, 0
    data = drawing.study()
    data["actions"] = [each | {"times": min(each["times"], 3)} for each in data["actions"]]
    here, there = drawing.draw.sample(AREAS, 2)
    data["default_costs"].append({"from": here, "to": there, "cost": drawing.amount(1, 6)})
    _with_timing(drawing, data)
    weights = drawing.draw.choice([[1, 1, 1], [1, Decimal("0.9"), Decimal("0.81")], [0, 0, 1]])
    periods = [{"name": name, "weight": weight} for name, weight in zip(YEARS, weights, strict=True)]
    return study_of(data | {"periods": periods, "confidence": Decimal("0.5")})
