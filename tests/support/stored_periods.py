"""Studies that use every key of periods, to be stored and edited."""

from decimal import Decimal

from matrixapp.study.format.validate import validate
from matrixapp.study.schema import (
    Action,
    Adds,
    Area,
    Axis,
    Condition,
    Criterion,
    Limit,
    Matrix,
    Move,
    Noun,
    Object,
    Period,
    Phase,
    Resource,
    Rule,
    Step,
    Study,
    Word,
)

YEARS = ["2027", "2028", "2029"]


def faculties():
    x = Axis("Strength", [3], criteria=[Criterion("Research", 1)])
    study = Study(
        format=1,
        name="Faculties",
        currency="€",
        matrix=Matrix(x, Axis("Demand", [3]), [["Build", "Invest"], ["Exit", "Hold"]]),
        areas=[Area("Invest", 4), Area("Build", 2), Area("Hold", 3), Area("Exit", 1)],
        objects=[
            Object("Law", 2, 4, ratings={"Research": 2}, drift=Adds(0, Decimal("-0.5"), {"Research": 1})),
            Object("Arts", 1, 1, ratings={"Research": 1}, drift=Adds(ratings={"Research": Decimal("0.25")})),
            Object("Music", 4, 1, ratings={"Research": 4}),
        ],
        words=[Word("high", [30, 40, 70])],
        resources=[Resource("Staff")],
        moves=[
            Move("Law", "Invest", 50, later=[Phase(), Phase("high", {"Staff": [1, 2, 4]})], latest="2027"),
            Move("Arts", "Hold", 20, uses={"Staff": 1}, later=[Phase(5)], earliest="2028", latest="2028"),
            Move("Music", "Invest", 30),
        ],
        actions=[
            Action("Hire", Adds(ratings={"Research": 1}), 10, times=2, earliest="2028"),
            Action("Campaign", Adds(y=1), 15, shared=True, latest="2028"),
        ],
        limits=[
            Limit("Budget", "cost", max=dict(zip(YEARS, (60, 40, 40), strict=True)), carry_over=True),
            Limit("People", "Staff", min={"2028": 1}, max=9),
        ],
        rules=[Rule("Order", Condition("Music", ["Invest"]), Condition("Arts", ["Hold"]), before=True)],
        periods=[Period("2027"), Period("2028", Decimal("0.95")), Period("2029", Decimal("0.9"))],
        accepted=[
            Step("Law", "Invest", period="2027"),
            Step("Music", None, period="2029"),
            Step("Arts", action="Hire", times=2, period="2028"),
            Step(None, action="Campaign", times=1, period="2028"),
        ],
    )
    validate(study)
    return study


def projects():
    """Without periods."""
    return Study(
        format=1,
        name="Projects",
        kind="selection",
        noun=Noun("project", "projects"),
        currency="€",
        areas=[Area("Chosen")],
        objects=[Object("Portal"), Object("Platform"), Object("Shop")],
        resources=[Resource("Staff")],
        moves=[
            Move("Portal", "Chosen", 40, 9, {"Staff": 2}),
            Move("Platform", "Chosen", 30, 2),
            Move("Shop", "Chosen", 35, 3),
        ],
        limits=[Limit("Budget", "cost", max=100), Limit("People", "Staff", max=5)],
        rules=[
            Rule("Portal needs Platform", Condition("Portal", ["Chosen"]), Condition("Platform", ["Chosen"]))
        ],
    )
