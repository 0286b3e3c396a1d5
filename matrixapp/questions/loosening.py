"""Which limits hold the plan back, and which changes would give a plan where there is none?"""

from collections.abc import Iterator
from typing import Literal

from msgspec import Struct, field

from matrixapp.questions.base import Finding, Number, Plan, Question, Setting
from matrixapp.questions.must_haves import Waiver, has_must_haves, waivers, without_must_haves
from matrixapp.study.model.compile import Block
from matrixapp.study.model.obstacles import check_each_limit
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown, unscaled
from matrixapp.study.wording.results import counted
from solver.analysis.conflict import conflict
from solver.analysis.effort import any_plan, best, portion
from solver.analysis.lever import joined
from solver.analysis.loosening import Loosening as LoosenedRows
from solver.analysis.loosening import loosen
from solver.clock import Clock
from solver.result import Status

Side = Literal["min", "max", "limit", "rule"]
"""The bound of a limit that changes, or the kind of thing that is switched off."""

STORED_AS = "easings"  # the key of the loosenings in a stored finding
TURNS = 8  # with more limits left than this, each still gets this part of the time


class Loosening(Struct):
    """The least change to one limit or rule that helps. Without a `plan`, no change to it alone does."""

    name: str
    side: Side
    old: Number | None = None
    new: Number | None = None
    plan: Plan | None = None
    exact: bool = False
    partial: bool = False  # it ends this conflict, but the study has another


def _loosening(setting: Setting, block: Block, found: LoosenedRows) -> Loosening:
    plan = None if found.result is None else setting.plan(found.result)
    if block.sums is None:
        return Loosening(block.source.name, "rule", plan=plan, exact=found.exact)
    side: Side = "min" if block.minimum else "max"
    sign = -1 if block.minimum else 1
    limit = block.sums.limit
    new = None if found.most is None else unscaled(sign * found.most, block.sums.places)
    return Loosening(limit.name, side, getattr(limit, side), new, plan, found.exact)


class Bottlenecks(Finding):
    loosenings: list[Loosening] = field(name=STORED_AS)
    unchecked: int

    @property
    def progress(self) -> str:
        return f"Tried {shown(len(self.loosenings))} of {shown(len(self.loosenings) + self.unchecked)}"

    @property
    def binding(self) -> list[Loosening]:
        """The largest gain first."""
        helpful = (each for each in self.loosenings if each.plan)
        return sorted(helpful, key=lambda each: -each.plan.value if each.plan else 0)

    def _idle(self) -> dict[str, bool]:
        """The limits and rules for which no loosening was found, and whether that is proven of each."""
        helpful = {each.name for each in self.loosenings if each.plan}
        proven: dict[str, bool] = {}
        for each in self.loosenings:  # a limit with two bounds comes twice
            if each.name not in helpful:
                proven[each.name] = proven.get(each.name, True) and each.exact
        return proven

    @property
    def harmless(self) -> list[str]:
        return [name for name, proven in self._idle().items() if proven]

    @property
    def undecided(self) -> list[str]:
        return [name for name, proven in self._idle().items() if not proven]


class WhatHoldsBack(Question, frozen=True):
    def check(self, options: Options) -> None:
        check_each_limit(options)

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Bottlenecks]:
        setting = Setting(setting.compiled.whole(), setting.usual)
        compiled, usual = setting.compiled, setting.usual
        if usual is None or not usual.proven:
            bound = usual.bound if usual else None
            usual = best(compiled.problem, portion(clock, 0.2), start=setting.start, bound=bound)
        left = len(compiled.blocks)
        yield Bottlenecks([], left, exact=not left)
        if usual.choice is None:
            return
        loosenings: list[Loosening] = []
        for number, block in enumerate(compiled.blocks):
            if clock.out:
                return
            turn = portion(clock, 1 / min(left, TURNS))
            rows = compiled.rows_of(number)
            # A value above the bound, so that the gain is the loosening's even if the plan is not proven.
            found = loosen(compiled.problem, rows, turn, above=usual.bound, start=usual.choice)
            loosening = _loosening(setting, block, found)
            loosening.exact &= usual.proven
            loosenings = [*loosenings, loosening]
            left -= 1
            yield Bottlenecks(loosenings, left, exact=not left and all(each.exact for each in loosenings))


class Repairs(Finding):
    """`limits` and `rules` cannot all hold with the must-haves. Each loosening or waiver ends that."""

    limits: list[str]
    rules: list[str]
    minimal: bool
    loosenings: list[Loosening] = field(name=STORED_AS)
    waivers: list[Waiver] = []
    needless: bool = False  # the study has a plan as it is

    @classmethod
    def none(cls) -> "Repairs":
        """What is known before anything is found."""
        return cls([], [], False, [])

    @property
    def helps(self) -> int:
        """How many of its repairs end the conflict."""
        return sum(each.plan is not None for each in self.loosenings) + len(self.waivers)

    @property
    def progress(self) -> str:
        return f"{counted(self.helps, 'repair')} so far"

    @property
    def verdict(self) -> str:
        if self.needless:
            return "It has a plan, and needs no repair"
        if not self.helps:
            return (
                "No change to a limit, rule or must-have gives a plan"
                if self.exact
                else "No repair found in time"
            )
        repairs = counted(self.helps, "repair")
        return f"{repairs}, each the least that will do" if self.exact else f"{repairs}, not proven the least"


class HowToRepair(Question, frozen=True):
    """Why is there no plan, and which least change to a limit, a rule or the must-haves would give one?"""

    def check(self, options: Options) -> None:
        check_each_limit(options)
        if has_must_haves(options.study):
            check_each_limit(Options(without_must_haves(options.study)))

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Repairs]:
        setting = Setting(setting.compiled.whole(), setting.usual)
        compiled, groups = setting.compiled, setting.compiled.row_sets
        found = setting.usual.conflict if setting.usual else None
        if found is None or not found.minimal:
            known = setting.usual or any_plan(compiled.problem, clock)
            if known.choice is not None:
                yield Repairs([], [], True, [], needless=True, exact=True)
            if known.status is not Status.INFEASIBLE:
                return
            *_, found = conflict(compiled.problem, groups, portion(clock, 0.4))
        names = compiled.names_of(found)
        loosenings: list[Loosening] = []
        yield Repairs(*names, found.minimal, loosenings)
        waived: list[Waiver] = []
        is_settled = False
        for waived, is_settled in waivers(compiled.study, *names, portion(clock, 0.4 if found.groups else 1)):
            yield Repairs(*names, found.minimal, loosenings, waived, exact=is_settled and not found.groups)
        for done, group in enumerate(found.groups, 1):
            turn = portion(clock, 1 / min(len(found.groups) - done + 1, TURNS))
            loosenings = [*loosenings, *_best_repairs(setting, group, found.groups, turn)]
            exact = done == len(found.groups) and found.minimal and all(each.exact for each in loosenings)
            yield Repairs(*names, found.minimal, loosenings, waived, exact=exact and is_settled)
            if clock.out:
                return


def _best_repairs(setting: Setting, group: int, conflicting: list[int], clock: Clock) -> list[Loosening]:
    """Those that give a plan; or else those that end this conflict; or else one that says that none does."""
    repairs = _repairs(setting, group, None, portion(clock, 0.7))
    if not any(each.plan for each in repairs):
        is_proven = all(each.exact for each in repairs)
        repairs = _repairs(setting, group, conflicting, clock)
        for each in repairs:
            each.partial = True
            each.exact &= is_proven
    return [each for each in repairs if each.plan] or repairs[-1:]


def _repairs(setting: Setting, group: int, among: list[int] | None, clock: Clock) -> list[Loosening]:
    """The least changes to one limit or rule that let all groups hold, or else those `among` the given."""
    compiled = setting.compiled
    dropped = joined(
        [rows for k, rows in enumerate(compiled.row_sets) if among is not None and k not in among]
    )
    problem = compiled.problem.without_rows(dropped)
    numbers = compiled.blocks_of[group]
    loosenings = []
    for done, number in enumerate(numbers):
        rows = compiled.rows_of(number)
        found = loosen(problem, rows - dropped.searchsorted(rows), portion(clock, 1 / (len(numbers) - done)))
        loosenings.append(_loosening(setting, compiled.blocks[number], found))
    if len(numbers) > 1 and not any(each.plan for each in loosenings):  # both bounds are in the way
        rows = compiled.row_sets[group]
        result = best(problem.without_rows(rows - dropped.searchsorted(rows)), clock)
        plan = None if result.choice is None else setting.plan(result)
        loosenings.append(Loosening(loosenings[0].name, "limit", plan=plan, exact=result.proven))
    return loosenings
