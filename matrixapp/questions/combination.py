"""Which combination of the objects is the most efficient?"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import numpy as np
from msgspec import Struct

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.questions.efficiency import ratio
from matrixapp.study.efficiency import Units
from matrixapp.study.errors import StudyError
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown, tidy
from matrixapp.study.wording.listing import listing, set_off
from solver.arrays import Mask
from solver.clock import Clock
from solver.dea import combination as solved
from solver.dea.combination import Contest, Doubt, Proof
from solver.dea.proving import prove_best
from solver.dea.swapping import swap_search

UNRIVALLED = "Those left out cannot match its outputs at all, so its efficiency has no limit."
NOTHING_FITS = "Nothing fits within the limits"
BASELINE_SHARE = 0.25  # of the time, for Cook and Green's choice before ours is sought
BLAME_SHARE = 0.25  # of the time that is left, for finding which least totals are out of reach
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
    unmet: dict[str, Number] = {}  # the least totals because of which nothing fits
    unmet_alone: bool = False  # each of them is proven to be out of reach without the others

    @property
    def progress(self) -> str:
        return f"Best so far {self.efficiency}" if self.selected else "Searching"

    @property
    def status(self) -> str:
        if self.selected:
            return "optimal" if self.exact else "feasible"
        return "infeasible" if self.exact else "unknown"

    @property
    def shortfall(self) -> str:
        """The `unmet` totals in words."""
        totals = [f"{set_off(name)} ({shown(amount)})" for name, amount in self.unmet.items()]
        if not totals:
            return ""
        if self.unmet_alone:
            return f"no combination reaches the least total of {listing(totals, 'or')}"
        return f"no combination reaches the least totals of {listing(totals, 'and')} together"

    @property
    def verdict(self) -> str:
        if self.exact and self.selected:
            return "Proven most efficient"
        if self.exact:
            return f"{NOTHING_FITS}: {self.shortfall}" if self.unmet else NOTHING_FITS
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
        if not self.proof:
            return ""
        return _GROUNDS[self.proof] if self.selected else _GROUNDS_FOR_NONE[self.proof]


def _nobody(contest: Contest, doubt: Doubt = "time") -> solved.Combination:
    return solved.Combination(np.zeros(len(contest.figures), dtype=bool), -math.inf, doubt=doubt)


class _Pair:
    """The `best` so far by our model, and the `rival` by Cook and Green's."""

    def __init__(self, units: Units, ours: Contest) -> None:
        self.units, self.ours = units, ours
        self.best = self.rival = _nobody(ours)

    def note_theirs(self, found: solved.Combination, *, may_adopt: bool) -> None:
        if found.members.any():
            efficiency = self.ours.efficiency(found.members)
            self.rival = found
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
        selected = self.units.named(best.members)
        searching = best.doubt in CUT_SHORT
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

    def _is_out_of_reach(self, contest: Contest, clock: Clock) -> bool:
        """Whether it is proven that no combination competes."""
        with suppress(ArithmeticError):
            for found in prove_best(contest, clock, self.seed):
                if found.members.any():
                    return False
                if found.proven:
                    return True
        return False

    def _name_unmet(self, nothing: Combination, units: Units, clock: Clock) -> None:
        """Some object is affordable, so only the least totals can be why nothing fits."""
        asked = {name: tidy(amount) for name, amount in self.least if amount > 0}
        alone = asked
        if len(asked) > 1:
            turn, budgets = Clock(clock.remaining * BLAME_SHARE, clock.stop), dict(self.budgets)
            alone = {
                name: amount
                for name, amount in asked.items()
                if self._is_out_of_reach(units.contest(budgets, {name: amount}), turn)
            }
        nothing.unmet, nothing.unmet_alone = alone or asked, bool(alone)

    def findings(self, units: Units, clock: Clock) -> Iterator[Combination]:
        """Cook and Green's choice comes first. It competes in our contest too, so a proof starts from it."""
        ours, theirs = self.contest(units), self.contest(units, against_all=True)
        if not ours.affordable.any():
            yield Combination([], None, proof="enumeration", exact=True)
            return
        pair = _Pair(units, ours)
        share = clock.remaining * BASELINE_SHARE
        with suppress(ArithmeticError):  # our own search meets the same figures, and says so
            for found in self._search(theirs, Clock(share, clock.stop)):
                pair.note_theirs(found, may_adopt=not self.search)
                yield pair.finding()
        for found in self._search(ours, clock, pair.best.members):
            pair.best = found
            finding = pair.finding()
            if finding.exact and not finding.selected:
                self._name_unmet(finding, units, clock)
            yield finding
        is_unfinished = pair.best.members.any() and pair.rival.doubt in CUT_SHORT
        if is_unfinished and clock.remaining > share and not clock.out:
            with suppress(ArithmeticError):
                for found in self._search(theirs, clock, pair.rival.members):
                    pair.note_theirs(found, may_adopt=False)
                    yield pair.finding()

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Combination]:
        return self.findings(Units(setting.compiled.study), clock)
