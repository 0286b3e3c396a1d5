"""How do the simpler methods compare with the optimum?"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
from msgspec import UNSET, Struct, UnsetType

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import shown, unscaled
from matrixapp.study.numbers.styles import styled
from matrixapp.study.wording.results import counted
from solver.analysis.effort import best, portion
from solver.clock import Clock
from solver.result import MethodError

METHODS = {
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
        (_, first), (flips, _), (turn, top) = self.visited[0], self.visited[-1], self.peak
        gain = f"reached its best, {shown(top)}, at flip {shown(turn)}" if turn else "never did better"
        return f"The flip search started at {shown(first)}, made {counted(flips, 'flip')} and {gain}."


def _outline(values: Sequence[int]) -> list[int]:
    """The places of all values, or else of both ends and of each stretch's lowest and highest."""
    if len(values) <= MOST_VISITS:
        return list(range(len(values)))
    stretches = np.array_split(np.arange(len(values)), MOST_VISITS // 2 - 1)
    extremes = (pick(each.tolist(), key=values.__getitem__) for each in stretches for pick in (min, max))
    return sorted({0, len(values) - 1, *extremes})


class Comparison(Finding):
    attempts: list[Attempt]

    @property
    def progress(self) -> str:
        return f"Tried {len(self.attempts)} of {len(METHODS)}"

    @property
    def flip(self) -> Attempt | None:
        """The flip search's attempt, if it applies."""
        return next((each for each in self.attempts if each.method == "flip" and each.status), None)

    @property
    def rows(self) -> list[tuple[Attempt, str, str, str, str]]:
        """Each attempt with its title, its description, its loss against the best value, and its result."""
        top = max((each.value for each in self.attempts if each.value is not None), default=0)
        results = {
            "optimal": "Proven best",
            "feasible": "Not proven",
            "infeasible": "Proven: no plan",
            "unknown": "Found no plan",
            "": "Does not apply",
        }

        def loss(value: Number | None) -> str:
            if value is None or value == top:
                return "" if value is None else "0"
            return shown(total([top, -value])) + (
                styled(f" ({float(100 * (1 - Fraction(value) / Fraction(top))):.3g}%)") if top > 0 else ""
            )

        return [
            (each, *METHODS[each.method], loss(each.value), results[each.status]) for each in self.attempts
        ]


class WhichMethod(Question, frozen=True):
    seed: int = 0

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Comparison]:
        compiled, attempts = setting.compiled, list[Attempt]()
        problem = compiled.problem
        free = replace(problem, cost=np.zeros_like(problem.cost))  # so that no time goes on the cheapest tie
        for method in METHODS:
            try:
                result = best(
                    problem if method == "greedy" else free,
                    portion(clock, 1 / 4),
                    method=method,
                    seed=self.seed,
                )
            except MethodError:
                attempts = [*attempts, Attempt(method)]
            else:
                attempts = [
                    *attempts,
                    Attempt(method, seconds=round(result.seconds, 4), status=result.status),
                ]
                if result.choice is not None:
                    attempts[-1].value = unscaled(result.value or 0, compiled.value_places)
                    attempts[-1].cost = unscaled(problem.cost[result.choice].sum(), compiled.cost_places)
                if visited := result.visited:
                    attempts[-1].visited = [
                        (flips, unscaled(visited[flips], compiled.value_places))
                        for flips in _outline(visited)
                    ]
            proven = attempts[0].status in ("optimal", "infeasible")
            yield Comparison(attempts, exact=proven and len(attempts) == len(METHODS))
