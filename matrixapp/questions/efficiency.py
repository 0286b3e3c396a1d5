"""How efficient is each object, and which combination of them is the most efficient?"""

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.study.efficiency import Units
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers import rounded, shown
from matrixapp.study.options import Options
from matrixapp.study.schema import Study
from solver.clock import Clock
from solver.dea.proving import prove_best
from solver.dea.scores import Scorer
from solver.dea.swapping import swap_search

Model = Literal["ccr", "bcc"]
MODELS: tuple[Model, ...] = ("ccr", "bcc")
PLACES = 6
BATCH = 50  # objects between findings
NO_SUPER = "No mix of the others can match it at all, so its super-efficiency has no limit."
UNRIVALLED = "Those left out cannot match its outputs at all, so its efficiency has no limit."


def ratio(number: float | None) -> Number | None:
    """To the places that a score is good for; None for one without limit."""
    return None if number is None or number == math.inf else rounded(Decimal(number), PLACES)


class Score(Struct):
    """Lists give the inputs, then the outputs. A slack is a change beyond the even cut in inputs."""

    score: Number
    super_score: Number | None
    peers: dict[str, float]
    slacks: list[float]
    targets: list[float]

    @property
    def verdict(self) -> str:
        return "inefficient" if self.score < 1 else "weakly efficient" if any(self.slacks) else "efficient"


class Efficiency(Finding):
    scores: dict[str, dict[Model, Score]]  # in the order of the objects
    count: int
    fault: str = ""

    @property
    def progress(self) -> str:
        return f"Scored {shown(len(self.scores))} of {shown(self.count)}"


def _figures(row: Iterable[float]) -> list[float]:
    return [float(f"{figure:.7g}") for figure in row]


def _score(units: Units, scorer: Scorer, number: int) -> Score:
    found, own, inputs = scorer.benchmark(number), units.figures[number], len(units.inputs)
    radial = [found.score * figure if k < inputs else figure for k, figure in enumerate(own)]
    slacks = _figures(abs(found.targets - radial) * units.tops)
    targets = _figures(found.targets * units.tops - [float(lift) for lift in units.lifts])
    peers = sorted(found.peers.items(), key=lambda peer: -peer[1])
    above = scorer.super_score(number) if found.score == 1 else found.score
    shares = {units.names[peer]: float(f"{share:.6g}") for peer, share in peers}
    return Score(ratio(found.score) or 0, ratio(above), shares, slacks, targets)


class HowEfficient(Question, frozen=True):
    models: tuple[Model, ...] = MODELS

    def units(self, study: Study) -> Units:
        return Units(study, convex="ccr" not in self.models)

    def check(self, options: Options) -> None:
        self.units(options.study)

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Efficiency]:
        units, scores = self.units(setting.compiled.study), dict[str, dict[Model, Score]]()
        scorers = {
            model: Scorer(units.figures, len(units.inputs), convex=model == "bcc") for model in self.models
        }
        for number, name in enumerate(units.names):
            if number % BATCH == 0 or clock.out:
                yield Efficiency(dict(scores), len(units.names))
                if clock.out:
                    return
            try:
                scores[name] = {model: _score(units, scorer, number) for model, scorer in scorers.items()}
            except ArithmeticError as error:
                yield Efficiency(scores, len(units.names), f"{name}: {error}")
                return
        yield Efficiency(scores, len(units.names), exact=True)


def every_model(units: Units) -> HowEfficient:
    """The question of all the scores that these figures allow."""
    return HowEfficient(("bcc",) if any(units.lifts) else MODELS)


class Combination(Finding):
    """With no `selected`, nothing fits."""

    selected: list[str]
    efficiency: Number | None  # None for one without limit
    searching: bool = False  # by a method that could still prove it

    @property
    def progress(self) -> str:
        return f"Best so far {self.efficiency}"

    @property
    def verdict(self) -> str:
        if not self.selected:
            return (
                "Nothing fits within the limits" if self.exact else "Stopped before a combination was found"
            )
        if self.exact:
            return "Proven most efficient"
        return (
            "The best found before time ran out; not proven"
            if self.searching
            else "The best that the local search found; not proven"
        )


class BestCombination(Question, frozen=True):
    """With one input it is proven, unless `search` asks for Qi and Guo's local search alone."""

    budgets: tuple[tuple[str, Decimal], ...]
    seed: int = 0
    search: bool = False

    def check(self, options: Options) -> None:
        if not self.budgets:
            raise StudyError("Give a limit for at least one input.")
        if self.seed < 0:
            raise StudyError("The seed cannot be negative.")
        Units(options.study).contest(dict(self.budgets))

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Combination]:
        units = Units(setting.compiled.study)
        contest, proving, found = (
            units.contest(dict(self.budgets)),
            len(units.inputs) == 1 and not self.search,
            None,
        )
        for found in (prove_best if proving else swap_search)(contest, clock, self.seed):
            selected = [name for name, member in zip(units.names, found.members, strict=True) if member]
            exact = found.proven or found.efficiency == math.inf
            yield Combination(selected, ratio(found.efficiency), proving, exact=exact)
        if found is None:
            yield Combination([], None, exact=True)
