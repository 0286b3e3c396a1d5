"""Which limits hold the plan back, and which changes would give a plan where there is none?"""

from collections.abc import Collection, Iterator
from functools import partial
from typing import Literal

from msgspec import Struct, field

from matrixapp.questions.base import Finding, Number, Plan, Question, Setting
from matrixapp.questions.dials import Dial, Entry, entries_of, rows_of
from matrixapp.questions.must_haves import Waiver, has_must_haves, waivers, without_must_haves
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.obstacles import check_each_limit
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.periods.spans import bound_in
from matrixapp.study.wording.results import counted
from solver.analysis.conflict import conflict
from solver.analysis.effort import any_plan, best, portion
from solver.analysis.loosening import Loosening as LoosenedRows
from solver.analysis.loosening import lift, loosen
from solver.arrays import Index
from solver.clock import Clock
from solver.problem import Choice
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
    period: str | None = None  # whose number changes
    by_period: dict[str, Number] = {}  # if all periods change alike; `old` and `new` are then totals


def _loosening(setting: Setting, dial: Dial, found: LoosenedRows) -> Loosening:
    plan = None if found.result is None else setting.plan(found.result)
    limit, new = dial.limit, None if found.most is None else dial.number(found.most)
    if not dial.is_shift:
        old = bound_in(limit, dial.side, dial.period)
        return Loosening(limit.name, dial.side, old, new, plan, found.exact, period=dial.period)
    given = getattr(limit, dial.side)
    shifted = {} if new is None else {period: total([number, new]) for period, number in given.items()}
    new = total(shifted.values()) if shifted else None
    return Loosening(limit.name, dial.side, total(given.values()), new, plan, found.exact, by_period=shifted)


def _switched_off(setting: Setting, name: str, side: Side, found: LoosenedRows) -> Loosening:
    plan = None if found.result is None else setting.plan(found.result)
    return Loosening(name, side, plan=plan, exact=found.exact)


def _dials(entry: Entry) -> list[Dial]:
    return [dial for side in entry.sides for dial in side.dials()]


def _shifts(entry: Entry) -> list[Dial]:
    """For where no one period's number is enough, as for a move that takes two."""
    return [side.shift() for side in entry.sides if len(side.periods) > 1]


def _help(loosenings: list[Loosening]) -> bool:
    return any(each.plan for each in loosenings)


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
        for each in self.loosenings:  # a limit comes once for each of its numbers
            if each.name not in helpful:
                proven[each.name] = proven.get(each.name, True) and each.exact
        return proven

    @property
    def harmless(self) -> list[str]:
        return [name for name, proven in self._idle().items() if proven]

    @property
    def undecided(self) -> list[str]:
        return [name for name, proven in self._idle().items() if not proven]


class _Gains:
    """The search for loosenings that give a value above `bound`, even if the plan is not proven."""

    def __init__(self, setting: Setting, start: Choice | None, bound: int | None, clock: Clock) -> None:
        self.setting, self.start, self.bound, self.clock = setting, start, bound, clock
        self.entries = entries_of(setting.compiled)
        self.left = sum(len(_dials(entry)) or 1 for entry in self.entries)

    def _turn(self) -> Clock:
        self.left -= 1
        return portion(self.clock, 1 / min(self.left + 1, TURNS))

    def _of_dial(self, dial: Dial) -> Loosening:
        problem, turn = self.setting.compiled.problem, self._turn()
        found = loosen(problem, dial.rows, turn, above=self.bound, start=self.start, gearing=dial.gearing)
        return _loosening(self.setting, dial, found)

    def _of_rule(self, entry: Entry) -> Loosening:
        compiled = self.setting.compiled
        rows = rows_of(compiled, entry.blocks)
        found = lift(compiled.problem, rows, self._turn(), above=self.bound, start=self.start)
        return _switched_off(self.setting, entry.name, "rule", found)

    def _of_limit(self, entry: Entry) -> Iterator[Loosening]:
        dials, has_helped = _dials(entry), False
        for dial in dials:
            loosening = self._of_dial(dial)
            has_helped |= loosening.plan is not None
            if dial is dials[-1] and not has_helped:
                self.left += len(_shifts(entry))
            yield loosening
        if not has_helped:
            yield from map(self._of_dial, _shifts(entry))

    def __iter__(self) -> Iterator[Loosening]:
        for entry in self.entries:
            if entry.sides:
                yield from self._of_limit(entry)
            else:
                yield self._of_rule(entry)


class WhatHoldsBack(Question, frozen=True):
    def check(self, options: Options) -> None:
        check_each_limit(options)

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Bottlenecks]:
        setting = Setting(setting.compiled.whole(), setting.usual)
        compiled, usual = setting.compiled, setting.usual
        if usual is None or not usual.proven:
            bound = usual.bound if usual else None
            usual = best(compiled.problem, portion(clock, 0.2), start=setting.start, bound=bound)
        gains = _Gains(setting, usual.choice, usual.bound, clock)
        yield Bottlenecks([], gains.left, exact=not gains.left)
        if usual.choice is None or clock.out:
            return
        loosenings: list[Loosening] = []
        for loosening in gains:
            loosening.exact &= usual.proven
            loosenings, left = [*loosenings, loosening], gains.left
            yield Bottlenecks(loosenings, left, exact=not left and all(each.exact for each in loosenings))
            if clock.out:
                return


class Repairs(Finding):
    """`limits` and `rules` cannot all hold with the must-haves. Each loosening or waiver ends that."""

    limits: list[str]
    rules: list[str]
    minimal: bool
    loosenings: list[Loosening] = field(name=STORED_AS)
    waivers: list[Waiver] = []
    needless: bool = False  # the study has a plan as it is
    periods: dict[str, list[str]] = {}  # in which each of the limits is in the conflict, if it is by period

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
        state = partial(Repairs, *names, found.minimal, periods=compiled.periods_of(found))
        loosenings: list[Loosening] = []
        yield state(loosenings)
        waived: list[Waiver] = []
        is_settled = False
        for waived, is_settled in waivers(compiled.study, *names, portion(clock, 0.4 if found.groups else 1)):
            yield state(loosenings, waived, exact=is_settled and not found.groups)
        conflicting = {block for group in found.groups for block in compiled.blocks_of[group]}
        entries = [entry for entry in entries_of(compiled) if conflicting.intersection(entry.blocks)]
        for done, entry in enumerate(entries, 1):
            turn = portion(clock, 1 / min(len(entries) - done + 1, TURNS))
            loosenings = [*loosenings, *_best_repairs(setting, entry, conflicting, turn)]
            exact = done == len(entries) and found.minimal and all(each.exact for each in loosenings)
            yield state(loosenings, waived, exact=exact and is_settled)
            if clock.out:
                return


def _best_repairs(setting: Setting, entry: Entry, conflicting: set[int], clock: Clock) -> list[Loosening]:
    """Those that give a plan; or else those that end this conflict; or else one that says that none does."""
    every = range(len(setting.compiled.blocks))
    repairs = _Repairing(setting, every).of(entry, conflicting, portion(clock, 0.7))
    if not _help(repairs):
        is_proven = all(each.exact for each in repairs)
        repairs = _Repairing(setting, conflicting).of(entry, conflicting, clock)
        for each in repairs:
            each.partial = True
            each.exact &= is_proven
    return [each for each in repairs if each.plan] or repairs[-1:]


class _Repairing:
    """The least changes that let the `kept` blocks hold."""

    def __init__(self, setting: Setting, kept: Collection[int]) -> None:
        self.setting, self.kept, compiled = setting, kept, setting.compiled
        self._dropped = rows_of(compiled, [k for k in range(len(compiled.blocks)) if k not in kept])
        self.problem = compiled.problem.without_rows(self._dropped)

    def _renumbered(self, rows: Index) -> Index:
        return rows - self._dropped.searchsorted(rows)

    def _turned(self, dials: list[Dial], conflicting: set[int], clock: Clock) -> Iterator[Loosening]:
        dials = [dial.within(self.kept) for dial in dials if dial.moves_any(conflicting)]
        for done, dial in enumerate(dials):
            turn = portion(clock, 1 / (len(dials) - done))
            found = loosen(self.problem, self._renumbered(dial.rows), turn, gearing=dial.gearing)
            yield _loosening(self.setting, dial, found)

    def of(self, entry: Entry, conflicting: set[int], clock: Clock) -> list[Loosening]:
        rows = self._renumbered(rows_of(self.setting.compiled, [k for k in entry.blocks if k in self.kept]))
        if not entry.sides:
            return [_switched_off(self.setting, entry.name, "rule", lift(self.problem, rows, clock))]
        loosenings = list(self._turned(_dials(entry), conflicting, clock))
        if not _help(loosenings):
            loosenings += self._turned(_shifts(entry), conflicting, clock)
        if len(entry.sides) > 1 and not _help(loosenings):  # both bounds are in the way
            loosenings.append(
                _switched_off(self.setting, entry.name, "limit", lift(self.problem, rows, clock))
            )
        return loosenings
