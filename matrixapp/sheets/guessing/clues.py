"""How strongly a header speaks for a role. 5 is the role's own word, and below 2 is a mere hint."""

from typing import NamedTuple

from matrixapp.sheets.languages.vocabulary import Meaning

FURTHER_WORD = 0.5  # what each word that says something else takes off, up to three of them
CLOSE = 0.2  # two headers that differ by less are as good as each other
WEAK = 2.0
HINT = 0.25  # the least for a header that has the right word at all
_LOOSELY_NAMED = ("required", "one-of", "excludes")
_MILD = {"total": 0.25, "upfront": 0.25, "likely": 0.0, "thing": 0.0, "filler": 0.0, "year": 0.0}
_HEAVY = {"running": 1.5, "rate": 2.5}


class Clue(NamedTuple):
    """Each field but the first lists concepts of the vocabulary."""

    strength: float
    needs: str
    unless: str = ""
    beside: str = ""  # these take nothing off


_GAINS = "npv benefit return sales merit"
_SPENDING = "cost outlay budget price"
_NO_AMOUNT = "other id counter date share growth"
_NO_SIZE = "share growth rival market count rate other"
_RANGE = "low high"

CLUES = {
    "cost": [
        Clue(5, "cost", f"{_GAINS} {_NO_AMOUNT} value", f"amount {_RANGE}"),
        Clue(4, "outlay", f"{_GAINS} {_NO_AMOUNT}", f"value amount {_RANGE}"),
        Clue(3.5, "cost value amount", f"{_GAINS} {_NO_AMOUNT}"),
        Clue(3.5, "budget", f"{_GAINS} {_NO_AMOUNT}", f"value amount {_RANGE}"),
        Clue(3, "price", f"{_GAINS} {_NO_AMOUNT}", _RANGE),
        Clue(1.75, "amount", f"{_GAINS} {_NO_AMOUNT} resource"),
        Clue(1.5, "effort", f"{_GAINS} {_NO_AMOUNT}", "resource"),
        Clue(1, "resource", f"{_GAINS} {_NO_AMOUNT}"),
        Clue(1, "size", f"{_GAINS} {_NO_AMOUNT}"),
    ],
    "value": [
        Clue(5, "value", f"{_SPENDING} {_NO_AMOUNT} effort", "npv benefit"),
        Clue(4.6, "npv", f"cost {_NO_AMOUNT}", "value"),
        Clue(4, "benefit", f"cost {_NO_AMOUNT}", "amount"),
        Clue(3.5, "return", f"cost {_NO_AMOUNT}", "amount"),
        Clue(3, "sales", f"cost {_NO_AMOUNT}", "amount"),
        Clue(2.75, "merit", f"{_SPENDING} {_NO_AMOUNT}"),
        Clue(1, "price", _NO_AMOUNT),
    ],
    "size": [Clue(4, "size", _NO_SIZE), Clue(4, "sales", _NO_SIZE, "own now")],
    "short_name": [Clue(4, "short_name", "rival group")],
    "group": [Clue(4, "group", "exclusive")],
    "area": [Clue(4, "area", "to", "now")],
    "to": [Clue(4, "to", "cost", "area moving")],
    "required": [Clue(4, "must", "no")],
    "never": [Clue(4, "never")],
    "needs": [Clue(4, "needs", "count", "id"), Clue(2, "must", "count", "id")],
    "enables": [Clue(4.5, "enables", "count", "id")],
    "excludes": [Clue(4, "excludes", "count", "id"), Clue(3.5, "exclusive", "count", "id")],
    "one-of": [Clue(4, "exclusive", "", "group id"), Clue(3, "excludes group", "", "id")],
    "variant_of": [Clue(4.5, "variant_of")],
    "variant": [Clue(4, "variant")],
    "relative share": [Clue(5, "relative share", "growth", "market rival index")],
    "share": [Clue(4, "share", "relative rival growth", "market own now")],
    "growth": [
        Clue(5, "market growth", "share", "index running rate"),
        Clue(4.5, "growth", "share", "index running rate"),
    ],
    "rival": [Clue(4, "rival", "relative growth count", "share sales market high")],
    "own": [Clue(4, "own", "relative rival growth", "share sales market")],
    "market-now": [Clue(4, "market now", "share growth before", "size sales value")],
    "market-before": [Clue(4, "market before", "share growth", "size sales value now")],
    "market": [Clue(3, "market", "share growth rival", "size sales value now")],
    "attractiveness": [Clue(4.5, "attractiveness", "", "market merit")],
    "strength": [Clue(4.5, "strength", "", "merit")],
    "profitability": [Clue(4.5, "profitability")],
}


def strength(role: str, said: Meaning) -> float:
    """0 if the header does not speak for the role at all."""
    # A word such as "van" is filler in one language, so it rules nothing out in a longer header.
    firm: set[str] = set()
    for term in said.terms:
        concepts = {sense.concept for sense in term}
        if "filler" not in concepts:
            firm |= concepts
    best = 0.0
    for clue in CLUES[role]:
        needed = frozenset(clue.needs.split())
        if needed <= said.concepts and firm.isdisjoint(set(clue.unless.split()) - needed):
            meant = needed | set(clue.beside.split())
            others = said.besides(meant | _MILD.keys() | _HEAVY.keys())
            doubt = sum(less for concept, less in (_MILD | _HEAVY).items() if concept in firm - meant)
            is_about_else = role in _LOOSELY_NAMED and said.has("loose") and others
            reduced = clue.strength - FURTHER_WORD * min(others, 3) - doubt
            best = max(best, 0 if is_about_else else reduced, HINT)
    return best
