"""How efficient is each object?"""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.study.efficiency import Units
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import rounded, shown
from matrixapp.study.schema import Study
from solver.clock import Clock
from solver.dea.envelope import Orientation, Returns
from solver.dea.scores import Benchmark, Scorer

Model = Literal["ccr", "bcc", "irs", "drs"]
MODELS: tuple[Model, ...] = ("ccr", "bcc")
_ONLY: dict[Model, Returns] = {"irs": "increasing", "drs": "decreasing"}
PLACES = 6
BATCH = 50  # objects between findings
NO_SUPER = "No mix of the others can match it at all, so its super-efficiency has no limit."


def ratio(number: float | None) -> Number | None:
    """To the places that a score is good for; None for one without limit."""
    return None if number is None or number == math.inf else rounded(Decimal(number), PLACES)


class Target(Struct):
    """Lists give the inputs, then the outputs. A slack is a change beyond the even one of the score."""

    peers: dict[str, float]
    slacks: list[float]
    targets: list[float]


class Score(Struct):
    """`peers`, `slacks` and `targets` go with `score`, and are as in `Target`."""

    score: Number
    super_score: Number | None
    peers: dict[str, float]
    slacks: list[float]
    targets: list[float]
    alone: Target | None = None  # against the others alone, where that is another program

    @property
    def target(self) -> Target:
        return Target(self.peers, self.slacks, self.targets)

    @property
    def super_target(self) -> Target | None:
        """What goes with `super_score`."""
        return None if self.super_score is None else self.alone or self.target

    @property
    def verdict(self) -> str:
        if self.score < 1:
            return "inefficient"
        return "weakly efficient" if any(self.slacks) else "efficient"


class Efficiency(Finding):
    scores: dict[str, dict[Model, Score]]  # in the order of the objects
    count: int
    fault: str = ""

    @property
    def progress(self) -> str:
        return f"Scored {shown(len(self.scores))} of {shown(self.count)}"


def _figure(figure: float) -> float:
    """To seven significant digits, but to no less than a whole number."""
    return float(round(figure) if abs(figure) >= 1e7 else f"{figure:.7g}")


def _target(units: Units, scorer: Scorer, number: int, found: Benchmark) -> Target:
    own, given = units.figures[number], units.rows[units.names[number]]
    slacks = abs(found.targets - scorer.envelope.radial(own, found.score)) * units.tops
    wanted = found.targets * units.tops - [float(lift) for lift in units.lifts]
    targets = [float(given[k]) if same else _figure(wanted[k]) for k, same in enumerate(found.targets == own)]
    peers = sorted(found.peers.items(), key=lambda peer: -peer[1])
    shares = {units.names[peer]: float(f"{share:.6g}") for peer, share in peers}
    return Target(shares, list(map(_figure, slacks)), targets)


def _score(units: Units, scorer: Scorer, number: int) -> Score:
    found = scorer.benchmark(number)
    usual = _target(units, scorer, number, found)
    score = Score(ratio(found.score) or 0, ratio(found.score), usual.peers, usual.slacks, usual.targets)
    if found.score == 1 or number in found.peers:  # else leaving it out changes nothing
        without = scorer.super_benchmark(number)
        score.super_score = ratio(without.score) if without else None
        score.alone = _target(units, scorer, number, without) if without else None
    return score


class HowEfficient(Question, frozen=True):
    models: tuple[Model, ...] = MODELS
    orientation: Orientation = "input"

    def units(self, study: Study) -> Units:
        return Units(study, convex=set(self.models) == {"bcc"}, orientation=self.orientation)

    def _scorer(self, units: Units, model: Model) -> Scorer:
        inputs, only = len(units.inputs), _ONLY.get(model)
        return Scorer(units.figures, inputs, convex=model == "bcc", only=only, orientation=self.orientation)

    def check(self, options: Options) -> None:
        self.units(options.study)

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Efficiency]:
        units = self.units(setting.compiled.study)
        scores: dict[str, dict[Model, Score]] = {}
        scorers = {model: self._scorer(units, model) for model in self.models}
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


def every_model(units: Units, wanted: Model = "ccr") -> HowEfficient:
    """The question of the usual scores and the `wanted` one, as far as these figures allow."""
    models: tuple[Model, ...] = MODELS if wanted in MODELS else (*MODELS, wanted)
    return HowEfficient(("bcc",) if units.signed else models, units.orientation)
