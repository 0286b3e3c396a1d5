"""Numbers as the pages show them."""

from decimal import Decimal

from django import template
from django.utils.html import format_html

from matrixapp.questions.base import Plan
from matrixapp.study import uncertain
from matrixapp.study.answer import Answer
from matrixapp.study.errors import quoted
from matrixapp.study.numbers import exact, money, thirds
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.styles import styled
from matrixapp.study.schema import Study
from matrixapp.study.selection import months
from matrixapp.study.wording import listing, results

register = template.Library()
register.filter("money", money.money)
register.filter("share", results.share)
register.filter("signed", results.signed)
register.filter("place", results.place)
register.filter("with_commas", listing.with_commas)
register.filter("caution", uncertain.caution)
register.filter("brief", exact.brief)
register.filter("weight", thirds.shown_weight)
register.filter("per_cent", months.per_cent)
register.filter("plain", exact.plain)
register.filter("editable", exact.editable)


@register.filter
def shown(number: Number | str | None) -> str:
    """A missing template variable arrives as an empty string."""
    return "" if number is None or isinstance(number, str) else exact.shown(number)


def with_exact(rounded: str, whole: str) -> str:
    return (
        whole
        if rounded == whole
        else format_html('<span class="rounded" title="{}">{}</span>', whole, rounded)
    )


@register.filter
def few_digits(number: Number | str | None, digits: int = 4) -> str:
    """As `shown`, but rounded, with the exact number on hover."""
    if number is None or isinstance(number, str):
        return ""
    return with_exact(exact.few_digits(number, digits), exact.shown(number))


@register.filter
def shortened(number: Number, is_wanted: bool) -> str:
    """Such as 1.688 bn, or else as `few_digits`."""
    return with_exact(money.short(number, 4), exact.shown(number)) if is_wanted else few_digits(number)


@register.filter
def in_short(number: Number) -> str:
    """For a narrow column: 1.69 bn."""
    return money.short(number)


@register.filter
def listed(names: list[str]) -> str:
    return listing.names_of(names, "and")


@register.filter
def quoted_list(names: list[str]) -> str:
    return listed([quoted(name) for name in names])


@register.simple_tag
def against(plan: Plan, usual: Answer, study: Study) -> str:
    return results.against(plan.value, plan.cost, usual, study)


@register.filter
def score(number: Number | None) -> str:
    """An efficiency to four places, which only 1 itself rounds to."""
    if number is None:
        return "no limit"
    return styled("0.9999" if 0.9999 < number < 1 else f"{number:,.4f}")


@register.filter
def about(number: float) -> str:
    """To four significant digits, but to no less than a whole number."""
    return styled(f"{number:,.0f}") if abs(number) >= 1000 else exact.shown(Decimal(f"{number:.4g}"))


@register.filter
def percent(change: float | None) -> str:
    return styled(f"{change:+,.1f}%").replace("-", "−") if change and abs(change) >= 0.05 else ""


@register.filter
def decimals(number: float, places: int) -> str:
    return styled(f"{number:,.{places}f}")


@register.filter
def tidy_money(amount: Number, currency: str) -> str:
    """Money to the cent, or to four digits if it is small, with the exact amount on hover."""
    near = exact.rounded(amount, 2) if exact.magnitude(amount) >= 10 else exact.significant(amount, 4)
    return with_exact(money.money(near, currency), money.money(amount, currency))
