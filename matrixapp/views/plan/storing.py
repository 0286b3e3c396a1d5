"""Storing the numbers that are changed beside the plan: the limits' bounds and the confidence."""

from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import quote

from django.contrib import messages
from django.http import HttpRequest
from msgspec.structs import replace

from matrixapp.models import Limit, LimitBound, Scenario
from matrixapp.services.history.authors import Spot, who_has_just
from matrixapp.services.limits import crossed_span, set_bounds, set_confidence
from matrixapp.services.locks import lock
from matrixapp.services.store.loading import load_choices, load_limits
from matrixapp.services.store.names import Names
from matrixapp.study import schema
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number, plain, rounded, shown
from matrixapp.study.numbers.numerals import typed, typed_money, typed_share
from matrixapp.study.periods.spans import SIDES, bound_in
from matrixapp.study.uncertain import caution, confidence_of


@dataclass(frozen=True)
class Typed:
    text: str
    fault: str = ""


TypedIn = dict[str, Typed]
"""What is in each changed field."""


def field_name(key: int | None, side: str, period: str | None) -> str:
    return f"{side}-{key}" if period is None else f"{side}-{key}:{quote(period)}"


def _stored_bounds(limit: schema.Limit) -> Iterator[tuple[str, str | None, Number | None]]:
    """Each number that the page may have a box for, with its side and its period."""
    for side in SIDES:
        bound = getattr(limit, side)
        if isinstance(bound, dict):
            yield from ((side, period, amount) for period, amount in bound.items())
        else:
            yield side, None, bound


def _clash(scenario: Scenario, key: int, side: str, period: str | None, stored: Number) -> StudyError:
    spot = Spot(Limit, side, id=key) if period is None else Spot(LimitBound, side, limit=key)
    who = who_has_just(scenario.study_id, spot)
    return StudyError(f"{who} changed this to {shown(stored)}. Yours is not saved: press Enter to use it.")


def _with_typed(
    study: schema.Study, limit: schema.Limit, side: str, period: str | None, text: str
) -> schema.Limit:
    if not text.strip():
        raise StudyError("Type a number. To do without this limit, switch it off under Limits.")
    amount = (typed_money if limit.measure in schema.MEASURES else typed)(text)
    limit = replace(limit, **{side: amount if period is None else getattr(limit, side) | {period: amount}})
    if crossed_span(study, limit):
        raise StudyError("The least would be more than the most.")
    return limit


def _typed_bounds(request: HttpRequest, scenario: Scenario) -> tuple[dict[int, dict[str, Number]], TypedIn]:
    """The changed bounds by their limit's key, and what was typed for them."""
    bounds: dict[int, dict[str, Number]] = {}
    typed_in = {}
    names = Names(scenario.study)
    outline = load_choices(scenario, names, ranks_only=True)
    for key, limit in load_limits(scenario, names).items():
        changed = limit
        for side, period, stored in _stored_bounds(limit):
            field = field_name(key, side, period)
            # Only what was changed on this page is stored, so an old tab does not undo newer numbers.
            text, was = request.POST.get(field), request.POST.get(f"was-{field}", "")
            if text is None or text == was:
                continue
            try:
                if was and stored is not None and shown(stored) not in (was, text):
                    raise _clash(scenario, key, side, period, stored)
                changed = _with_typed(outline, changed, side, period, text)
                amount = bound_in(changed, side, period) or 0
                bounds.setdefault(key, {})[side if period is None else f"{side}:{period}"] = amount
                typed_in[field] = Typed(text)
            except StudyError as error:
                typed_in[field] = Typed(text, str(error))
    return bounds, typed_in


def _confidence_clash(request: HttpRequest, scenario: Scenario, level: str) -> str:
    scenario.refresh_from_db(fields=["confidence"])
    now = confidence_of(load_choices(scenario, ranks_only=True))
    if plain(now) in (level, request.POST.get("was-confidence", plain(now))):
        return ""
    who = who_has_just(scenario.study_id, Spot(Scenario, "confidence", id=scenario.pk))
    return f"{who} changed this to: {caution(now)}. Yours is not saved."


def store_typed(request: HttpRequest, scenario: Scenario) -> TypedIn:
    """All of them or none. Returns nothing once they are stored, and else what was typed."""
    level = request.POST.get("confidence")
    level = None if level == request.POST.get("was-confidence") else level
    with lock(scenario.study_id):
        bounds, typed_in = _typed_bounds(request, scenario)
        if level is not None:
            typed_in["confidence"] = Typed(level, _confidence_clash(request, scenario, level))
        if any(each.fault for each in typed_in.values()):
            return typed_in
        if bounds:
            set_bounds(scenario=scenario, bounds=bounds)
        try:
            if level is not None:
                set_confidence(scenario=scenario, confidence=rounded(typed_share(level)))
        except StudyError as error:
            messages.error(request, str(error))
    return {}
