"""A solver's result in the study's own names and units."""

from dataclasses import replace
from decimal import Decimal
from functools import cache
from itertools import repeat
from typing import TYPE_CHECKING, Any

import msgspec

from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.measures import measure_of
from matrixapp.study.model.options import Options
from matrixapp.study.model.sums import Sums
from matrixapp.study.numbers.exact import shifted, unscaled
from matrixapp.study.plan.moves import Places, choice_of, steps_of
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Step
from solver.arrays import Mask
from solver.problem import Rows
from solver.result import Conflict, Proof, Result, Status

if TYPE_CHECKING:
    from matrixapp.study.numbers.exact import Number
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
    period: str | msgspec.UnsetType | None = msgspec.UNSET  # with periods; None for the whole plan


class PeriodResult(msgspec.Struct):
    """How one period ends. Its value is not weighted."""

    period: str
    plan: dict[str, str | None]
    value: Number
    cost: Number


class Answer(msgspec.Struct, kw_only=True):
    """The result of docs/study-format.md."""

    status: Status
    plan: dict[str, str | None] | None
    steps: list[Step] | msgspec.UnsetType | None = msgspec.UNSET  # these two, if the study `has_steps`
    positions: dict[str, dict[str, Number]] | msgspec.UnsetType | None = msgspec.UNSET
    roadmap: list[PeriodResult] | msgspec.UnsetType | None = msgspec.UNSET  # these two, with periods
    do_nothing_value: Number | msgspec.UnsetType | None = msgspec.UNSET
    value: Number | None
    cost: Number | None
    cost_range: list[Number] | msgspec.UnsetType = msgspec.UNSET
    bound: Number | None
    cheapest: bool
    proof: Proof | msgspec.UnsetType = msgspec.UNSET  # one that release 0.1.0 stored has none
    current_value: Number
    ideal_value: Number
    limits: list[LimitUse]
    conflict: list[str] | None = None
    conflict_minimal: bool | msgspec.UnsetType = msgspec.UNSET
    conflict_periods: dict[str, list[str]] | msgspec.UnsetType = msgspec.UNSET  # of its limits by period
    stranded: list[str] | msgspec.UnsetType = msgspec.UNSET
    method: str
    seconds: float
    rounds: int | msgspec.UnsetType = msgspec.UNSET
    short_of_memory: bool | msgspec.UnsetType = msgspec.UNSET
    doubts: list[str] | msgspec.UnsetType = msgspec.UNSET  # added when it is handed out, and never stored

    @property
    def has_periods(self) -> bool:
        return self.do_nothing_value is not msgspec.UNSET


_decoder = msgspec.json.Decoder(Answer, float_hook=Decimal)


def read_answer(data: bytes) -> Answer:
    return _decoder.decode(data)


class _Totals:
    """A plan's totals. Limits on the same sums share them, and so do equal numbers."""

    def __init__(self, compiled: Compiled, taken: Mask) -> None:
        self.compiled = compiled
        self.taken = taken
        self.unscaled = cache(unscaled)
        self._used: dict[Rows, list[Number]] = {}
        self._ranges: dict[Rows, list[list[Number]]] = {}

    def _of(self, sums: Sums) -> list[Number]:
        whole = sums.rows.used(self.taken).tolist()
        return list(map(self.unscaled, whole, repeat(sums.places))) if sums.places else whole

    def used(self, sums: Sums) -> list[Number]:
        if sums.rows not in self._used:
            self._used[sums.rows] = self._of(sums)
        return self._used[sums.rows]

    def ranges(self, sums: Sums) -> list[list[Number]] | None:
        if (spread := self.compiled.options.spread(measure_of(sums.limit))) is None:
            return None
        if sums.rows not in self._ranges:
            ends = self.compiled.adder.of_columns(sums.limit, spread, among=self.taken)
            self._ranges[sums.rows] = list(map(list, zip(*map(self._of, ends), strict=True)))
        return self._ranges[sums.rows]


def limit_uses(compiled: Compiled, taken: Mask | None) -> list[LimitUse]:
    limits: list[LimitUse] = []
    totals = None if taken is None else _Totals(compiled, taken)
    for sums in compiled.sums:
        name, least, most = map(repeat, (sums.limit.name, sums.limit.min, sums.limit.max))
        used = totals.used(sums) if totals else repeat(None)
        ranges = (totals and totals.ranges(sums)) or repeat(msgspec.UNSET)
        period = repeat(msgspec.UNSET if sums.limit.periods is None else sums.limit.period)
        limits += map(LimitUse, name, sums.subjects, used, least, most, ranges, period)
    return limits


def roadmap_fields(played: PlayedPlan) -> dict[str, Any]:
    """`roadmap` and `do_nothing_value`, if the study has periods."""
    if (roadmap := played.roadmap) is None:
        return {}
    columns = enumerate(zip(roadmap.periods, roadmap.values, roadmap.costs, strict=True))
    periods = [PeriodResult(name, roadmap.places(k), value, cost) for k, (name, value, cost) in columns]
    return {"roadmap": periods, "do_nothing_value": roadmap.do_nothing_value}


def _played(compiled: Compiled, result: Result, plan: Places | None) -> dict[str, Any]:
    if result.choice is None or plan is None:
        of_periods = ["roadmap", "do_nothing_value"] if compiled.study.periods else []
        return dict.fromkeys(["steps", "positions", *of_periods])
    played = PlayedPlan(compiled.options, plan, steps_of(compiled.options, result.choice))
    if played.value != unscaled(result.value or 0, compiled.value_places):
        raise RuntimeError("The plan's steps are not worth what it says.")
    return {"steps": played.steps, "positions": played.positions, **roadmap_fields(played)}


def answer(compiled: Compiled, result: Result) -> Answer:
    options, choice = compiled.options, result.choice
    plan = taken = None
    if choice is not None:
        ends = (options.area_names[area] for area in options.ends(choice).tolist())
        plan, taken = dict(zip(options.object_number, ends, strict=True)), compiled.problem.taken(choice)
    extras: dict[str, Any] = {}
    if choice is not None and (spread := options.spread("cost")):
        extras["cost_range"] = [unscaled(end[choice].sum(), spread[1]) for end in spread[0]]
    if result.status is Status.INFEASIBLE:
        # Until a smaller conflict is known, all of the limits and rules together are one.
        conflict = result.conflict or Conflict(list(range(len(compiled.row_sets))), False)
        limits, rules = compiled.names_of(conflict)
        extras = {
            "conflict": limits + rules,
            "conflict_minimal": conflict.minimal,
            "conflict_periods": compiled.periods_of(conflict) or msgspec.UNSET,
            "stranded": options.stranded,
        }
    if compiled.study.has_steps:
        extras |= _played(compiled, result, plan)
    return Answer(
        status=result.status,
        plan=plan,
        value=None if result.value is None else unscaled(result.value, compiled.value_places),
        cost=None if result.cost is None else unscaled(result.cost, compiled.cost_places),
        bound=None if result.bound is None else unscaled(result.bound, compiled.value_places),
        cheapest=result.cheapest,
        proof=result.proof or msgspec.UNSET,
        current_value=options.current_value,
        ideal_value=options.ideal_value,
        limits=limit_uses(compiled, taken),
        **extras,
        method=result.method,
        seconds=round(result.seconds, 3),
        rounds=msgspec.UNSET if result.rounds is None else result.rounds,
        short_of_memory=result.short_of_memory or msgspec.UNSET,
    )


def result_of(compiled: Compiled, stored: Answer) -> Result:
    """The reverse of `answer`, for going on from a stored one.

    One that names no kind of proof took a solver's word, so only its plan is relied on.
    """

    def whole(number: Number | None, places: int) -> int | None:
        return None if number is None else int(shifted(number, places))

    conflict = None
    named = set(stored.conflict or ())
    if stored.conflict is not None:
        periods = stored.conflict_periods or {}
        blocks = enumerate(compiled.blocks[numbers[0]] for numbers in compiled.blocks_of)
        groups = [
            k
            for k, block in blocks
            if block.source.name in named and block.period in (None, *periods.get(block.source.name, ()))
        ]
        parts = sum(len(periods.get(name, [name])) for name in stored.conflict)
        # A limit and a rule may share a name, and then only one of them may be meant.
        conflict = Conflict(groups, stored.conflict_minimal is True and len(groups) == parts)
    result = Result(
        status=stored.status,
        choice=None
        if stored.plan is None
        else choice_of(compiled.options, stored.plan, stored.steps or None),
        value=whole(stored.value, compiled.value_places),
        cost=whole(stored.cost, compiled.cost_places),
        bound=whole(stored.bound, compiled.value_places),
        cheapest=stored.cheapest,
        conflict=conflict,
        proof=stored.proof or None,
    )
    if stored.proof:
        return result
    unproven = Status.UNKNOWN if stored.plan is None else Status.FEASIBLE
    return replace(result, status=unproven, bound=None, cheapest=False)


def played_plan(options: Options, stored: Answer | None) -> PlayedPlan | None:
    return (
        None
        if stored is None or stored.plan is None
        else PlayedPlan(options, stored.plan, stored.steps or None)
    )
