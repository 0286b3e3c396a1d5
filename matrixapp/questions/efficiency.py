"""How efficient is each object, and which combination of them is the most efficient?"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Literal

import numpy as np
from msgspec import Struct

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.study.efficiency import Units
from matrixapp.study.errors import StudyError
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import rounded, shown
from matrixapp.study.schema import Study
from solver.arrays import Mask
from solver.clock import Clock
from solver.dea import combination as solved
from solver.dea.combination import Contest, Doubt, Proof
from solver.dea.envelope import Orientation, Returns
from solver.dea.proving import prove_best
from solver.dea.scores import Benchmark, Scorer
from solver.dea.swapping import swap_search

Model = Literal["ccr", "bcc", "irs", "drs"]
MODELS: tuple[Model, ...] = ("ccr", "bcc")
_ONLY: dict[Model, Returns] = {"irs": "increasing", "drs": "decreasing"}
PLACES = 6
BATCH = 50  # objects between findings
NO_SUPER = "No mix of the others can match it at all, so its super-efficiency has no limit."
UNRIVALLED = "Those left out cannot match its outputs at all, so its efficiency has no limit."
BASELINE_SHARE = 0.25  # of the time, for Cook and Green's choice before ours is sought
CUT_SHORT = ("time", "one-run")
_HOW: dict[Proof, str] = {"bound": "by a bound", "enumeration": "by enumeration", "two-runs": "by two runs"}
_GROUNDS: dict[Proof, str] = {
    "bound": "No combination can score more.",
    "enumeration": "Every combination that competes was scored. None is better by a millionth.",
    "two-runs": "Two independent runs of a floating-point solver agree that none is better by a millionth.",
}
_GROUNDS_FOR_NONE: dict[Proof, str] = {
    "enumeration": "This was checked in exact arithmetic.",
    "two-runs": "Two independent runs of a floating-point solver agree on this.",
}
_DOUBTS: dict[Doubt, str] = {
    "time": "The best found before time ran out; not proven",
    "one-run": "One run found none better, but a second had no time to confirm it; not proven",
    "solver": "The best found before the solver failed on these figures; not proven",
    "search": "The best that the local search found; not proven",
}
_DOUBTS_FOR_NONE: dict[Doubt | None, str] = {
    "solver": "The solver failed on these figures before a combination was found",
    "search": "The local search found no combination that reaches the least totals; there may be one",
}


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
        return "inefficient" if self.score < 1 else "weakly efficient" if any(self.slacks) else "efficient"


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
    score, usual = ratio(found.score) or 0, _target(units, scorer, number, found)
    above, alone = ratio(found.score), None
    if found.score == 1 or number in found.peers:  # else leaving it out changes nothing
        without = scorer.super_benchmark(number)
        above, alone = (
            (ratio(without.score), _target(units, scorer, number, without)) if without else (None, None)
        )
    return Score(score, above, usual.peers, usual.slacks, usual.targets, alone)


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
        units, scores = self.units(setting.compiled.study), dict[str, dict[Model, Score]]()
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


class Baseline(Struct):
    """Cook and Green's choice: the best against all the single objects, its own members included."""

    selected: list[str]
    score: Number  # by their model, so at most 1
    efficiency: Number | None  # by ours
    proof: Proof | None  # that no combination has a higher `score`

    @property
    def standing(self) -> str:
        return f"proven {_HOW[self.proof]}" if self.proof else "not proven"


class Combination(Finding):
    """With no `selected`, nothing fits."""

    selected: list[str]
    efficiency: Number | None  # None for one without limit
    searching: bool = False  # by a method that could still prove it
    proof: Proof | None = None
    doubt: Doubt | None = None
    baseline: Baseline | None = None

    @property
    def progress(self) -> str:
        return f"Best so far {self.efficiency}" if self.selected else "Searching"

    @property
    def status(self) -> str:
        return [["unknown", "infeasible"], ["feasible", "optimal"]][bool(self.selected)][self.exact]

    @property
    def verdict(self) -> str:
        if self.exact:
            return "Proven most efficient" if self.selected else "Nothing fits within the limits"
        if not self.selected:
            return _DOUBTS_FOR_NONE.get(self.doubt, "Stopped before a combination was found")
        return _DOUBTS[self.doubt or ("time" if self.searching else "search")]

    @property
    def standing(self) -> str:
        """The verdict in a few words."""
        if self.proof:
            return f"{'proven' if self.selected else 'nothing fits,'} {_HOW[self.proof]}"
        if self.searching and not self.selected:
            return "not reached"
        failed = "; the solver failed" if self.doubt == "solver" else ""
        return ("not proven" if self.selected else "none found") + failed

    @property
    def grounds(self) -> str:
        """What the proof rests on."""
        return (_GROUNDS if self.selected else _GROUNDS_FOR_NONE)[self.proof] if self.proof else ""


def _nobody(contest: Contest, doubt: Doubt = "time") -> solved.Combination:
    return solved.Combination(np.zeros(len(contest.figures), dtype=bool), -math.inf, doubt=doubt)


class _Pair:
    """The `best` so far by our model, and the `rival` by Cook and Green's."""

    def __init__(self, units: Units, ours: Contest) -> None:
        self.units, self.ours = units, ours
        self.best = self.rival = _nobody(ours)

    def note_theirs(self, found: solved.Combination, *, may_adopt: bool) -> None:
        if found.members.any():
            efficiency, self.rival = self.ours.efficiency(found.members), found
            if may_adopt and efficiency > self.best.efficiency:
                self.best = solved.Combination(found.members, efficiency)

    def _baseline(self) -> Baseline | None:
        members, score = self.rival.members, self.rival.efficiency
        if not members.any():
            return None
        efficiency = ratio(self.ours.efficiency(members))
        return Baseline(self.units.named(members), ratio(score) or 0, efficiency, self.rival.proof)

    def finding(self) -> Combination:
        best = self.best.proven_by("bound") if self.best.efficiency == math.inf else self.best
        selected, searching = self.units.named(best.members), best.doubt in CUT_SHORT
        efficiency = ratio(best.efficiency) if selected else None
        return Combination(
            selected, efficiency, searching, best.proof, best.doubt, self._baseline(), exact=best.proven
        )


class BestCombination(Question, frozen=True):
    """It is proven where that is possible, unless `search` asks for Qi and Guo's local search alone."""

    budgets: tuple[tuple[str, Decimal], ...]
    seed: int = 0
    search: bool = False
    least: tuple[tuple[str, Decimal], ...] = ()  # totals of outputs

    def contest(self, units: Units, *, against_all: bool = False) -> Contest:
        return units.contest(dict(self.budgets), dict(self.least), against_all=against_all)

    def check(self, options: Options) -> None:
        if not self.budgets:
            raise StudyError("Give a limit for at least one input.")
        if self.seed < 0:
            raise StudyError("The seed cannot be negative.")
        self.contest(Units(options.study))

    def _search(
        self, contest: Contest, clock: Clock, start: Mask | None = None
    ) -> Iterator[solved.Combination]:
        if not self.search:
            yield from prove_best(contest, clock, self.seed, start)
            return
        found = _nobody(contest, "search")
        try:
            for found in swap_search(contest, clock, self.seed):
                yield found
        except ArithmeticError:
            found = replace(found, doubt="solver")
        yield found

    def findings(self, units: Units, clock: Clock) -> Iterator[Combination]:
        """Cook and Green's choice comes first. It competes in our contest too, so a proof starts from it."""
        ours, theirs = self.contest(units), self.contest(units, against_all=True)
        if not ours.affordable.any():
            yield Combination([], None, proof="enumeration", exact=True)
            return
        pair, share = _Pair(units, ours), clock.remaining * BASELINE_SHARE
        with suppress(ArithmeticError):  # our own search meets the same figures, and says so
            for found in self._search(theirs, Clock(share, clock.stop)):
                pair.note_theirs(found, may_adopt=not self.search)
                yield pair.finding()
        for found in self._search(ours, clock, pair.best.members):
            pair.best = found
            yield pair.finding()
        is_unfinished = pair.best.members.any() and pair.rival.doubt in CUT_SHORT
        if is_unfinished and clock.remaining > share and not clock.out:
            with suppress(ArithmeticError):
                for found in self._search(theirs, clock, pair.rival.members):
                    pair.note_theirs(found, may_adopt=False)
                    yield pair.finding()

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Combination]:
        return self.findings(Units(setting.compiled.study), clock)
