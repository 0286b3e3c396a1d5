"""Taking the best drafts in turn: each is completed with its details if it can be, and then ruled out."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from solver.arrays import Index, Mask, integers, maxima, minima
from solver.methods.enumeration import AT_ONCE, enumerate_plans
from solver.methods.outlines.relaxing import Draft, Relaxed
from solver.methods.outlines.timing import Timer, Timing
from solver.methods.switches import choices_of
from solver.opinions import consult
from solver.presolve import presolve
from solver.problem import Problem, Rows
from solver.result import Proof, weakest
from solver.search import Search

MOST_CASES = 400
MOST_DRAFTS = 400  # that are completed; a problem that needs more is better left to HiGHS
DRAFT_TICKS = 100
FIRST_TICKS = 300  # for completing a draft that only has to give a plan
MARGINS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1)  # the shares of its room that such a draft leaves unused

Solve = Callable[[Search], object]


@dataclass
class _Case:
    draft: Draft
    bound: int
    kinds: Index | None = None  # of its best draft, once that has been sought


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


class _Drafting:
    def __init__(self, search: Search, among: Mask, relaxed: Relaxed, solve: Solve) -> None:
        self.search, self.among, self.relaxed, self.solve = search, among, relaxed, solve
        self.timer, self.proof = Timer(relaxed), Proof.EXACT

    def _sought(self, problem: Problem) -> Search:
        """The search for a wanted plan of a draft or a timing."""
        inner = Search(problem, self.search.clock.stage(DRAFT_TICKS + problem.options / 50))
        inner.demand(self.search.wanted)
        self.solve(inner)
        return inner

    def _drafted(self, draft: Draft) -> tuple[Search, Index | None]:
        """That search, and its plan's kinds."""
        inner = self._sought(draft.problem)
        is_wanted = inner.best is not None and inner.value >= self.search.wanted
        return inner, draft.kind[inner.best] if is_wanted else None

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

    def _completed(self, draft: Draft, kinds: Index, ticks: float = np.inf) -> bool:
        """Likewise, for the plans that take these kinds."""
        among = self.among & self.relaxed.options_of(kinds)
        timing = self.timer.timing(draft, kinds, self.search.wanted)
        return (timing is not None and self._timed(timing, among)) or self._searched(among, ticks)

    def _first_plan(self, draft: Draft) -> None:
        """A draft with room to spare is easy to complete."""
        for share in MARGINS:
            _, kinds = self._drafted(_with_margin(draft, share))
            if kinds is None or self.search.done:
                return
            before = self.search.best
            self._completed(draft, kinds, FIRST_TICKS)
            if self.search.best is not before:
                return

    def run(self, cases: list[_Case]) -> None:
        search, completed, is_first = self.search, 0, True
        while completed < MOST_DRAFTS:
            case = max(cases, key=lambda each: each.bound)
            search.prove(case.bound, self.proof)
            if search.done:
                return
            if case.kinds is not None:
                if not self._completed(case.draft, case.kinds):
                    return
                case.draft, case.kinds, completed = _without(case.draft, case.kinds), None, completed + 1
                continue
            inner, case.kinds = self._drafted(case.draft)
            self.proof = weakest(self.proof, inner.proof)
            if case.kinds is not None:
                case.bound = min(case.bound, max(inner.bound, inner.value))
                if is_first:
                    self._first_plan(case.draft)
                is_first = False
            elif inner.proven:
                case.bound = search.wanted - search.step
            else:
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
        draft = relaxed.draft(switched)
        if not len(draft.problem.stranded):
            cases.append(_Case(draft, int(maxima(draft.problem.value, draft.problem.starts).sum())))
    if cases:
        _Drafting(search, among, relaxed, solve).run(cases)
    else:
        search.exhaust()
