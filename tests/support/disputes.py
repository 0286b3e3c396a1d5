"""A study whose panel agrees, in which a test plants the disagreement."""

from decimal import Decimal

from msgspec.structs import replace

from matrixapp.study.matrix.criteria import apply_scores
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
    Object,
    Panel,
    Panellist,
    Study,
)

DEAN, RECTOR, FINANCE = "Dean of Research", "Vice-Rector for Education", "Head of Finance"
RATINGS = {"Law": (2, 3), "Medicine": (1, 2), "Music": (1, 1), "Physics": (5, 5)}
SIZES = {"Law": 9, "Medicine": 8, "Music": 2, "Physics": 5}


def campus(ratings=None, comparisons=None, **changed):
    """The budget takes Law and Medicine from Hold to Invest, and not Music. Physics is there already.

    Invest begins at a Strength of 3, which is the mean of Research and Teaching. `ratings` and
    `comparisons` are the Head of Finance's own. The result is not applied.
    """
    half = Decimal("0.5")
    strength = Axis("Strength", [3], criteria=[Criterion("Research", half), Criterion("Teaching", half)])
    usual = {
        name: {"Research": research, "Teaching": teaching} for name, (research, teaching) in RATINGS.items()
    }
    own = {name: given | (ratings or {}).get(name, {}) for name, given in usual.items()}
    members = [Panellist(name, ratings=usual) for name in (DEAN, RECTOR)]
    study = Study(
        format=FORMAT,
        name="Campus",
        matrix=Matrix(strength, Axis("Demand", [3]), [["Hold", "Invest"], ["Harvest", "Harvest"]]),
        areas=[Area("Invest", 3), Area("Hold", 1), Area("Harvest")],
        objects=[Object(name, y=4, size=SIZES[name], ratings=given) for name, given in usual.items()],
        default_costs=[DefaultCost("Hold", "Invest", 100)],
        limits=[Limit("Budget", "cost", max=200)],
        weight_by_size=True,
        panel=Panel([*members, Panellist(FINANCE, comparisons=comparisons or [], ratings=own)]),
    )
    apply_scores(study := replace(study, **changed))
    return study


def applied(study):
    return judged(study, Pool(study).agreed)


def law_is_there(**changed):
    """The Head of Finance rates Law's Research at 4, and so sees it in Invest today."""
    return applied(campus({"Law": {"Research": 4}}, **changed))


def over_budget(**changed):
    """The Head of Finance sees Law in Harvest, from where its move costs 150 in place of 100."""
    prices = [DefaultCost("Hold", "Invest", 100), DefaultCost("Harvest", "Invest", 150)]
    study = campus(**{"default_costs": prices, "currency": "€"} | changed)
    study.matrix.y.criteria = [Criterion("Applicants", 1)]
    for member in study.panel.members:
        member.ratings = {name: given | {"Applicants": 4} for name, given in member.ratings.items()}
    study.panel.members[2].ratings["Law"]["Applicants"] = 2
    return applied(study)


def library(*, music=False, **changed):
    """A shared action lifts Law and Medicine, but as the Head of Finance sees it, Medicine needs tutors too.

    With `music`, the plan has a step for Music as well, and they see that in Invest already.
    """
    actions = [
        Action("Library", Adds(ratings={"Research": 3}), 60, objects=["Law", "Medicine"], shared=True),
        Action("Tutors", Adds(ratings={"Teaching": 1}), 30, objects=["Medicine"]),
        *[Action("Concert hall", Adds(ratings={"Research": 4}), 50, objects=["Music"])] * music,
    ]
    study = campus({"Medicine": {"Teaching": 1}}, actions=actions, default_costs=[], **changed)
    study.panel.members[0].ratings = study.panel.members[0].ratings | {
        "Medicine": {"Research": 1, "Teaching": 3}
    }
    if music:
        study.panel.members[2].ratings["Music"] = {"Research": 3, "Teaching": 3}
    return applied(study)
