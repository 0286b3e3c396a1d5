"""A selection: a study whose objects start outside, and whose areas are pots to be chosen into."""

import random
from collections.abc import Collection, Sequence

from matrixapp.study.format.sizes import clipped
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import FORMAT, Area, Limit, Move, Noun, Object, Study
from matrixapp.study.wording.results import unused_name

POT, BUDGET = "Chosen", "Budget"
PROJECT = Noun("project", "projects")
MOST_RANDOM = 100_000


def blank_selection(name: str, noun: Noun = PROJECT) -> Study:
    return Study(format=FORMAT, name=name, kind="selection", noun=noun, areas=[Area(POT)], objects=[])


def budget_name(pot: str) -> str:
    return clipped(f"{BUDGET} for {pot}")


def capacity_limit(pot: str, most: Number, taken: Collection[str], *, only: bool) -> Limit:
    """The budget of the `only` pot, or else one pot's capacity."""
    return Limit(
        unused_name(BUDGET if only else budget_name(pot), taken),
        "cost",
        max=most,
        areas=None if only else [pot],
    )


def capacity_of(study: Study, pot: str, *, by_period: bool = False) -> Limit | None:
    """The limit that says no more than how much the pot holds: in all, or else in each period."""
    whole = [[pot], None] if len(study.areas) == 1 else [[pot]]
    plain = (
        each for each in study.limits if (each.objects, each.groups, each.moves, each.per) == (None,) * 4
    )
    capacities = (e for e in plain if e.measure == "cost" and e.max is not None and e.areas in whole)
    return next((each for each in capacities if isinstance(each.max, dict) == by_period), None)


def variant_limit(limits: Sequence[Limit]) -> list[Limit]:
    """The limit that makes variants exclusive, unless there is one on them already."""
    name = unused_name("One variant of each", [limit.name for limit in limits])
    return (
        []
        if any(limit.per == "project" for limit in limits)
        else [Limit(name, "count", max=1, per="project")]
    )


def random_selection(name: str, count: int, seed: int) -> Study:
    """Invented projects whose value loosely follows their cost, with a budget for about a third of them."""
    draw, study = random.Random(seed), blank_selection(name)
    study.description = "Random data, to try things out."
    study.objects = [Object(f"Project {k + 1}") for k in range(count)]
    costs = [draw.randint(10, 100) for _ in study.objects]
    study.moves = [
        Move(item.name, POT, cost, round(cost * draw.uniform(0.6, 1.8)))
        for item, cost in zip(study.objects, costs, strict=True)
    ]
    study.limits = [capacity_limit(POT, max(sum(costs) // 3, min(costs)), [], only=True)]
    return study
