"""Seeded problems that are small enough to enumerate, and their enumeration in plain Python integers."""

import random

import numpy as np

from solver.arrays import integers, starts_of
from solver.problem import Problem, Rows


def problem_of(sizes, value, cost, rows):
    """`rows` are (an amount for every option, most)."""
    stacked = Rows.stack([Rows.single(integers(amounts), most) for amounts, most in rows])
    return Problem(starts_of(sizes), integers(value), integers(cost), stacked)


def best_of(problem):
    """(value, cost) of the cheapest best plan, or None."""
    columns = [problem.value, problem.cost, *map(problem.dense, range(len(problem.rows)))]
    table = np.array([column.tolist() for column in columns], dtype=object).T
    most = problem.rows.most
    if np.abs(table).sum() < 2**62:
        table = table.astype(np.int64)
    totals = np.zeros((1, len(columns)), dtype=table.dtype)
    for first, end in zip(problem.starts[:-1], problem.starts[1:], strict=True):
        totals = (totals[:, None] + table[first:end]).reshape(-1, len(columns))
    plans = totals[(totals[:, 2:] <= most).all(axis=1), :2].tolist()
    return tuple(max(plans, key=lambda plan: (plan[0], -plan[1]))) if plans else None


def random_problem(seed, plans=3000):
    """Amounts that are small, spread out, nearly equal or beyond 64 bits, in rows that a plan just keeps.

    There are rows over everything, rows for each group, rules, and sums with a least as well as a most.
    """
    draw, sizes = random.Random(seed), []
    most_options = draw.choice([2, 2, 3, 5])
    while np.prod(sizes) * 2 <= plans:
        sizes.append(draw.randint(2, most_options))
    owner = [item for item, size in enumerate(sizes) for _ in range(size)]
    starts, groups = starts_of(sizes).tolist(), draw.randint(2, 4)
    witness = [first + draw.randrange(size) for first, size in zip(starts, sizes, strict=False)]
    tops = draw.choice([[4, 30], [30, 1000], [10**4, 10**6], [4, 10**9], [10**9, 10**14], [10**6, 10**24]])

    def column():
        top, near = draw.choice(tops), draw.random() < 0.4
        low = max(top - 20, 1) if near else -top // 5
        return [0 if k in starts else draw.randint(low, top) for k in range(len(owner))]

    def bounded(amounts):
        used = sum(amounts[k] for k in witness)
        slack = draw.choice([0, 0, 1, max(amounts) // 3, max(amounts)]) - (draw.random() < 0.04)
        most, least = (amounts, used + slack), ([-each for each in amounts], slack - used)
        return draw.choice([[most], [most], [most], [least], [most, least]])

    cost = column()
    value = draw.choice([column(), [each + draw.randint(0, 3) for each in cost]])
    value = [each + draw.choice([0, 0, tops[1]]) * (seed % 7 == 0) for each in value]
    rows = [
        row for amounts in [cost, *(column() for _ in range(draw.randint(0, 2)))] for row in bounded(amounts)
    ]
    for amounts in draw.sample([cost, column(), column()], draw.randint(0, 2)):
        for group in range(groups):
            rows += bounded([each * (owner[k] % groups == group) for k, each in enumerate(amounts)])
    for _ in range(draw.choice([0, 0, 2])):
        given, needed = draw.sample(range(len(owner)), 2)
        rows.append(([(k == given) - (k == needed) for k in range(len(owner))], 0))
    return problem_of(sizes, value, cost, rows)
