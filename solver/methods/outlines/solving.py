"""Taking the best drafts in turn: each is completed with its details if it can be, and then ruled out."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce

import numpy as np

from solver.arrays import Index, Mask, integers, minima
from solver.methods.enumeration import AT_ONCE, enumerate_plans
from solver.methods.outlines.relaxing import Draft, Relaxed
from solver.methods.outlines.timing import Timer, Timing
from solver.methods.switches import choices_of
from solver.opinions import consult
from solver.outline import Sketches
from solver.presolve import presolve
from solver.prices import can_be_priced, price
from solver.problem import Problem, Rows
from solver.result import Proof, weakest
from solver.search import Search

MOST_CASES = 400
MOST_DRAFTS = 400  # that are completed; a problem that needs more is better left to HiGHS
DRAFT_TICKS = 100
PATIENCES = (1, 8, np.inf)  # times that, until a draft is found or ruled out
FIRST_TICKS = 300  # for completing a draft that only has to give a plan
MARGINS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1)  # the shares of its room that such a draft leaves unused
EASING = 6  # such drafts are tried after every so many of the best

Solve = Callable[[Search], object]


@dataclass
class _Case:
    draft: Draft
    bound: int
    chosen: Sketches | None = None  # by its best draft, once that has been sought
    attempts: int = 0  # at completing its best draft
    settled: list[Index] = field(default_factory=list)  # the kinds of the drafts that are ruled out


def _switchings(problem: Problem, among: Mask) -> list[tuple[int, ...]] | None:
    """The switches' options that keep the rows which have no other; None if there are too many."""
    rows, is_switch = problem.rows, np.isin(problem.owner, problem.switches)
    own = rows.select(
        np.setdiff1d(np.arange(len(rows)), rows.row_of[~is_switch[rows.options] | (rows.amounts < 0)])
    )
    found: list[tuple[int, ...]] = [()]
    for options in choices_of(problem, among):
        longer = ((*so_far, option) for so_far, option in itertools.product(found, options))
        found = [each for each in longer if (own.used(problem.taken(np.array(each))) <= own.most).all()]
        if len(found) > MOST_CASES:
            return None
    return found


def _with_margin(draft: Draft, share: float) -> Draft:
    problem, most = draft.problem, draft.problem.rows.most.tolist()
    for row in range(draft.charged):
        room = most[row] - int(minima(problem.dense(row), problem.starts).sum())
        most[row] -= int(max(room, 0) * Fraction(share))
    return draft._replace(problem=replace(problem, rows=replace(problem.rows, most=integers(most))))


def _without(draft: Draft, kinds: Index) -> Draft:
    alike = np.isin(draft.kind, kinds).astype(np.int64)
    return draft._replace(problem=draft.problem.with_rows(Rows.single(alike, len(kinds) - 1)))


def _linear_bound(search: Search, problem: Problem) -> int | None:
    """None if that shows it to have no wanted plan."""
    if len(problem.stranded) or (part := presolve(problem)) is None:
        return None
    whole = Search(problem, search.clock)
    whole.demand(search.wanted)
    if not (inner := part.search(whole)).done and can_be_priced(inner.problem):
        price(inner)
    if whole.best is None:
        return None if whole.proven else whole.bound
    return max(whole.bound, whole.value)


class _Drafting:
    def __init__(self, search: Search, among: Mask, relaxed: Relaxed, solve: Solve) -> None:
        self.search, self.among, self.relaxed, self.solve = search, among, relaxed, solve
        self.timer, self.proof = Timer(relaxed), Proof.EXACT

    def _sought(self, problem: Problem, patience: float = 1) -> Search:
        """The search for a wanted plan of a draft or a timing."""
        inner = Search(problem, self.search.clock.stage(patience * (DRAFT_TICKS + problem.options / 50)))
        inner.demand(self.search.wanted)
        self.solve(inner)
        return inner

    def _drafted(self, draft: Draft, patience: float = 1) -> tuple[Search, Sketches | None]:
        """That search, and the sketches that its plan takes."""
        inner = self._sought(draft.problem, patience)
        if inner.best is None or inner.value < self.search.wanted:
            return inner, None
        return inner, Sketches(draft.kind[inner.best], draft.least[inner.best])

    def _searched(self, among: Mask, ticks: float) -> bool:
        """Offers the best plan of these options. Returns whether that is proven, or that there is none."""
        search = self.search
        part = presolve(search.problem, among)
        if part is None:
            return True
        inner = part.search(search, search.clock.stage(ticks), elsewhere=search.bound)
        enumerate_plans(inner, AT_ONCE)
        consult(inner)
        self.proof = weakest(self.proof, inner.proof)
        return inner.proven

    def _timed(self, timing: Timing, among: Mask) -> bool:
        """Likewise. It fails where a row that no burden accounts for is in the way."""
        search = self.search
        if len(timing.problem.stranded):
            return timing.is_whole
        inner = self._sought(timing.problem)
        if inner.best is not None and inner.value >= search.wanted:
            among = among.copy()
            among[timing.barred(inner.best)] = False
            self._searched(among, FIRST_TICKS)
        self.proof = weakest(self.proof, inner.proof)
        return timing.is_whole and inner.proven and (inner.best is None or inner.value < search.wanted)

    def _completed(self, case: _Case, chosen: Sketches, ticks: float) -> bool:
        """Likewise, for the plans that take those kinds. The case's draft then learns from them."""
        among = self.among & self.relaxed.options_of(chosen.kind)
        timing = self.timer.timing(case.draft, chosen, self.search.wanted)
        is_settled = (timing is not None and self._timed(timing, among)) or self._searched(among, ticks)
        if is_settled:
            case.settled.append(chosen.kind)
        draft = self.relaxed.draft(case.draft.switched, self.timer.refined(case.draft, chosen.kind))
        case.draft = reduce(_without, case.settled, draft)
        return is_settled

    def _ease(self, case: _Case, margins: Sequence[float] = MARGINS) -> None:
        """Seek a better plan in drafts with room to spare, which are easy to complete."""
        search, before = self.search, self.search.best
        for share in margins:
            _, chosen = self._drafted(_with_margin(case.draft, share))
            if chosen is None or search.done:
                return
            self._completed(case, chosen, 0)
            if search.best is not before:
                return

    def _settle(self, case: _Case, chosen: Sketches) -> bool:
        case.chosen = None
        is_settled = self._completed(case, chosen, FIRST_TICKS)
        case.attempts += 1
        if case.bound >= self.search.wanted and (not is_settled or case.attempts % EASING == 1):
            self._ease(case)
        return is_settled or self._completed(case, chosen, np.inf)

    def _redraft(self, case: _Case) -> bool:
        """Returns whether it found the case's next draft, or proved that it has none."""
        for patience in PATIENCES:
            inner, case.chosen = self._drafted(case.draft, patience)
            if case.chosen is not None or inner.proven:
                break
        self.proof = weakest(self.proof, inner.proof)
        if case.chosen is not None:
            case.bound = min(case.bound, max(inner.bound, inner.value))
        elif inner.proven:
            case.bound = self.search.wanted - self.search.step
        return case.chosen is not None or inner.proven

    def run(self, cases: list[_Case]) -> None:
        search = self.search
        if search.best is None:  # with a plan to beat, most cases need no draft
            self._ease(cases[0], MARGINS[-1:])
            self._ease(max(cases, key=lambda each: each.bound))
        while sum(case.attempts for case in cases) < MOST_DRAFTS:
            case = max(cases, key=lambda each: each.bound)
            search.prove(case.bound, self.proof)
            if search.done or not (
                self._redraft(case) if case.chosen is None else self._settle(case, case.chosen)
            ):
                return


def by_outline(search: Search, among: Mask, solve: Solve) -> None:
    """`solve` is for a problem without an outline."""
    relaxed, switchings = Relaxed(search.problem, among), _switchings(search.problem, among)
    if not relaxed.is_usable or switchings is None:
        return
    cases = []
    for switched in switchings:
        if search.done:
            return
        draft = relaxed.draft(switched, relaxed.sketches(switched))
        if (bound := _linear_bound(search, draft.problem)) is not None:
            cases.append(_Case(draft, bound))
    if cases:
        _Drafting(search, among, relaxed, solve).run(cases)
    else:
        search.exhaust()
