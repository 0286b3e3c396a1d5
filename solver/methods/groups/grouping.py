"""Finding the groups of objects that have rows of their own, such as a department and its budget."""

import numpy as np

from solver.arrays import Index, Ints, Mask, maxima, minima, starts_of
from solver.presolve import Reach
from solver.problem import Problem

MOST_MEMBERS = 400
MOST_CELLS = 12_000_000  # options or states, times slots
MANY, SMALL = 25, 25  # groups, and members


def find_groups(problem: Problem) -> Index:
    """The group of each object, numbered from 0. An object that no narrow row holds is a group by itself.

    Rows are taken from the narrowest, and join the groups that they touch if little else comes with those.
    A row that would unite departments into a large group is left as a shared one. Rows of two objects come
    last, since a rule is no reason to break up a department.
    """
    reach = Reach(problem)
    sizes = np.bincount(reach.row, minlength=len(problem.rows))
    narrow = np.flatnonzero((sizes > 1) & (sizes <= min(MOST_MEMBERS, 0.6 * problem.objects)))
    starts, group = starts_of(sizes).tolist(), list(range(problem.objects))
    members: dict[int, list[int]] = {}
    for row in narrow[np.lexsort((sizes[narrow], sizes[narrow] == 2))].tolist():
        objects = reach.owner[starts[row] : starts[row + 1]].tolist()
        touched = sorted({group[item] for item in objects})
        joined = [item for each in touched for item in members.get(each, [each])]
        unites = len(joined) > SMALL and sum(len(members.get(each, ())) > 2 for each in touched) > 1
        if len(touched) > 1 and len(joined) <= 1.5 * len(objects) + 1 and not unites:
            members[touched[0]] = joined
            for item in joined:
                group[item] = touched[0]
    return np.unique(group, return_inverse=True)[1]


class Grouping:
    """Each group's rows, side by side in slots. The first `own` are for its own rows, the rest for shared.

    No row may be empty.
    """

    def __init__(self, problem: Problem, group: Index) -> None:
        self.problem = problem
        self.group = group
        self.count = int(group.max()) + 1
        rows, whose = problem.rows, group[problem.owner[problem.rows.options]]
        self.is_own: Mask = minima(whose, rows.starts) == maxima(whose, rows.starts)
        # Own rows sort before shared ones within each group.
        keys = (2 * whose + ~self.is_own[rows.row_of]) * len(rows) + rows.row_of
        keys, self._pair_of_entry = np.unique(keys, return_inverse=True)
        kind, row = np.divmod(keys, len(rows))
        place = np.arange(len(keys)) - np.searchsorted(kind, kind)
        self.own = int(place[kind % 2 == 0].max(initial=-1)) + 1
        self._slots = place + self.own * (kind % 2)
        self.width = int(self._slots.max(initial=-1)) + 1
        self.rows: Index = np.full((self.count, self.width), len(rows))  # past the last row in an empty slot
        self.rows[kind // 2, self._slots] = row

    @property
    def is_crowded(self) -> bool:
        """Whether most objects are in one of many small groups."""
        sizes = np.bincount(self.group)
        small = sizes[(sizes > 1) & (sizes <= SMALL) & (self.rows[:, 0] < len(self.is_own))]
        return len(small) >= MANY and 2 * small.sum() > self.problem.objects

    def amounts(self) -> Ints:
        """What each option adds in each slot of its group."""
        rows = self.problem.rows
        table = np.zeros((self.problem.options, self.width), dtype=rows.amounts.dtype)
        table[rows.options, self._slots[self._pair_of_entry]] = rows.amounts
        return table

    def of_own_rows(self, column: np.ndarray) -> np.ndarray:
        """A number for each row, laid out in the groups' own slots, with 0 in the empty ones."""
        return np.append(column, 0)[self.rows[:, : self.own]]


def grouped(problem: Problem) -> Grouping | None:
    """None if no group has a row of its own, or the numbers are too many or too long."""
    if len(problem.rows) < 2 or problem.is_long or problem.cost.dtype == object:
        return None
    if problem.bulk > MOST_CELLS or (group := find_groups(problem)).max() + 1 == problem.objects:
        return None
    grouping = Grouping(problem, group)
    return grouping if grouping.own and problem.options * grouping.width <= MOST_CELLS else None
