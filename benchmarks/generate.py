"""Seeded studies of any size. `python -m benchmarks.generate portfolio 10000 9 10` prints one."""

import inspect
import json
import sys
from collections.abc import Callable

import numpy as np

from benchmarks.acting import faculties, synergies
from benchmarks.mixed import mixed
from benchmarks.shapes import Data, assignment, cents, close, exact, organisation, study
from benchmarks.years import faculty_years, product_years, project_years


def portfolio(objects: int, areas: int = 9, groups: int = 10, by_size: int = 0, seed: int = 0) -> Data:
    """Products that can climb to better areas, for a cost that grows with their size and the climb.

    There is a total budget. With groups, each has a budget too, and the best areas have limited room.
    """
    draw = np.random.default_rng(seed)
    ranks = np.cumsum(draw.integers(1, 9, areas))
    here = np.minimum(draw.geometric(2.5 / (areas + 2), objects) - 1, areas - 1)
    size, group = np.ceil(draw.gamma(2, 12, objects)), draw.integers(0, max(groups, 1), objects)
    climb = np.maximum(ranks - ranks[here][:, None], 0)
    cost = np.ceil(size[:, None] * climb**1.15 * draw.uniform(0.6, 1.4, climb.shape))
    cost[draw.random(climb.shape) < 0.15] = 0  # no such move
    dearest = cost.max(axis=1)
    limits: list[Data] = [{"name": "Total budget", "measure": "cost", "max": int(dearest.sum() * 0.2)}]
    for k in np.unique(group).tolist() if groups else ():
        most = int(dearest[group == k].sum() * draw.uniform(0.1, 0.33))
        limits.append(
            {"name": f"Budget of line {k}", "measure": "cost", "groups": [f"Line {k}"], "max": most}
        )
    for k in range(areas - areas // 3, areas) if groups else ():
        most = int((here == k).sum()) + objects // 18
        limits.append({"name": f"Room in tier {k}", "measure": "count", "areas": [f"Tier {k}"], "max": most})
    return study(
        f"portfolio {objects} {areas} {groups} {by_size}",
        noun={"one": "product", "many": "products"},
        areas=[{"name": f"Tier {k}", "value": int(rank)} for k, rank in enumerate(ranks)],
        objects=[
            {
                "name": f"Product {k}",
                "area": f"Tier {here[k]}",
                "size": int(size[k]),
                "group": f"Line {group[k]}",
            }
            for k in range(objects)
        ],
        moves=[
            {"object": f"Product {k}", "to": f"Tier {to}", "cost": int(cost[k, to])}
            for k, to in np.argwhere(cost)
        ],
        limits=limits,
        weight_by_size=bool(by_size),
    )


def choices(sets: int, items: int, correlated: int = 0, seed: int = 0) -> Data:
    """A multiple-choice knapsack: one item from each set, within one budget."""
    draw = np.random.default_rng(seed)
    cost = draw.integers(1, 10_001, (sets, items))
    value = (
        np.maximum(cost + draw.integers(-10, 11, cost.shape), 1)
        if correlated
        else draw.integers(1, 10_001, cost.shape)
    )
    budget = int((cost.min(axis=1) + cost.max(axis=1)).sum() * draw.uniform(0.38, 0.62))
    return study(
        f"choices {sets} {items} {correlated}",
        areas=[{"name": f"Item {k}"} for k in range(items)],
        objects=[{"name": f"Set {k}", "required": True} for k in range(sets)],
        moves=[
            {"object": f"Set {k}", "to": f"Item {to}", "cost": int(cost[k, to]), "value": int(value[k, to])}
            for k, to in np.ndindex(sets, items)
        ],
        limits=[{"name": "Budget", "measure": "cost", "max": budget}],
    )


GENERATORS: dict[str, Callable[..., Data]] = {
    make.__name__: make
    for make in (
        portfolio,
        choices,
        organisation,
        cents,
        exact,
        close,
        mixed,
        assignment,
        faculties,
        synergies,
        faculty_years,
        product_years,
        project_years,
    )
}


def _usage(name: str) -> str:
    parameters = inspect.signature(GENERATORS[name]).parameters.values()
    words = (p.name.upper() if p.default is p.empty else f"[{p.name.upper()}]" for p in parameters)
    return " ".join([name, *words])


def from_words(words: list[str]) -> Data:
    """The study that words such as ["portfolio", "10000", "9"] describe."""
    if not words or words[0] not in GENERATORS:
        raise SystemExit(f"{' '.join(words)!r} is none of: {'; '.join(map(_usage, GENERATORS))}.")
    name, *arguments = words
    try:
        return GENERATORS[name](*(int(word) if word.isdecimal() else word for word in arguments))
    except (TypeError, ValueError) as error:
        raise SystemExit(f"{' '.join(words)!r} does not fit {_usage(name)!r}: {error}") from None


if __name__ == "__main__":
    json.dump(from_words(sys.argv[1:]), sys.stdout)
