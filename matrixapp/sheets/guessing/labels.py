"""Rows that their label gives away: totals, means and the like, weights, and a budget."""

import re
from functools import cache
from itertools import product

from matrixapp.sheets.languages.vocabulary import languages, words
from matrixapp.sheets.table.headings import meaning_of_header

SUMS = ("total", "subtotal")
STATISTICS = ("mean", "statistic", "low", "high")
_BESIDE = frozenset({"filler", "value", "thing", "criterion", "relative"})
_OF_BUDGETS = _BESIDE | {"budget", "total", "high", "limit"}


def _says(label: str, *concepts: str) -> bool:
    """A number in it makes it a name, as "Max 2" is."""
    said = meaning_of_header(label)
    is_numbered = any(map(str.isdigit, label)) and said.has("low", "high", "statistic")
    return said.has(*concepts) and not said.besides(_BESIDE | set(concepts)) and not is_numbered


def is_total(label: str) -> bool:
    return _says(label, *SUMS)


def is_mean(label: str) -> bool:
    return _says(label, "mean")


def is_statistic(label: str) -> bool:
    return _says(label, *STATISTICS)


def is_summary(label: str) -> bool:
    return is_total(label) or is_mean(label)


def is_weights(label: str) -> bool:
    return _says(label, "weight")


def is_budget(label: str) -> bool:
    said = meaning_of_header(label)
    return said.is_just("limit") or (said.has("budget") and said.besides(_OF_BUDGETS) <= 1)


@cache
def hint_of_summary() -> re.Pattern[str]:
    """A quick first look at a name in lower case, since a long table has too many to look up."""
    terms = set()
    for language, concept in product(languages(), (*SUMS, "mean")):
        for term in language.terms[concept].split(","):
            terms |= {term.strip(" \n*=").lower(), words(term)}

    def holds_another(term: str) -> bool:
        return any(other != term and other in term for other in terms)

    shortest = [term for term in terms if not holds_another(term)]
    return re.compile("|".join(map(re.escape, sorted(shortest))))
