"""Periods in words: what they are called, when something may start, and a pin."""

from collections.abc import Sequence

from matrixapp.study.errors import quoted
from matrixapp.study.numbers.exact import shown
from matrixapp.study.periods.pins import Pin, pin_of
from matrixapp.study.schema import Action, Limit, Move, Rule, Study
from matrixapp.study.wording.direction import isolated


def period_word(names: Sequence[str]) -> str:
    """They are years if all are named like 2027 or 2027/28."""

    def is_year(name: str) -> bool:
        first, _, second = name.replace("–", "/").replace("-", "/").partition("/")
        if not (len(first) == 4 and first.isdecimal()):
            return False
        return not second or second in (str(int(first) + 1), str(int(first) + 1)[2:])

    return "year" if all(map(is_year, names)) else "period"


def ordinal(number: int) -> str:
    ending = "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def during(study: Study, names: Sequence[str]) -> str:
    """For periods that follow each other: "in 2027", "in each year" or "in each year from 2027 to 2029"."""
    if len(names) == 1:
        return f"in {isolated(names[0])}"
    each = f"in each {period_word(study.period_names())}"
    if len(names) == len(study.periods):
        return each
    if len(names) == 2:
        return f"in each of {isolated(names[0])} and {isolated(names[1])}"
    return f"{each} from {isolated(names[0])} to {isolated(names[-1])}"


def window_words(item: Move | Action) -> str:
    """Such as "not before 2028"; nothing if any period will do."""
    first, last = item.earliest, item.latest
    if first is None:
        return "" if last is None else f"no later than {isolated(last)}"
    if last is None:
        return f"not before {isolated(first)}"
    return f"only in {isolated(first)}" if first == last else f"from {isolated(first)} to {isolated(last)}"


def pin_sentence(study: Study, pin: Pin) -> str:
    """Such as "Portal must be finished in 2028" or "Law must take “Hire” in 2027"."""
    name, when = isolated(pin.object or ""), f"in {isolated(pin.period)}"
    if pin.action is not None:
        action = isolated(quoted(pin.action))
        often = {1: "", 2: " twice"}.get(pin.times, f" {shown(pin.times)} times")
        deed = f"{action} must be taken" if pin.object is None else f"{name} must take {action}"
        return f"{deed}{often} {when}"
    is_list = study.kind == "selection"
    if pin.to is None:
        return f"{name} must {'be dropped' if is_list else 'leave the portfolio'} {when}"
    if not is_list:
        return f"{name} must reach {isolated(pin.to)} {when}"
    pot = f" for {isolated(pin.to)}" if len(study.areas) > 1 else ""
    return f"{name} must be finished{pot} {when}"


def quoted_name(entry: Limit | Rule) -> str:
    """A pin's name is never cut, since it ends with the period, and it may quote an action itself."""
    if isinstance(entry, Rule) or pin_of(entry) is None:
        return quoted(entry.name)
    return "“" + entry.name.replace("“", "‘").replace("”", "’") + "”"
