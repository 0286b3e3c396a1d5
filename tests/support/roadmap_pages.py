"""Small studies with periods, whose roadmaps can be worked out by hand."""

from decimal import Decimal

from tests.support.studies import study_of

YEARS = ["2027", "2028", "2029"]
_SHARED = {"format": 1, "currency": "€", "periods": [{"name": year} for year in YEARS]}


def _budget(amount, **more):
    return {"name": "Budget", "measure": "cost", "max": dict.fromkeys(YEARS, amount), **more}


def works(names=("Quay", "Shed", "Gate"), budget=100):
    """Each costs 100 and is worth more than the next, so a budget of 100 takes one a year, in order."""
    moves = [
        {"object": name, "to": "Chosen", "cost": 100, "value": len(names) - k} for k, name in enumerate(names)
    ]
    return study_of(
        _SHARED
        | {
            "name": "Works",
            "kind": "selection",
            "noun": {"one": "project", "many": "projects"},
            "areas": [{"name": "Chosen"}],
            "objects": [{"name": name} for name in names],
            "moves": moves,
            "limits": [_budget(budget)],
        }
    )


def _matrix(**parts):
    ranks = {"Dogs": 0, "Question marks": 3, "Cash cows": 6, "Stars": 8}
    return study_of(
        _SHARED
        | {
            "name": "Products",
            "noun": {"one": "product", "many": "products"},
            "matrix": {
                "x": {"name": "Share", "thresholds": [1]},
                "y": {"name": "Growth", "thresholds": [10]},
                "cells": [["Question marks", "Stars"], ["Dogs", "Cash cows"]],
            },
            "areas": [{"name": name, "value": rank} for name, rank in ranks.items()],
            "objects": [
                {"name": "Phones", "x": Decimal("0.5"), "y": 18, "drift": {"y": -3}},
                {"name": "Radios", "x": Decimal("1.5"), "y": 14, "drift": {"x": Decimal("-0.2"), "y": -3}},
            ],
        }
        | parts
    )


def products():
    """Phones takes two years to reach Stars, then drifts to Cash cows. Radios drifts from Stars to Dogs."""
    move = {"object": "Phones", "to": "Stars", "cost": 40, "later": [{"cost": 80}]}
    return _matrix(moves=[move], limits=[_budget(60, carry_over=True)])


def coached():
    """Phones needs a discount in 2027 and the shared campaign, which can start in 2028."""
    adds = {"x": Decimal("0.3")}
    return _matrix(
        actions=[
            {"name": "Discount", "adds": adds, "cost": 10, "objects": ["Phones"], "latest": "2027"},
            {"name": "Campaign", "adds": adds, "cost": 20, "shared": True, "earliest": "2028"},
        ],
        bonuses=[{"name": "Flagship", "if": [{"object": "Phones", "areas": ["Stars"]}], "value": 2}],
    )
