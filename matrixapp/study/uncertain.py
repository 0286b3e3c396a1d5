"""Amounts that are rough estimates: a range of low, likely and high, or a word that stands for one."""

import re
from collections.abc import Callable, Mapping
from decimal import Decimal

from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.numbers.exact import Number, editable, hundredth, in_range, shifted, shown
from matrixapp.study.numbers.numerals import typed_money
from matrixapp.study.schema import Amount, Study

LOW, LIKELY, HIGH = range(3)
HALF = Decimal("0.5")
_PLUS_MINUS = re.compile(r"±|\+/?[-−]")

Words = Mapping[str, Amount]
"""What each word of the study's scale stands for: a number or a range."""


def words_of(study: Study) -> dict[str, Amount]:
    return {word.name: word.amount for word in study.words}


def is_uncertain(study: Study) -> bool:
    """Whether any amount is a range or a word."""
    kinds: set[type] = {type(move.cost) for move in study.moves}
    uses = [move.uses for move in study.moves if move.uses]
    kinds |= {type(amount) for each in uses for amount in each.values()}
    kinds |= {type(amount) for each in study.default_costs for amount in (each.cost, each.cost_per_size)}
    kinds |= {type(amount) for action in study.actions for amount in action.amounts}
    kinds |= {type(amount) for each in study.phases() for amount in (each.cost, *each.uses.values())}
    kinds |= {type(bonus.cost) for bonus in study.bonuses}
    return bool(kinds & {list, str})


def corner(amount: Amount, which: int, words: Words) -> Number:
    """The low, likely or high end."""
    amount = words[amount] if isinstance(amount, str) else amount
    assert not isinstance(amount, str)  # a word never stands for a word
    return amount[which] if isinstance(amount, list) else amount


def weights_at(confidence: Number) -> list[Number]:
    """The shares of low, likely and high in the amount that holds with this credibility."""
    twice = times(2, confidence)
    return [0, total([2, -twice]), total([twice, -1])] if twice >= 1 else [total([1, -twice]), twice, 0]


def confidence_of(study: Study) -> Number:
    return HALF if study.confidence is None else study.confidence


def caution(confidence: Number) -> str:
    """What a confidence means, in a few words."""
    low, _, high = (shown(shifted(share, 2)) for share in weights_at(confidence))
    ends = {0: "Optimistic: the low amounts", HALF: "The likely amounts", 1: "Worst case: the high amounts"}
    between = (
        f"Cautious: {high}% of the way to high" if confidence > HALF else f"Hopeful: {low}% of the way to low"
    )
    return ends.get(confidence, between)


def amount_text(amount: Amount | None, figure: Callable[[Number], str] = editable) -> str:
    if isinstance(amount, list):
        return "/".join(map(figure, amount))
    if amount is None:
        return ""
    return amount if isinstance(amount, str) else figure(amount)


def parts_of(text: str) -> list[str]:
    """The numbers within a range as it is written, or else the text itself."""
    return [part.strip() for piece in _PLUS_MINUS.split(text) for part in piece.split("/")]


def order_fault(amount: list[Number]) -> str:
    if amount[LOW] <= amount[LIKELY] <= amount[HIGH]:
        return ""
    return f"{amount_text(amount, shown)} is out of order. Give low, likely and high, as in 30/40/70."


def word_fault(name: str) -> str:
    """Why a cell could not tell this word from something else."""
    if (
        re.search(r"[/±]|\+[-−]", name)
        or not re.match(r"[^\W\d_]", name)
        or name.casefold() == "x"
        or name != name.strip()
    ):
        return f"{quoted(name)} cannot be a word: begin with a letter, and use neither / nor ±, nor x alone."
    return ""


def _check_scale(text: str, parts: list[str], figures: list[Number], number: Callable[[str], Number]) -> None:
    """In 300/400/700k, the k may be meant for all three. In 800/900/1.2k it cannot be."""
    *bare, last = parts
    if not (scale := re.search(r"\D+$", last)) or not all(part[-1].isdigit() for part in bare):
        return
    spelt_out = [part + scale[0] for part in bare]
    try:
        meant = [*map(number, spelt_out), figures[HIGH]]
    except StudyError:
        return
    if meant != figures and not order_fault(meant):
        whole = "/".join([*spelt_out, last])
        raise StudyError(f"{quoted(text)} could mean two things. Write {whole}, or each figure in full.")


def typed_amount(text: str, words: Words, number: Callable[[str], Number] = typed_money) -> Amount:
    """A number, 30/40/70, 40 ±20%, 40 ±5, or one of the words. `number` reads each figure."""
    alike = [word for word in words if word.casefold() == text.casefold()]
    if alike:
        return text if text in alike else alike[0]
    parts = parts_of(text)
    spread = bool(_PLUS_MINUS.search(text))
    if not re.search(r"\d", text):
        known = f" The study's words are {', '.join(words)}." if words else ""
        wanted = "a number or a known word" if words else "a number"
        raise StudyError(f"{quoted(text)} is not {wanted}.{suggestion(text, words) or known}")
    if len(parts) == 1:
        return number(text)
    if len(parts) != (2 if spread else 3) or not all(parts):
        raise StudyError(
            f"{quoted(text)} is not a range. Write low, likely and high as 30/40/70, or 40 ±20%."
        )
    if spread:
        likely, margin = number(parts[0]), number(parts[1].replace("%", ""))
        if "%" in parts[1]:
            margin = hundredth(times(max(likely, -likely), margin))
        figures = [total([likely, times(margin, -1)]), likely, total([likely, margin])]
    else:
        figures = [number(part) for part in parts]
        _check_scale(text, parts, figures, number)
    if fault := order_fault(figures):
        raise StudyError(fault)
    if not all(map(in_range, figures)):
        raise StudyError(f"{quoted(text)} has too many digits.")
    return figures
