"""A solver's result in the study's own names and units."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any

import msgspec

from matrixapp.study.compile import Compiled
from matrixapp.study.numbers import unscaled
from solver.result import Result, Status

if TYPE_CHECKING:
    from matrixapp.study.numbers import Number
else:
    Number = Any  # as in schema.py


class LimitUse(msgspec.Struct, gc=False):
    name: str
    for_: str | None = msgspec.field(name="for")
    used: Number | None
    min: Number | None
    max: Number | None


class Answer(msgspec.Struct, kw_only=True):
    """The result of docs/study-format.md."""

    status: Status
    plan: dict[str, str | None] | None
    value: Number | None
    cost: Number | None
    bound: Number | None
    cheapest: bool
    current_value: Number
    ideal_value: Number
    limits: list[LimitUse]
    conflict: list[str] | None = None
    method: str
    seconds: float
    rounds: int | msgspec.UnsetType = msgspec.UNSET


_decoder = msgspec.json.Decoder(Answer, float_hook=Decimal)


def read_answer(data: bytes) -> Answer:
    return _decoder.decode(data)


def answer(compiled: Compiled, result: Result) -> Answer:
    options, choice = compiled.options, result.choice
    plan = taken = None
    if choice is not None:
        ends = (options.area_names[area] for area in options.area[choice].tolist())
        plan, taken = dict(zip(options.object_number, ends, strict=True)), compiled.problem.taken(choice)
    limits = []
    for sums in compiled.sums:
        limit = sums.limit
        totals = [None] * len(sums.subjects) if taken is None else sums.used(taken)
        limits += [
            LimitUse(limit.name, subject, used, limit.min, limit.max)
            for subject, used in zip(sums.subjects, totals, strict=True)
        ]
    return Answer(
        status=result.status,
        plan=plan,
        value=None if result.value is None else unscaled(result.value, compiled.value_places),
        cost=None if result.cost is None else unscaled(result.cost, compiled.cost_places),
        bound=None if result.bound is None else unscaled(result.bound, compiled.value_places),
        cheapest=result.cheapest,
        current_value=options.current_value,
        ideal_value=options.ideal_value,
        limits=limits,
        method=result.method,
        seconds=round(result.seconds, 3),
        rounds=msgspec.UNSET if result.rounds is None else result.rounds,
    )
