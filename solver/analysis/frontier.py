"""The best value against the bound of some rows: each least amount that buys a higher value.

A solve at a bound settles the value from its plan's amount up to that bound. What lies between two settled
stretches of different value is a gap, and the widest gap is probed next. So the frontier is evenly sampled
whenever the search stops, and exact once no gap is left.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from solver.analysis.effort import best, portion
from solver.analysis.lever import Lever
from solver.arrays import Index
from solver.clock import Clock
from solver.problem import Choice, Problem
from solver.result import Result

MOST_STEPS = 500
PROBES = 40  # a probe may take this part of the time, so that a hard problem still gets a curve
OPTIONS_A_SECOND = 150_000  # and at least the time that a first good plan takes


@dataclass(frozen=True, eq=False)
class Step:
    amount: int
    result: Result


@dataclass(frozen=True)
class Frontier:
    steps: list[Step]  # ascending in amount and in value
    exact: bool  # proven: these are all the steps


@dataclass(frozen=True, eq=False)
class _Probe:
    most: int
    step: Step
    number: int
    halve_next: bool  # else the next probe beside it is just below the gap's upper step

    @property
    def value(self) -> int:
        return self.step.result.value or 0


class _Survey:
    def __init__(self, lever: Lever, clock: Clock) -> None:
        self.lever = lever
        self.clock = clock
        self.count = 0
        self.seconds = max(clock.remaining / PROBES, lever.free.options / OPTIONS_A_SECOND)
        self.probes: dict[int, _Probe] = {}

    def slice(self) -> Clock:
        return self.clock.spell(self.seconds)

    def note(self, most: int | None, result: Result, *, halved: bool = True) -> None:
        assert result.choice is not None  # every probe starts from a plan that fits
        step = Step(self.lever.amount(result.choice), result)
        most = step.amount if most is None else most
        # A way of probing is kept for as long as it finds new values.
        new = all(probe.value != result.value for probe in self.probes.values())
        self.count += 1
        self.probes[most] = _Probe(most, step, self.count, halve_next=halved == new)

    def steps(self) -> list[Step]:
        found: list[_Probe] = []
        for probe in sorted(
            self.probes.values(), key=lambda p: (p.step.amount, -p.value, p.step.result.cost)
        ):
            if not found or probe.value > found[-1].value:
                found.append(probe)
        return [probe.step for probe in found]

    def widest_gap(self) -> tuple[_Probe, _Probe] | None:
        probes = [self.probes[most] for most in sorted(self.probes)]
        across, up = probes[-1].most - probes[0].most, abs(probes[-1].value - probes[0].value)
        gaps = [
            ((high.step.amount - low.most) * up + (high.value - low.value) * across, low, high)
            for low, high in pairwise(probes)
            if low.value < high.value and low.most + self.lever.unit < high.step.amount
        ]
        return max(gaps, key=lambda gap: gap[0])[1:] if gaps else None

    def probe(self, low: _Probe, high: _Probe) -> None:
        unit, halve = self.lever.unit, max(low, high, key=lambda probe: probe.number).halve_next
        units = (high.step.amount - low.most) // unit
        most = low.most + unit * (units // 2 if halve else units - 1)
        known = {"start": low.step.result.choice, "bound": high.step.result.bound}
        self.note(most, best(self.lever.at(most), self.slice(), **known), halved=halve)


def frontier(
    problem: Problem, rows: Index, clock: Clock, *, points: int = MOST_STEPS, start: Choice | None = None
) -> Iterator[Frontier]:
    """The frontier of the common bound of `rows`, sampled if it has over `points` steps (at least 2)."""
    lever = Lever(problem, rows)
    survey = _Survey(lever, clock)
    top = best(lever.free, survey.slice(), start=start)
    if top.choice is None and not top.proven:
        top = best(lever.free, clock)
    if top.choice is None:
        yield Frontier([], top.proven)
        return
    survey.note(None, top)
    yield Frontier(survey.steps(), False)
    lowest = top.choice
    floor_proven = False
    while not clock.out:
        if not floor_proven:
            lowest, floor_proven = lever.least(lever.free, lowest, survey.slice())
            if (floor := lever.amount(lowest)) not in survey.probes:
                survey.note(floor, best(lever.at(floor), survey.slice(), start=lowest))
        while (gap := survey.widest_gap()) and not clock.out:
            yield Frontier(survey.steps(), False)
            survey.probe(*gap)
            if len(survey.steps()) > points:
                return
        doubtful = [probe for probe in survey.probes.values() if not probe.step.result.proven]
        exact = top.proven and floor_proven and not doubtful and gap is None
        yield Frontier(survey.steps(), exact)
        if exact:
            return
        survey.seconds *= 4
        if not top.proven:  # a better plan may need more than any amount probed so far
            top = best(lever.free, portion(clock, 0.5), start=top.choice, bound=top.bound)
            survey.note(None, top)
        for probe in doubtful:
            if not clock.out and not survey.probes[probe.most].step.result.proven:
                known = {"start": probe.step.result.choice, "bound": probe.step.result.bound}
                survey.note(probe.most, best(lever.at(probe.most), survey.slice(), **known))
        yield Frontier(survey.steps(), False)
