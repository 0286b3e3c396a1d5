"""Taking the best drafts in turn: each is completed with its details if it can be, and then ruled out."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from solver.arrays import Index, Mask, integers, maxima, minima
from solver.methods.outlines.relaxing import Draft, Relaxed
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
        self.proof = Proof.EXACT

    def _drafted(self, draft: Draft) -> tuple[Search, Index | None]:
        """The search for a wanted plan of the draft, and that plan's kinds."""
        search = self.search
        inner = Search(draft.problem, search.clock.stage(DRAFT_TICKS + draft.problem.options / 50))
        inner.demand(search.wanted)
        self.solve(inner)
        is_wanted = inner.best is not None and inner.value >= search.wanted
        return inner, draft.kind[inner.best] if is_wanted else None

    def _completed(self, kinds: Index, ticks: float = np.inf) -> bool:
        """Offers the best plan of these kinds. Returns whether that is proven, or that there is none."""
        search = self.search
        part = presolve(search.problem, self.among & self.relaxed.options_of(kinds))
        if part is None:
            return True
        inner = part.search(search, search.clock.stage(ticks), elsewhere=search.bound)
        consult(inner)
        self.proof = weakest(self.proof, inner.proof)
        return inner.proven

    def _first_plan(self, draft: Draft) -> None:
        """A draft with room to spare is easy to complete."""
        for share in MARGINS:
            _, kinds = self._drafted(_with_margin(draft, share))
            if kinds is None or self.search.done:
                return
            self._completed(kinds, FIRST_TICKS)

    def run(self, cases: list[_Case]) -> None:
        search, completed = self.search, 0
        while completed < MOST_DRAFTS:
            case = max(cases, key=lambda each: each.bound)
            search.prove(case.bound, self.proof)
            if search.done:
                return
            if case.kinds is None:
                inner, case.kinds = self._drafted(case.draft)
                self.proof = weakest(self.proof, inner.proof)
                if case.kinds is not None:
                    case.bound = min(case.bound, max(inner.bound, inner.value))
                elif inner.proven:
                    case.bound = search.wanted - search.step
                else:
                    return
                continue
            if not completed:
                self._first_plan(case.draft)
            if not self._completed(case.kinds):
                return
            case.draft, case.kinds, completed = _without(case.draft, case.kinds), None, completed + 1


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
