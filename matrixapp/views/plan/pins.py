"""Pinning a step of a roadmap to a period, and planning the rest around it."""

import json
from typing import NamedTuple

import msgspec
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from matrixapp.services import limits
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.periods.pins import Pin, pins_in
from matrixapp.study.schema import Study
from matrixapp.views.middleware import refusal
from matrixapp.views.plan.runs import launch
from matrixapp.views.workspace import open_scenario, user_of

MOST_TIMES = 10**9


class PinRow(NamedTuple):
    name: str  # of its limit
    token: str
    is_in_conflict: bool


def token_of(pin: Pin) -> str:
    """One value for a form's field, in which any name survives the journey."""
    return json.dumps(pin, separators=(",", ":"))


def _pin_from(token: str) -> Pin:
    try:
        pin = msgspec.json.decode(token, type=Pin)
    except msgspec.DecodeError:
        pin = None
    if pin is None or pin.times > MOST_TIMES:
        raise StudyError("That is no step of a roadmap. Load the page again.")
    return pin


def pin_rows(study: Study, conflict: list[str] | None) -> list[PinRow]:
    """Those that leave no plan come first."""
    rows = [PinRow(name, token_of(pin), name in (conflict or ())) for name, pin in pins_in(study).items()]
    return sorted(rows, key=lambda row: not row.is_in_conflict)


@require_POST
def pin_step(request: HttpRequest, key: int) -> HttpResponse:
    """Set the `pin`, or take away the one named as `unpin`. Then solve, and show that step."""
    scenario = open_scenario(request, key)
    is_unpinning = "unpin" in request.POST
    try:
        pin = _pin_from(request.POST.get("unpin" if is_unpinning else "pin", ""))
        change = limits.unpin_step if is_unpinning else limits.pin_step
        change(scenario=scenario, pin=pin)
    except StudyError as error:
        return refusal(request, str(error), 400)
    scenario = open_scenario(request, key)
    try:
        run = start_run(scenario=scenario, author=user_of(request))
    except TooLargeError as error:
        messages.error(request, str(error))
        return redirect("plan", key)
    kept = {name: text for name in ("q", "page") if (text := request.POST.get(name))}
    return launch(run, reverse("plan", args=[key], query=kept | {"at": token_of(pin)}))
