"""Seeded studies of ratings with a closed panel, whose result has been applied."""

import random
from decimal import Decimal

from matrixapp.study.matrix.criteria import apply_scores, rescaled
from matrixapp.study.numbers.exact import Number
from matrixapp.study.panel.pooling import Pool, judged
from matrixapp.study.schema import (
    FORMAT,
    Action,
    Adds,
    Area,
    Axis,
    Criterion,
    DefaultCost,
    Limit,
    Matrix,
    Noun,
    Object,
    Panel,
    Panellist,
    Study,
)
from matrixapp.study.weighing.pairs import pairs_to_ask
from matrixapp.study.weighing.weights import comparison
from matrixapp.study.wording.comparisons import nearest_degree

PRICINGS = ("moves", "actions")
CRITERIA = {"Strength": 7, "Attractiveness": 6}
CELLS = [["Select", "Invest", "Invest"], ["Harvest", "Select", "Invest"], ["Harvest", "Harvest", "Select"]]


def _axis(name: str) -> Axis:
    weights = enumerate(rescaled([1] * CRITERIA[name]), 1)
    criteria = [Criterion(f"{name} {k}", weight, min=1, max=5) for k, weight in weights]
    return Axis(name, [Decimal("2.33"), Decimal("3.67")], criteria=criteria)


def _faculty(number: int, matrix: Matrix, draw: random.Random) -> Object:
    ratings: dict[str, Number] = {}
    for axis in (matrix.x, matrix.y):
        level = draw.uniform(1.5, 4.5)
        ratings |= {each.name: min(5, max(1, round(draw.gauss(level, 0.8)))) for each in axis.criteria}
    return Object(f"Faculty {number}", size=draw.randint(4, 30), ratings=ratings)


def _member(number: int, study: Study, worth: dict[str, float], draw: random.Random) -> Panellist:
    """Two ratings in five are a point off, and each weight is off by about a third."""
    own = {name: usual * draw.lognormvariate(0, 0.3) for name, usual in worth.items()}
    comparisons = []
    for axis in study.axes().values():
        for first, second in pairs_to_ask([each.name for each in axis.criteria]):
            answer = comparison(first, second, own[first] / own[second])
            answer.times = nearest_degree(answer.times or 1)
            comparisons.append(answer)
    ratings: dict[str, dict[str, Number | None]] = {
        item.name: {
            name: min(5, max(1, usual + draw.choice([-1, 0, 0, 0, 1])))
            for name, usual in (item.ratings or {}).items()
        }
        for item in study.objects
    }
    return Panellist(f"Member {number}", comparisons=comparisons, ratings=ratings)


def _price(study: Study, pricing: str, draw: random.Random) -> None:
    """By default costs, or by an action for each criterion that adds a point, at most twice."""
    count = len(study.objects)
    if pricing == "moves":
        rates = {("Harvest", "Select"): 6, ("Select", "Invest"): 9, ("Harvest", "Invest"): 17}
        study.default_costs = [DefaultCost(*way, 40, rate) for way, rate in rates.items()]
    else:
        study.actions = [
            Action(f"Raise {name}", Adds(ratings={name: 1}), draw.randint(5, 20), draw.randint(1, 3), times=2)
            for name in (each.name for each in study.criteria())
        ]
    study.limits = [
        Limit("Budget", "cost", max=(30 if pricing == "moves" else 15) * count),
        Limit("Changes at once", "changes", max=count // 4),
    ]


def panel(pricing: str, seed: int = 0, objects: int = 60, members: int = 15, limits: int = 2) -> Study:
    """Its first limit is a budget, and its second is on the number of changes."""
    draw = random.Random(seed)
    matrix = Matrix(_axis("Strength"), _axis("Attractiveness"), CELLS)
    study = Study(
        format=FORMAT,
        name="Faculties and their panel",
        noun=Noun("faculty", "faculties"),
        matrix=matrix,
        areas=[Area("Invest", 8), Area("Select", 4), Area("Harvest", 1)],
        objects=[_faculty(k + 1, matrix, draw) for k in range(objects)],
        weight_by_size=True,
    )
    apply_scores(study)
    worth = {each.name: draw.uniform(1, 4) for each in study.criteria()}
    study.panel = Panel([_member(k + 1, study, worth, draw) for k in range(members)])
    _price(study, pricing, draw)
    del study.limits[limits:]
    return judged(study, Pool(study).agreed)
