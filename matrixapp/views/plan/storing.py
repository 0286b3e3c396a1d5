"""Storing the numbers that are changed beside the plan: the limits' bounds and the confidence."""

from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpRequest

from matrixapp.models import Limit, Scenario
from matrixapp.services.history.authors import Spot, who_has_just
from matrixapp.services.limits import set_bounds, set_confidence
from matrixapp.services.locks import lock
from matrixapp.services.store.loading import load_choices
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number, plain, rounded, shown
from matrixapp.study.numbers.numerals import typed, typed_money, typed_share
from matrixapp.study.uncertain import caution, confidence_of


@dataclass(frozen=True)
class Typed:
    text: str
    fault: str = ""


TypedIn = dict[str, Typed]
"""What is in each changed field."""


def _typed_bounds(request: HttpRequest, scenario: Scenario) -> tuple[dict[int, dict[str, Number]], TypedIn]:
    """The changed bounds by their limit's key, and what was typed for them."""
    bounds: dict[int, dict[str, Number]] = {}
    typed_in = {}
    for number, measure, low, high in scenario.limits.values_list("pk", "measure", "min", "max"):
        sides = {"min": low, "max": high}
        read = typed if measure == "" else typed_money
        for side, stored in sides.items():
            field = f"{side}-{number}"
            # Only what was changed on this page is stored, so an old tab does not undo newer numbers.
            text, was = request.POST.get(field), request.POST.get(f"was-{field}", "")
            if text is None or text == was:
                continue
            try:
                if was and stored is not None and shown(stored) not in (was, text):
                    who = who_has_just(scenario.study_id, Spot(Limit, side, id=number))
                    raise StudyError(
                        f"{who} changed this to {shown(stored)}. Yours is not saved: press Enter to use it."
                    )
                if not text.strip():
                    raise StudyError("Type a number. To do without this limit, switch it off under Limits.")
                sides[side] = read(text)
                if None not in sides.values() and sides["min"] > sides["max"]:
                    raise StudyError("The least would be more than the most.")
                bounds.setdefault(number, {})[side] = sides[side]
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
