"""Giving a study periods."""

from decimal import Decimal
from typing import Any

from django.http import HttpRequest
from ninja import Router, Schema

from matrixapp.api.studies import caller
from matrixapp.services.accounts.access import Right, fetch
from matrixapp.services.locks import lock
from matrixapp.services.periods import store_spread
from matrixapp.services.store.loading import load_study
from matrixapp.study.derived.spreading import spread
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number, in_range, tidy
from matrixapp.study.wording.differences import changes_of_choices

router = Router(tags=["Studies"])


class Spreading(Schema):
    """Without `budgets`, the present one is split evenly. A `discount` of 0.05 is 5% a period."""

    years: list[str]
    budgets: list[Decimal] | None = None
    discount: Decimal = Decimal(0)
    carry_over: bool = False
    once: bool = False
    in_order: bool = False


class Spread(Schema):
    id: int
    periods: list[str]
    changes: list[str]


def _usable(number: Decimal) -> Number:
    if not in_range(number):
        raise StudyError("A budget or the discount has too many digits.")
    return tidy(number)


@router.post("/studies/{int:id}/spread", response=Spread)
def spread_study(request: HttpRequest, id: int, given: Spreading | None = None) -> Any:
    """Spread the study over periods, with a budget for each in this scenario. History can undo it."""
    study_key = fetch(caller(request), id, Right.EDIT).study_id
    if given is None:
        raise StudyError("Send a JSON object with the `years`.")
    budgets = None if given.budgets is None else list(map(_usable, given.budgets))
    with lock(study_key):
        scenario = fetch(caller(request), id, Right.EDIT)
        study, rate = load_study(scenario), _usable(given.discount)
        made = spread(
            study, given.years, budgets, rate, given.carry_over, once=given.once, in_order=given.in_order
        )
        store_spread(scenario=scenario, content=made)
    return Spread(id=id, periods=made.period_names(), changes=changes_of_choices(study, made))
