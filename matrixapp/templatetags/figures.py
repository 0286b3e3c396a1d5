"""Numbers as the pages show them."""

from django import template

from matrixapp.study import numbers, sentences, wording
from matrixapp.study.numbers import Number

register = template.Library()
register.filter("money", wording.money)
register.filter("share", wording.share)
register.filter("editable", numbers.editable)


@register.filter
def shown(number: Number | str | None) -> str:
    """A missing template variable arrives as an empty string."""
    return "" if number is None or isinstance(number, str) else numbers.shown(number)


@register.filter
def signed(number: Number) -> str:
    return ("+" if number > 0 else "") + numbers.shown(number)


@register.filter
def place(area: str | None) -> str:
    return wording.OUTSIDE if area is None else area


@register.filter
def listed(names: list[str]) -> str:
    return sentences.listing(names, "and")
