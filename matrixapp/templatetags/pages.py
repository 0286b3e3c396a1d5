"""Small pieces of markup that several pages use."""

import re
from datetime import datetime

from django import template
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import mark_safe

from matrixapp.models import Scenario
from matrixapp.study.wording import actions, direction, results
from matrixapp.views.explore.repairs import listed_repairs

register = template.Library()
register.simple_tag(listed_repairs)
register.filter("isolated", direction.isolated)
register.filter("arrow", direction.arrow)
register.filter(actions.deed_parts)


@register.filter
def breakable(text: str) -> str:
    """A name without spaces may break after an underscore, as it does in charts."""
    return format_html_join(mark_safe("<wbr>"), "{}", ((part,) for part in re.split("(?<=_)", text)))


@register.simple_tag(takes_context=True)
def move_text(context: template.Context, origin: str | None, to: str | None) -> str:
    return results.move_text(origin, to, context["study"].kind)


@register.simple_tag
def when(moment: datetime) -> str:
    """A time in UTC, which static/site/page.js turns into the reader's own."""
    stamp = moment.isoformat(timespec="seconds")  # HTML allows no microseconds
    return format_html('<time datetime="{}">{}</time>', stamp, f"{moment:%d %b %Y, %H:%M} UTC")


@register.simple_tag(takes_context=True)
def page_link(context: template.Context, name: str, number: int, label: str) -> str:
    query = context["request"].GET.copy()
    query[name or "page"] = number
    return format_html('<a href="?{}">{}</a>', query.urlencode(), label)


@register.simple_tag(takes_context=True)
def why_link(context: template.Context, scenario: Scenario, name: str, area: str | None) -> str:
    query = {"object": name, "area": area or ""}
    if earlier := context.get("earlier"):
        query["run"] = earlier.pk
    return reverse("why", args=[scenario.pk], query=query)


@register.inclusion_tag("objects/draft_input.html", takes_context=True)
def draft_input(
    context: template.Context, kind: str, key: str, value: str, label: str, **options: object
) -> dict:
    """A text box of the matrix editor, with its fault."""
    name = f"{kind}-{key}"
    return {
        "name": name,
        "value": value,
        "label": label,
        "fault": context["field_faults"].get(name),
        "fixed": kind != "area-rank" and not context["may_edit"],
        **options,
    }
