"""A problem with one budget, and perhaps variants, as the multiple-choice knapsack: one item of each set.

Variants are objects that a row joins: at most one of them takes an option that the row counts. Together
they are one set, whose items are those options and taking none of them. Any other object is a set by itself.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.arrays import Index, Ints, Mask, first_maxima, integers, starts_of, sums
from solver.problem import Choice, Problem, Rows
from solver.result import MethodError
from solver.search import Search


@dataclass(frozen=True, eq=False)
class _Sets:
    """`problem` has an object for each set, and the budget alone. Its numbers are changes from `resting`."""

    whole: Problem
    problem: Problem
    resting: Choice  # of the whole: no variant is taken
    options: Index  # (problem.options,): the option of the whole that each item takes

    def plan(self, choice: Choice) -> Choice:
        plan, taken = self.resting.copy(), self.options[choice]
        plan[self.whole.owner[taken]] = taken
        return plan


def _refusal(problem: Problem, method: str) -> MethodError:
    return MethodError(
        f"{method} needs exactly one limit, with one bound on one sum, and no rule. Besides that, it takes "
        f"only variants that exclude one another. This study has {len(problem.rows):,} conditions; "
        "use the method auto."
    )


def _counting(rows: Rows, sign: int) -> Mask:
    """The rows that say "at most one of these options" for the sign 1, and "at least one" for -1."""
    others = sums((rows.amounts != sign).astype(np.int64), rows.starts)
    return (others == 0) & (rows.most == sign)


def _sort_rows(problem: Problem, method: str) -> tuple[int, Rows, Rows]:
    """The budget's number, the rows that allow at most one option, and those that demand one."""
    rows = problem.rows
    exclusive, demanding = _counting(rows, 1), _counting(rows, -1)
    budgets = np.flatnonzero(~exclusive & ~demanding)
    if len(budgets) > 1 or not len(rows):
        raise _refusal(problem, method)
    # A budget of 1 for projects that each cost 1 looks like the other rows.
    budget = int(budgets[0] if len(budgets) else np.diff(rows.starts).argmax())
    exclusive[budget] = demanding[budget] = False
    return budget, rows.select(np.flatnonzero(exclusive)), rows.select(np.flatnonzero(demanding))


def _first_owners(problem: Problem, rows: Rows) -> Index:
    """For each entry, the first object in its row."""
    return problem.owner[rows.options[rows.starts[rows.row_of]]]


class _Variants:
    """What the rows other than the budget say. No row of `demanding` is empty."""

    def __init__(self, problem: Problem, exclusive: Rows, demanding: Rows) -> None:
        self.problem = problem
        self.exclusive = exclusive
        self.demanding = demanding
        self.counted = problem.taken(exclusive.options)
        counted_options = sums(self.counted.astype(np.int64), problem.starts)
        self.is_variant = counted_options > 0
        self.ways_to_rest = np.diff(problem.starts) - counted_options
        self.leader = np.arange(problem.objects)  # the first object of each one's set
        self.leader[problem.owner[exclusive.options]] = _first_owners(problem, exclusive)
        self.set_of = self.leader[problem.owner]  # (options,)

    @property
    def are_sets(self) -> bool:
        """Whether no object is in two sets or can be left out in two ways, and no demand spans sets."""
        problem = self.problem
        exclusive = self.exclusive
        demanded = self.demanding.options
        members, row = problem.owner[exclusive.options], np.zeros(problem.objects, dtype=np.int64)
        row[members] = exclusive.row_of
        rests = self.is_variant[problem.owner] & ~self.counted
        return bool(
            (row[members] == exclusive.row_of).all()
            and (self.ways_to_rest[self.is_variant] <= 1).all()
            and (self.set_of[demanded] == self.leader[_first_owners(problem, self.demanding)]).all()
            and not rests[demanded].any()
        )

    def _meeting_demands(self) -> Mask:
        """The options that are in every demanding row on their set."""
        problem, rows = self.problem, self.demanding
        demands = np.bincount(self.set_of[rows.options[rows.starts[:-1]]], minlength=problem.objects)
        return np.bincount(rows.options, minlength=problem.options) == demands[self.set_of]

    def items(self) -> Index:
        """The options to choose from, set by set. The leader's way to rest stands for taking no variant."""
        owner, must_have = self.problem.owner, self.is_variant & (self.ways_to_rest == 0)
        in_each_set = np.bincount(self.leader[must_have], minlength=self.problem.objects)
        is_shut_out = in_each_set[self.leader] > must_have  # by another member, which is a must-have
        is_item = (self.counted | (owner == self.set_of)) & ~is_shut_out[owner] & self._meeting_demands()
        items = np.flatnonzero(is_item)
        return items[np.argsort(self.set_of[items], kind="stable")]


def _as_sets(problem: Problem, method: str) -> _Sets | None:
    """None if the rows on the variants leave no plan."""
    budget, exclusive, demanding = _sort_rows(problem, method)
    if (np.diff(demanding.starts) == 0).any():
        return None
    variants = _Variants(problem, exclusive, demanding)
    if not variants.are_sets:
        raise _refusal(problem, method)
    items = variants.items()
    sizes = np.bincount(variants.set_of[items], minlength=problem.objects)[np.unique(variants.leader)]
    if not sizes.all():
        return None
    resting = first_maxima(~variants.counted, problem.starts)

    def changes(column: Ints) -> Ints:
        return integers(column[items] - column[resting][problem.owner[items]])

    weight = problem.dense(budget)
    row = Rows.single(changes(weight), int(problem.rows.most[budget]) - int(weight[resting].sum()))
    merged = Problem(starts_of(sizes), changes(problem.value), changes(problem.cost), row)
    return _Sets(problem, merged, resting, items)


def search_sets(search: Search, method: str, run: Callable[[Search], object]) -> None:
    """Give `run` a search with one row and an object for each set. `method` is its name in a refusal."""
    problem = search.problem
    if len(problem.rows) == 1:
        if problem.objects:
            run(search)
        return
    sets = _as_sets(problem, method)
    if sets is None:
        search.exhaust()
        return
    offset = int(problem.value[sets.resting].sum())

    def report(inner: Search) -> None:
        search.rounds = inner.rounds
        if inner.best is not None:
            search.offer(sets.plan(inner.best))
            search.prove(inner.bound + offset)
        elif inner.proven:
            search.exhaust()

    if problem.objects:
        run(inner := Search(sets.problem, search.clock, listener=report, outer=search))
        report(inner)
