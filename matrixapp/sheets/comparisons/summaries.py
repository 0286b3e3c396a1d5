"""The rows and columns that people add to a table of judgements: sums, weights and remarks."""

from collections.abc import Sequence

from matrixapp.sheets.cells import Cell, Percent, text_of
from matrixapp.sheets.languages.vocabulary import meaning, words
from matrixapp.sheets.values.numbers import rough_number

_CONCEPTS = ("total", "subtotal", "amount", "mean", "weight", "source", "remark", "counter")
# The words of the method's textbooks, which the language files have no other use for.
_WORDS = """priority priorities vector eigenvector eigen eigenvalue geometric geomean gm root nth product
    weighted normalised normalized relative local global criteria criterion row column col rank ranking score
    result lambda λ λmax max consistency inconsistency ratio index random cr ci ri w pv n date"""
_OF_THE_METHOD = frozenset(_WORDS.split())
_SLACK = 0.006  # of each share, for its rounding


def is_total(name: str) -> bool:
    return name in ("Σ", "∑") or meaning(name).is_just("total", "subtotal")


def is_summary(name: str) -> bool:
    """Whether all of its words say so. "Total cost" and "Government priority" are criteria."""
    own = [word for word in words(name).split() if not word.isdecimal()]
    rest = " ".join(word for word in own if word not in _OF_THE_METHOD)
    is_numbered = len(own) == 1 and own != words(name).split()  # "Criterion 4" is one too
    return is_total(name) or (
        bool(own) and not is_numbered and (not rest or meaning(rest).is_just(*_CONCEPTS))
    )


def are_shares(cells: Sequence[Cell], wholes: Sequence[int] = (1, 100)) -> bool:
    """Whether they are weights, whatever they are called: decimals or percentages that make up a whole."""
    numbers = [number for cell in cells if (number := rough_number(cell)) is not None and number > 0]
    if len(numbers) < max(2, len(cells)):
        return False
    is_percent = all(isinstance(cell, Percent) or "%" in text_of(cell) for cell in cells)
    whole = 100 if is_percent else 1
    return whole in wholes and abs(sum(numbers) / whole - 1) <= _SLACK * min(len(numbers), 5)
