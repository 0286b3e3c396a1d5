"""Comparisons, methods and consistency in words."""

import math
from decimal import Decimal

from matrixapp.study.numbers.exact import Number, few_digits, rounded, shown
from matrixapp.study.schema import Comparison
from matrixapp.study.weighing.weights import CONSISTENT

DEGREES = {2: "a little", 3: "clearly", 5: "much", 7: "very much", 9: "vastly"}
"""The answers on offer besides "equally", by how many times as much the one matters."""
METHODS = {"geometric": "geometric mean", "eigenvector": "eigenvector"}
CANNOT_JUDGE = "I can’t judge"


def nearest_degree(times: Number) -> int:
    """1, or a key of DEGREES."""
    return min((1, *DEGREES), key=lambda degree: abs(math.log(times) - math.log(degree)))


def comparison_text(answer: Comparison) -> str:
    """Such as "Research matters much more than Teaching (5×)"."""
    if answer.times is None:
        return f"{answer.more} against {answer.less}: no judgement"
    if answer.times == 1:
        return f"{answer.more} and {answer.less} matter equally"
    degree = DEGREES.get(nearest_degree(answer.times), "barely")
    return f"{answer.more} matters {degree} more than {answer.less} ({few_digits(answer.times, 3)}×)"


def consistency_text(ratio: float | None) -> str:
    if ratio is None:
        return "No answer could contradict the others"
    verdict = "The answers fit together" if ratio <= CONSISTENT else "Some answers clash"
    places = 3 if round(ratio, 2) == CONSISTENT else 2  # so that one just over the bound looks it
    return f"{verdict} (consistency ratio {shown(rounded(Decimal(ratio), places))})"
