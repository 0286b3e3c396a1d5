"""Results in the words that the pages and the command line share."""

import math
from collections.abc import Collection, Mapping
from datetime import date
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from matrixapp.study.answer import Answer, LimitUse
from matrixapp.study.format.sizes import clipped
from matrixapp.study.numbers.exact import EXACT, Number, shown, unscaled
from matrixapp.study.numbers.money import money
from matrixapp.study.numbers.styles import styled
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import arrow, isolated
from solver.clock import SHORT_SECONDS
from solver.result import Proof, Result, Status

OUTSIDE, NOT_CHOSEN = "Outside", "Not chosen"
_COVERS = "The proof covers every possible plan"
GROUNDS = {
    Proof.EXACT: f"{_COVERS}, and rounding cannot have affected it",
    Proof.CONFIRMED: f"{_COVERS}. It uses rounded figures, so it was made twice, in separate ways that agree",
    Proof.SOLVER: f"{_COVERS}. It uses rounded figures, but the rounding is too slight to matter here",
}
UNCHECKED = "The proof comes from an earlier release, which did not check it for rounding errors"


class Worth(NamedTuple):
    """The words for what a plan adds up to."""

    noun: str
    verb: str
    past: str


def worth_words(kind: str) -> Worth:
    if kind == "selection":
        return Worth("value", "is worth", "was worth")
    return Worth("score", "scores", "scored")


def place(area: str | None, kind: str = "matrix") -> str:
    """What a study of that `kind` calls an area, or being in none."""
    if area is not None:
        return area
    return NOT_CHOSEN if kind == "selection" else OUTSIDE


@lru_cache(maxsize=1024)  # a large plan has few kinds of move
def move_text(origin: str | None, to: str | None, kind: str = "matrix") -> str:
    """Such as "Harvest → Invest" or "Stays in Invest". A list of projects names only where one ends."""
    if kind == "selection" and origin is None:
        return isolated(place(to, kind))
    if origin == to:
        return "Stays outside" if to is None else f"Stays in {isolated(to)}"
    return arrow(place(origin, kind), place(to, kind))


def long_date(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def signed(number: Number) -> str:
    return ("+" if number > 0 else "") + shown(number)


def counted(number: int, one: str, many: str = "") -> str:
    return f"{shown(number)} {one if number == 1 else many or one + 's'}"


def all_counted(counts: Mapping[str, int]) -> str:
    """Such as "7 weights and 1 rating". What there is none of is left out."""
    return " and ".join(counted(count, word) for word, count in counts.items() if count)


def with_aside(text: str, aside: str | None) -> str:
    return f"{text} ({aside})" if aside else text


def unused_name(wanted: str, taken: Collection[str]) -> str:
    """It keeps to the limit on names, however long the `wanted` one is."""
    name, number = clipped(wanted, ""), 1
    while name in taken:
        number += 1
        name = clipped(wanted, f" ({number})")
    return name


def share(value: Number, ideal: Number) -> str:
    """A whole percentage of the ideal, or nothing where that has no meaning. Only the ideal is 100%."""
    if ideal <= 0 or value < 0:
        return ""
    percent = int(Fraction(value) * 100 / Fraction(ideal) + Fraction(1, 2))
    return f"{min(percent, 99) if value < ideal else percent}%"


def distance(value: Number, bound: Number) -> str:
    """How far a value may be from the best, never understated."""
    if not bound:
        return shown(-value)
    percent = 100 * (Fraction(bound) - Fraction(value)) / abs(Fraction(bound))
    steps = 1000 if percent < 1 else 10  # to each per cent
    return styled(f"{math.ceil(percent * steps) / steps:g}%")


def verdict(answer: Answer) -> str:
    lack = f". Going further takes more memory, which a search of over {SHORT_SECONDS} seconds may use"
    return _standing(answer) + lack if answer.short_of_memory is True else _standing(answer)


def grounds(answer: Answer) -> str:
    """What the proof rests on, if there is one."""
    if answer.status not in (Status.OPTIMAL, Status.INFEASIBLE):
        return ""
    return GROUNDS[answer.proof] if answer.proof else UNCHECKED


def _standing(answer: Answer) -> str:
    if answer.status is Status.OPTIMAL:
        return "Proven best, and the cheapest such plan" if answer.cheapest else "Proven best"
    if answer.status is Status.INFEASIBLE:
        return "No plan keeps every limit and rule"
    if answer.value is None or answer.bound is None:
        return "GUSEK found no plan" if answer.method == "gusek" else "Stopped before a plan was found"
    if answer.method == "gusek":
        return "Checked: keeps every limit. Not proven best"
    if answer.method == "chosen":
        return "Your choice. It keeps every limit, but is not proven best"
    return f"Within {distance(answer.value, answer.bound)} of the best possible, not yet proven"


def progress_words(result: Result, places: int) -> str:
    """How a search stands. `places` are the decimal places of its values."""
    if result.status is Status.INFEASIBLE:
        return "There is no plan; finding out why"
    if result.value is None or result.bound is None:
        return "Looking for a first plan"
    value, bound = unscaled(result.value, places), unscaled(result.bound, places)
    if value == bound:
        return f"{shown(value)} is proven best; lowering the cost"
    return f"Best so far {shown(value)}, within {distance(value, bound)} of the best possible"


def allowance(use: LimitUse) -> str:
    sides = {"at least": use.min, "at most": use.max}
    return ", ".join(f"{words} {shown(bound)}" for words, bound in sides.items() if bound is not None)


def _more_or_less(change: Number, size: str) -> str:
    if not change:
        return "the same"
    return f"{size} more" if change > 0 else f"{size} less"


def against(value: Number, cost: Number, usual: Answer, study: Study) -> str:
    """Such as "scores 4 less and costs the same"."""
    gain, extra = EXACT.subtract(value, usual.value or 0), EXACT.subtract(cost, usual.cost or 0)
    scores = _more_or_less(gain, shown(gain.copy_abs()))
    costs = _more_or_less(extra, money(extra.copy_abs(), study.currency))
    return f"{worth_words(study.kind).verb} {scores} and costs {costs}"
