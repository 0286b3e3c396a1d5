"""Three projects over three years, small enough to work out by hand."""

from matrixapp.study.format.files import read_study, to_json

YEARS = ["2027", "2028", "2029"]


def three_years(budgets=(60, 60, 60), *, must_haves=(), costs=(60, 40), **limit):
    """With these budgets the best plan starts Shop in 2027 and Portal in 2028, and is worth 18 + 10."""
    first, second = costs
    content = {
        "format": 1,
        "name": "Three years",
        "kind": "selection",
        "noun": {"one": "project", "many": "projects"},
        "currency": "€",
        "areas": [{"name": "Chosen"}],
        "objects": [{"name": name, "required": name in must_haves} for name in ("Portal", "Shop", "Audit")],
        "moves": [
            {"object": "Portal", "to": "Chosen", "cost": first, "later": [{"cost": second}], "value": 10},
            {"object": "Shop", "to": "Chosen", "cost": 50, "value": 6},
            {"object": "Audit", "to": "Chosen", "cost": 30, "value": 2, "earliest": "2028"},
        ],
        "limits": [
            {"name": "Budget", "measure": "cost", "max": dict(zip(YEARS, budgets, strict=True)), **limit}
        ],
        "periods": [{"name": name} for name in YEARS],
    }
    return read_study(to_json(content))
