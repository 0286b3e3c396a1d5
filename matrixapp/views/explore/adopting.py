"""Acting on an answer in one click: making a repair, pinning a move, or taking another plan."""

from collections.abc import Callable
from decimal import Decimal
from typing import Literal

import msgspec
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from matrixapp.models import Run, Scenario
from matrixapp.questions.alternatives import Alternatives
from matrixapp.questions.catalogue import read_question
from matrixapp.questions.loosening import Side
from matrixapp.questions.sooner import WhyNotSooner, pin_at
from matrixapp.questions.sooner_wording import undertaking_of
from matrixapp.questions.why import WhatIf
from matrixapp.services import limits
from matrixapp.services.accounts.access import Right, require
from matrixapp.services.locks import lock
from matrixapp.services.must_haves import waive
from matrixapp.services.runs.inquiries import find_inquiry, read_inquiry
from matrixapp.services.runs.lifecycle import check_current, record_chosen_plan, start_run
from matrixapp.services.runs.unpacked import UnpackedRun, unpack_run
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import in_range, tidy
from matrixapp.study.periods.pins import period_number
from matrixapp.study.wording.listing import names_of
from matrixapp.views.explore.frame import named
from matrixapp.views.plan.runs import launch, numbered_run
from matrixapp.views.workspace import open_scenario, user_of

Amount = Decimal | None
_change = msgspec.json.Decoder(
    tuple[str | list[str], Side | Literal["must-have"], Amount | dict[str, Amount]]
)


def _act(
    request: HttpRequest,
    key: int,
    number: int,
    action: Callable[[Scenario, Run], object],
    *,
    solve: bool = True,
) -> HttpResponse:
    """An answer holds only for the study that it was about, so it is refused once that has changed."""
    try:
        with lock(open_scenario(request, key).study_id):
            scenario = open_scenario(request, key)  # again, as it is now that nobody else can change it
            run = numbered_run(scenario, number)
            check_current(run, scenario)
            action(scenario, run)
    except StudyError as error:
        messages.error(request, f"Nothing was changed. {error}")
        return redirect("plan", key)
    return launch(start_run(scenario=scenario, author=user_of(request))) if solve else redirect("plan", key)


def _waive(request: HttpRequest, scenario: Scenario, names: list[str]) -> None:
    require(scenario, Right.EDIT)  # a must-have is the study's data, not a choice of the scenario
    waive(study=scenario.study, names=names)
    now = "is no longer a must-have" if len(names) == 1 else "are no longer must-haves"
    messages.success(request, f"{names_of(names, 'and')} {now}, in any scenario. History can undo this.")


def _set(scenario: Scenario, name: str, side: Side, amount: Amount | dict[str, Amount]) -> None:
    if amount == {}:
        raise StudyError("That change names no period.")
    numbers = amount.items() if isinstance(amount, dict) else [(None, amount)]
    for period, number in numbers:
        usable = tidy(number) if number is not None and in_range(number) else None
        limits.adjust(scenario=scenario, name=name, side=side, amount=usable, period=period)


@require_POST
def adjust(request: HttpRequest, key: int, number: int) -> HttpResponse:
    """`change` is [name, side, amount], [name, side, {period: amount}] or [names, "must-have", null].

    It is JSON, which carries any name through a form unaltered.
    """

    def action(scenario: Scenario, _: Run) -> None:
        try:
            name, side, amount = _change.decode(request.POST.get("change", ""))
        except msgspec.DecodeError as error:
            raise StudyError(f"That is not a change of a limit: {error}.") from None
        if side == "must-have":
            _waive(request, scenario, [name] if isinstance(name, str) else name)
        elif isinstance(name, str):
            _set(scenario, name, side, amount)
        else:
            raise StudyError("Limits are changed one at a time.")

    return _act(request, key, number, action)


def _pin_start(
    request: HttpRequest, scenario: Scenario, unpacked: UnpackedRun, question: WhyNotSooner
) -> None:
    study, played = unpacked.content, unpacked.played
    question.check(unpacked.options)
    if played is None:
        raise StudyError("There is no plan whose step could be pinned.")
    task, period = question.task(played), named(request.POST.get("start", ""), study.period_names())
    if (start := period_number(study, period)) >= task.start:
        raise StudyError(f"{quoted(period)} is no sooner than the plan has it.")
    limits.pin_step(scenario=scenario, pin=pin_at(played, task, start))
    what = undertaking_of(task).words(study)
    messages.success(request, f"Pinned {what} to start in {period}. Switch it off under Limits to undo this.")


@require_POST
def pin(request: HttpRequest, key: int, number: int) -> HttpResponse:
    def action(scenario: Scenario, run: Run) -> None:
        question, unpacked = read_question(request.POST.get("question", "")), unpack_run(run)
        if isinstance(question, WhyNotSooner):
            _pin_start(request, scenario, unpacked, question)
            return
        if not isinstance(question, WhatIf):
            raise StudyError("Only a move can be pinned.")
        question.check(unpacked.options)
        limit = question.pinned(unpacked.content)
        limits.save_limit(scenario=scenario, key=None, limit=limit)
        messages.success(
            request, f"Added the limit {quoted(limit.name)}. Switch it off under Limits to undo this."
        )

    return _act(request, key, number, action)


@require_POST
def choose(request: HttpRequest, key: int, number: int) -> HttpResponse:
    """Make one of the alternatives the plan."""

    def action(scenario: Scenario, run: Run) -> None:
        found = read_inquiry(find_inquiry(run, read_question(request.POST.get("question", ""))))
        plans = {plan.key: plan for plan in found.plans} if isinstance(found, Alternatives) else {}
        if (plan := plans.get(request.POST.get("plan", ""))) is None:
            raise StudyError("That plan is no longer on the list. Look at the other plans again.")
        record_chosen_plan(
            scenario=scenario, author=user_of(request), places=plan.played(unpack_run(run).options)
        )

    return _act(request, key, number, action, solve=False)
