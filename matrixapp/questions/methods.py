"""How do the simpler methods compare with the optimum?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from msgspec import UNSET, Struct, UnsetType

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.compile import Compiled
from matrixapp.study.numbers.exact import shown, unscaled
from matrixapp.study.numbers.styles import styled
from matrixapp.study.wording.results import counted
from solver.analysis.effort import best, portion
from solver.clock import Clock
from solver.problem import Problem
from solver.result import MethodError

COMPARED = {
    "auto": ("The optimum", "Stratmatrix's own search"),
    "greedy": ("Value-for-money ranking", "Sort by value for cost, and take what fits"),
    "horowitz-sahni": ("Horowitz–Sahni", "Branch and bound, as Tagyang uses it"),
    "flip": ("Flip search", "Oppong's random search"),
    "bissa": ("BISSA", "Bednarczuk, Miroforidis and Pyzel"),
    "multiple-choice-greedy": (
        "Multiple-choice greedy",
        "BISSA's yardstick: upgrade while it fits",
    ),
}
RESULTS = {
    "optimal": "Proven best",
    "feasible": "Not proven",
    "infeasible": "Proven: no plan",
    "unknown": "Found no plan",
    "": "Does not apply",
}
MOST_VISITS = 2000  # of the flip search, in a finding


class Attempt(Struct):
    method: str
    value: Number | None = None
    cost: Number | None = None
    seconds: float = 0
    status: str = ""  # blank if the method does not apply
    visited: list[tuple[int, Number]] | UnsetType = UNSET  # the flip search's value after so many flips

    @property
    def peak(self) -> tuple[int, Number]:
        """The first of the best visits."""
        return max(self.visited or [], key=lambda visit: visit[1])

    @property
    def walk(self) -> str:
        """The visits in a sentence, if there are any."""
        if not self.visited:
            return ""
        _, first = self.visited[0]
        flips, _ = self.visited[-1]
        turn, top = self.peak
        gain = f"reached its best, {shown(top)}, at flip {shown(turn)}" if turn else "never did better"
        return f"The flip search started at {shown(first)}, made {counted(flips, 'flip')} and {gain}."


def _outline(values: Sequence[int]) -> list[int]:
    """The places of all values, or else of both ends and of each stretch's lowest and highest."""
    if len(values) <= MOST_VISITS:
        return list(range(len(values)))
    stretches = np.array_split(np.arange(len(values)), MOST_VISITS // 2 - 1)
    extremes = (pick(each.tolist(), key=values.__getitem__) for each in stretches for pick in (min, max))
    return sorted({0, len(values) - 1, *extremes})


@dataclass(frozen=True)
class MethodRow:
    attempt: Attempt
    title: str
    description: str
    loss: str  # against the best value
    result: str


def _loss(value: Number | None, top: Number) -> str:
    if value is None:
        return ""
    if value == top:
        return "0"
    lost = shown(total([top, -value]))
    if top <= 0:
        return lost
    percent = float(100 * (1 - Fraction(value) / Fraction(top)))
    return lost + styled(f" ({percent:.3g}%)")


def _result(attempt: Attempt, top: Number) -> str:
    is_beaten = attempt.value is not None and attempt.value < top
    return "Not the best" if is_beaten else RESULTS[attempt.status]


class Comparison(Finding):
    attempts: list[Attempt]

    @property
    def progress(self) -> str:
        return f"Tried {len(self.attempts)} of {len(COMPARED)}"

    @property
    def flip(self) -> Attempt | None:
        """The flip search's attempt, if it applies."""
        return next((each for each in self.attempts if each.method == "flip" and each.status), None)

    @property
    def rows(self) -> list[MethodRow]:
        top = max((each.value for each in self.attempts if each.value is not None), default=0)
        return [
            MethodRow(each, *COMPARED[each.method], _loss(each.value, top), _result(each, top))
            for each in self.attempts
        ]


class WhichMethod(Question, frozen=True):
    seed: int = 0

    def _attempt(self, compiled: Compiled, problem: Problem, method: str, clock: Clock) -> Attempt:
        try:
            result = best(problem, clock, method=method, seed=self.seed)
        except MethodError:
            return Attempt(method)
        attempt = Attempt(method, seconds=round(result.seconds, 4), status=result.status)
        if result.choice is not None:
            attempt.value = unscaled(result.value or 0, compiled.value_places)
            attempt.cost = unscaled(compiled.problem.cost[result.choice].sum(), compiled.cost_places)
        if values := result.visited:
            attempt.visited = [(k, unscaled(values[k], compiled.value_places)) for k in _outline(values)]
        return attempt

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Comparison]:
        priced = setting.compiled.problem
        free = replace(priced, cost=np.zeros_like(priced.cost))  # so that no time goes on the cheapest tie
        attempts: list[Attempt] = []
        for method in COMPARED:
            problem = priced if method == "greedy" else free
            attempts = [*attempts, self._attempt(setting.compiled, problem, method, portion(clock, 1 / 4))]
            proven = attempts[0].status in ("optimal", "infeasible")
            yield Comparison(attempts, exact=proven and len(attempts) == len(COMPARED))
