"""Comments on the pages that they are about."""

from typing import Any

from django import template
from django.urls import reverse

from matrixapp.models import Run
from matrixapp.services.comments.threads import Subject, Thread, open_threads, threads_of
from matrixapp.views.comments.showing import address_of, shown_threads

BESIDE_THE_PLAN = 8  # threads

register = template.Library()


def _open_threads(context: template.Context) -> list[Thread]:
    """Read once for all the tags of a page."""
    request = context["request"]
    if not hasattr(request, "open_threads"):
        request.open_threads = open_threads(context["scenario"])
    return list(request.open_threads)


def _plan_page(context: template.Context) -> str:
    """Whichever address drew this part of it."""
    scenario = context["scenario"]
    earlier = context.get("earlier")
    return reverse("run", args=[scenario.pk, earlier.pk]) if earlier else reverse("plan", args=[scenario.pk])


def _frame(context: template.Context) -> dict[str, Any]:
    return {name: context.get(name) for name in ("scenario", "noun", "csrf_token")}


@register.inclusion_tag("comments/count.html", takes_context=True)
def open_comments(context: template.Context) -> dict[str, Any]:
    return {"count": context["study"].comments.filter(settled=None).count()}


@register.inclusion_tag("comments/step_link.html", takes_context=True)
def step_comments(context: template.Context, run: Run, name: str, to: str | None) -> dict[str, Any]:
    """A link to what is said about one step of the run's plan, and about its object."""
    scenario = context["scenario"]
    step = Subject(scenario.pk, name, to)
    related = (each for each in _open_threads(context) if each.subject in (step, Subject(None, name)))
    return {
        "name": name,
        "count": sum(len(each.open) for each in related),
        "address": address_of(scenario, step, run=run.pk, next=_plan_page(context)),
    }


@register.inclusion_tag("comments/card.html", takes_context=True)
def plan_comments(context: template.Context, run: Run | None) -> dict[str, Any]:
    scenario, threads, here = context["scenario"], _open_threads(context), _plan_page(context)
    return _frame(context) | {
        "threads": shown_threads(threads[:BESIDE_THE_PLAN], scenario, context["user"], run, here),
        "more": max(0, len(threads) - BESIDE_THE_PLAN),
        "here": here,
        "invitation": "Comment on the plan",
        "address": address_of(scenario, Subject(scenario.pk), run=run and run.pk, next=here),
    }


@register.inclusion_tag("comments/card.html", takes_context=True)
def object_comments(context: template.Context, name: str) -> dict[str, Any]:
    scenario, here = context["scenario"], context["request"].path
    threads = [each for each in threads_of(scenario.study) if each.subject.object == name]
    return _frame(context) | {
        "threads": shown_threads(threads, scenario, context["user"], None, here),
        "here": here,
        "invitation": f"Comment on this {scenario.study.noun_one}",
        "address": address_of(scenario, Subject(None, name), next=here),
    }
