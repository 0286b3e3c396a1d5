"""A solver's result in the study's own names and units."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any

import msgspec

from matrixapp.study.changes import choice_of
from matrixapp.study.compile import Compiled
from matrixapp.study.numbers import shifted, unscaled
from solver.arrays import Mask
from solver.result import Conflict, Result, Status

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
    range: list[Number] | msgspec.UnsetType = (
        msgspec.UNSET
    )  # low, likely and high, if the measure is uncertain


class Answer(msgspec.Struct, kw_only=True):
    """The result of docs/study-format.md."""

    status: Status
    plan: dict[str, str | None] | None
    value: Number | None
    cost: Number | None
    cost_range: list[Number] | msgspec.UnsetType = msgspec.UNSET
    bound: Number | None
    cheapest: bool
    current_value: Number
    ideal_value: Number
    limits: list[LimitUse]
    conflict: list[str] | None = None
    conflict_minimal: bool | msgspec.UnsetType = msgspec.UNSET
    stranded: list[str] | msgspec.UnsetType = msgspec.UNSET
    method: str
    seconds: float
    rounds: int | msgspec.UnsetType = msgspec.UNSET
    doubts: list[str] | msgspec.UnsetType = msgspec.UNSET  # added when it is handed out, and never stored


_decoder = msgspec.json.Decoder(Answer, float_hook=Decimal)


def read_answer(data: bytes) -> Answer:
    return _decoder.decode(data)


def limit_uses(compiled: Compiled, taken: Mask | None) -> list[LimitUse]:
    limits = []
    for sums in compiled.sums:
        limit = sums.limit
        totals = [None] * len(sums.subjects) if taken is None else sums.used(taken)
        limits += [
            LimitUse(limit.name, subject, used, limit.min, limit.max)
            for subject, used in zip(sums.subjects, totals, strict=True)
        ]
        if taken is not None and totals and (spread := compiled.options.spread(limit.measure)):
            ends = (compiled.sums_of(limit, (end, spread[1])).used(taken) for end in spread[0])
            for use, *span in zip(limits[-len(totals) :], *ends, strict=True):
                use.range = span
    return limits


def answer(compiled: Compiled, result: Result) -> Answer:
    options, choice = compiled.options, result.choice
    plan = taken = None
    if choice is not None:
        ends = (options.area_names[area] for area in options.area[choice].tolist())
        plan, taken = dict(zip(options.object_number, ends, strict=True)), compiled.problem.taken(choice)
    extras: dict[str, Any] = {}
    if choice is not None and (spread := options.spread("cost")):
        extras["cost_range"] = [unscaled(end[choice].sum(), spread[1]) for end in spread[0]]
    if result.status is Status.INFEASIBLE:
        # Until a smaller conflict is known, all of the limits and rules together are one.
        conflict = result.conflict or Conflict(list(range(len(compiled.groups))), False)
        limits, rules = compiled.names_of(conflict)
        extras = {
            "conflict": limits + rules,
            "conflict_minimal": conflict.minimal,
            "stranded": options.stranded,
        }
    return Answer(
        status=result.status,
        plan=plan,
        value=None if result.value is None else unscaled(result.value, compiled.value_places),
        cost=None if result.cost is None else unscaled(result.cost, compiled.cost_places),
        bound=None if result.bound is None else unscaled(result.bound, compiled.value_places),
        cheapest=result.cheapest,
        current_value=options.current_value,
        ideal_value=options.ideal_value,
        limits=limit_uses(compiled, taken),
        **extras,
        method=result.method,
        seconds=round(result.seconds, 3),
        rounds=msgspec.UNSET if result.rounds is None else result.rounds,
    )


def result_of(compiled: Compiled, stored: Answer) -> Result:
    """The reverse of `answer`, for going on from a stored one."""

    def whole(number: Number | None, places: int) -> int | None:
        return None if number is None else int(shifted(number, places))

    conflict, named = None, set(stored.conflict or ())
    if stored.conflict is not None:
        sources = (compiled.blocks[numbers[0]].source for numbers in compiled.blocks_of)
        groups = [k for k, source in enumerate(sources) if source.name in named]
        # A limit and a rule may share a name, and then only one of them may be meant.
        conflict = Conflict(groups, stored.conflict_minimal is True and len(groups) == len(stored.conflict))
    return Result(
        status=stored.status,
        choice=None if stored.plan is None else choice_of(compiled.options, stored.plan),
        value=whole(stored.value, compiled.value_places),
        cost=whole(stored.cost, compiled.cost_places),
        bound=whole(stored.bound, compiled.value_places),
        cheapest=stored.cheapest,
        conflict=conflict,
    )
