"""A small list of projects, with a must-have, a rule and a budget."""

import re

from tests.support.studies import study_of

MATRIX_WORDS = re.compile(
    r"\b(areas?|mov(e[sd]?|ing)|ranks?|outside(?! its)|portfolio|withdraw\w*)\b", re.IGNORECASE
)
"""What a list of projects never says."""
OFFERS = {"Portal": (300, 9), "Platform": (500, 4), "Audit": (400, 2), "Archive": (200, 3)}


def project_list(*, pots=("Chosen",), must_haves=("Audit",), budget=1200, **changed):
    data = {
        "format": 1,
        "name": "Projects",
        "kind": "selection",
        "noun": {"one": "project", "many": "projects"},
        "currency": "€",
        "areas": [{"name": pot} for pot in pots],
        "objects": [{"name": name, "group": "IT", "required": name in must_haves} for name in OFFERS],
        "moves": [
            {"object": name, "to": pot, "cost": cost, "value": value, "uses": {"Staff": 2}}
            for name, (cost, value) in OFFERS.items()
            for pot in pots
        ],
        "resources": [{"name": "Staff", "unit": "days"}],
        "limits": [{"name": "Budget", "measure": "cost", "max": budget}],
        "rules": [
            {
                "name": "Portal needs Platform",
                "if": {"object": "Portal", "areas": list(pots)},
                "then": {"object": "Platform", "areas": list(pots)},
            }
        ],
    }
    return study_of(data | changed)
