"""Seeded studies with criteria, ratings and a closed panel."""

import random
from decimal import Decimal

from matrixapp.study.matrix.criteria import apply_scores, rescaled
from matrixapp.study.schema import (
    FORMAT,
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

MARKET = ["Student demand", "Graduate employment", "Research funding available", "Government priority"]
STRENGTH = ["Research quality", "Teaching quality", "Reputation among employers"]
FACULTIES = [
    "Medicine and Health Sciences",
    "Engineering and Architecture",
    "Law",
    "Business and Economics",
    "Theology and Religious Studies",
    "Computer and Data Science",
]
MEMBERS = ["Dean of Research and Innovation", "Vice-Rector for Education", "Head of Finance"]


def _names(known, count, word):
    return [*known, *(f"{word} {k + 1}" for k in range(len(known), count))][:count]


def rated_study(seed=0, objects=6):
    """A GE matrix of seven criteria, with default costs and a budget that buys a few moves."""
    draw = random.Random(seed)

    def axis(name, criteria):
        weights = rescaled([1] * len(criteria))
        thresholds = [Decimal("2.5"), Decimal("3.5")]
        return Axis(name, thresholds, criteria=list(map(Criterion, criteria, weights)))

    cells = [["Hold", "Invest", "Invest"], ["Harvest", "Hold", "Invest"], ["Harvest", "Harvest", "Hold"]]
    study = Study(
        format=FORMAT,
        name="Faculty strategy",
        noun=Noun("faculty", "faculties"),
        currency="EUR",
        matrix=Matrix(axis("Strength", STRENGTH), axis("Attractiveness", MARKET), cells),
        areas=[Area("Invest", 6), Area("Hold", 3), Area("Harvest", 1)],
        objects=[
            Object(name, size=draw.randint(8, 20), ratings={c: draw.randint(1, 5) for c in MARKET + STRENGTH})
            for name in _names(FACULTIES, objects, "Faculty")
        ],
        default_costs=[
            DefaultCost("Harvest", "Hold", cost_per_size=60_000),
            DefaultCost("Hold", "Invest", cost_per_size=100_000),
        ],
        limits=[Limit("Budget", "cost", max=400_000 * objects)],
    )
    apply_scores(study)
    return study


def _member(name, study, draw):
    comparisons = []
    for axis in study.axes().values():
        worth = {each.name: draw.uniform(1, 4) for each in axis.criteria}
        for first, second in pairs_to_ask(list(worth)):
            answer = comparison(first, second, worth[first] / worth[second])
            answer.times = nearest_degree(answer.times)
            comparisons.append(answer)

    def rating(usual):
        return None if draw.random() < 0.05 else min(5, max(1, usual + draw.choice([-1, 0, 0, 0, 1])))

    ratings = {item.name: {c: rating(usual) for c, usual in item.ratings.items()} for item in study.objects}
    return Panellist(name, comparisons=comparisons, ratings=ratings)


def panel_study(seed=0, objects=6, members=3):
    """`rated_study`, with members who mostly agree with its ratings. Their result is not applied."""
    study, draw = rated_study(seed, objects), random.Random(f"panel {seed}")
    study.panel = Panel([_member(name, study, draw) for name in _names(MEMBERS, members, "Member")])
    return study
