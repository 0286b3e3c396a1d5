"""Numbers as the pages show them."""

from decimal import Decimal

from django import template

from matrixapp.questions.base import Plan
from matrixapp.study import months, numbers, sentences, thirds, uncertain, wording
from matrixapp.study.answer import Answer
from matrixapp.study.errors import quoted
from matrixapp.study.numbers import Number
from matrixapp.study.styles import styled

register = template.Library()
register.filter("money", wording.money)
register.filter("share", wording.share)
register.filter("signed", wording.signed)
register.filter("place", wording.place)
register.filter("amount", uncertain.amount_text)
register.filter("caution", uncertain.caution)
register.filter("brief", numbers.brief)
register.filter("weight", thirds.shown_weight)
register.filter("per_cent", months.per_cent)
register.filter("plain", numbers.plain)
register.filter("editable", numbers.editable)


@register.filter
def shown(number: Number | str | None) -> str:
    """A missing template variable arrives as an empty string."""
    return "" if number is None or isinstance(number, str) else numbers.shown(number)


@register.filter
def listed(names: list[str]) -> str:
    return sentences.listing(names, "and")


@register.filter
def quoted_list(names: list[str]) -> str:
    return listed([quoted(name) for name in names])


@register.simple_tag
def against(plan: Plan, usual: Answer, currency: str) -> str:
    return wording.against(plan.value, plan.cost, usual, currency)


@register.filter
def score(number: Number | None) -> str:
    """An efficiency to four places, which only 1 itself rounds to."""
    if number is None:
        return "no limit"
    return styled("0.9999" if 0.9999 < number < 1 else f"{number:,.4f}")


@register.filter
def about(number: float) -> str:
    """To four significant digits, but to no less than a whole number."""
    return styled(f"{number:,.0f}") if abs(number) >= 1000 else numbers.shown(Decimal(f"{number:.4g}"))


@register.filter
def percent(change: float | None) -> str:
    return styled(f"{change:+,.1f}%").replace("-", "−") if change and abs(change) >= 0.05 else ""


@register.filter
def decimals(number: float, places: int) -> str:
    return styled(f"{number:,.{places}f}")
