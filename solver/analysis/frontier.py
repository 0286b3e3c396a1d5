"""The best value against the bound of some rows: each least amount that buys a higher value.

A solve at a bound settles the value from its plan's amount up to that bound. What lies between two settled
stretches of different value is a gap, and the widest gap is probed next. So the frontier is evenly sampled
whenever the search stops, and exact once no gap is left.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.analysis.effort import best, portion
from solver.analysis.lever import Gearing, Lever
from solver.arrays import Index
from solver.clock import Clock
from solver.problem import Choice, Problem
from solver.result import Result
from solver.verify import broken_rows

MOST_STEPS = 500
PROBES = 40  # a probe may take this part of the time, so that a hard problem still gets a curve
OPTIONS_A_SECOND = 150_000  # and at least the time that a first good plan takes
PATIENCE = 4  # how much longer a probe gets when it is tried again
FEW_STEPS = 8  # a gap is walked down step by step only if that would take about so many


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
    def __init__(self, lever: Lever, clock: Clock, start: Choice | None, landmarks: Sequence[int]) -> None:
        self.lever = lever
        self.clock = clock
        self.start = start
        self.landmarks = [amount - amount % lever.unit for amount in landmarks]
        self.count = 0
        self.seconds = max(clock.remaining / PROBES, lever.free.options / OPTIONS_A_SECOND)
        self.probes: dict[int, _Probe] = {}

    def slice(self) -> Clock:
        return self.clock.spell(self.seconds)

    def _step(self, result: Result) -> Step:
        assert result.choice is not None  # every probe starts from a plan that fits
        return Step(self.lever.amount(result.choice), result)

    def note(self, most: int | None, result: Result, *, halve_next: bool = True) -> None:
        step = self._step(result)
        most = step.amount if most is None else most
        self.count += 1
        self.probes[most] = _Probe(most, step, self.count, halve_next)

    def steps(self) -> list[Step]:
        found: list[_Probe] = []
        for probe in sorted(
            self.probes.values(), key=lambda p: (p.step.amount, -p.value, p.step.result.cost)
        ):
            if not found or probe.value > found[-1].value:
                found.append(probe)
        return [probe.step for probe in found]

    def _landmark(self, low: _Probe, high: _Probe) -> int | None:
        return next((amount for amount in self.landmarks if low.most < amount < high.step.amount), None)

    def next_gap(self) -> tuple[_Probe, _Probe] | None:
        """One that holds a landmark, or else the widest."""
        probes = [self.probes[most] for most in sorted(self.probes)]
        across, up = probes[-1].most - probes[0].most, abs(probes[-1].value - probes[0].value)

        def urgency(gap: tuple[_Probe, _Probe]) -> tuple[bool, int]:
            low, high = gap
            width = (high.step.amount - low.most) * up + (high.value - low.value) * across
            return self._landmark(low, high) is not None, width

        gaps = [
            (low, high)
            for low, high in pairwise(probes)
            if low.value < high.value and low.most + self.lever.unit < high.step.amount
        ]
        return max(gaps, key=urgency, default=None)

    def _best_known(self, most: int, low: _Probe) -> Choice | None:
        if self.start is None or self.lever.amount(self.start) > most:
            return low.step.result.choice
        return self.start if self.lever.free.value[self.start].sum() > low.value else low.step.result.choice

    def _solve(self, most: int, low: _Probe, high: _Probe) -> Result:
        problem, start = self.lever.at(most), self._best_known(most, low)
        result = best(problem, self.slice(), start=start, bound=high.step.result.bound)
        if result.proven or result.value != low.value:
            return result
        # A probe that merely ran out of time would pass the whole stretch below it off as flat.
        return best(problem, self.clock.spell(PATIENCE * self.seconds), start=start, bound=result.bound)

    def probe(self, low: _Probe, high: _Probe) -> None:
        """Halve a gap while that finds new values. Then walk down from its top, while the steps are long."""
        unit, width = self.lever.unit, high.step.amount - low.most
        landmark = self._landmark(low, high)
        if landmark is not None or max(low, high, key=lambda probe: probe.number).halve_next:
            most = low.most + unit * (width // unit // 2) if landmark is None else landmark
            result = self._solve(most, low, high)
            halve_next = result.value not in (low.value, high.value)
        else:
            most = high.step.amount - unit
            result = self._solve(most, low, high)
            stride = high.step.amount - self._step(result).amount
            halve_next = result.value in (low.value, high.value) or FEW_STEPS * stride < width
        self.note(most, result, halve_next=halve_next)


def frontier(
    problem: Problem,
    rows: Index,
    clock: Clock,
    *,
    points: int = MOST_STEPS,
    start: Choice | None = None,
    landmarks: Sequence[int] = (),
    gearing: Gearing | None = None,
) -> Iterator[Frontier]:
    """The frontier of the common bound of `rows`, sampled if it has over `points` steps (at least 2).

    A sample takes the amounts in `landmarks` first. No probe that `start` fits is worth less than that plan.
    """
    lever = Lever(problem, rows, gearing)
    survey = _Survey(lever, clock, start, landmarks)
    top = best(lever.free, survey.slice(), start=start)
    if top.choice is None and not top.proven:
        top = best(lever.free, clock)
    if top.choice is None:
        yield Frontier([], top.proven)
        return
    survey.note(None, top)
    yield Frontier(survey.steps(), False)
    lowest = top.choice
    if start is not None and not len(broken_rows(lever.free, start)):
        lowest = min(lowest, start, key=lever.amount)
    floor_proven = False
    while not clock.out:
        if not floor_proven:
            lowest, floor_proven = lever.least(lever.free, lowest, survey.slice())
            if (floor := lever.amount(lowest)) not in survey.probes:
                survey.note(floor, best(lever.at(floor), survey.slice(), start=lowest))
        while (gap := survey.next_gap()) and not clock.out:
            yield Frontier(survey.steps(), False)
            survey.probe(*gap)
            if len(survey.steps()) > points:
                return
        doubtful = [probe for probe in survey.probes.values() if not probe.step.result.proven]
        exact = top.proven and floor_proven and not doubtful and gap is None
        yield Frontier(survey.steps(), exact)
        if exact:
            return
        survey.seconds *= PATIENCE
        if not top.proven:  # a better plan may need more than any amount probed so far
            top = best(lever.free, portion(clock, 0.5), start=top.choice, bound=top.bound)
            survey.note(None, top)
        for probe in doubtful:
            if not clock.out and not survey.probes[probe.most].step.result.proven:
                known = {"start": probe.step.result.choice, "bound": probe.step.result.bound}
                survey.note(probe.most, best(lever.at(probe.most), survey.slice(), **known))
        yield Frontier(survey.steps(), False)
