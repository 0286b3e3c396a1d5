"""Multiple-choice knapsacks for tests: as sets of (cost, value), and as lists with variants."""

import random

from msgspec.structs import replace

from matrixapp.study.selection.pots import variant_limit
from solver.arrays import integers, starts_of
from solver.problem import Problem, Rows
from tests.support.oracle import Oracle
from tests.support.studies import take_or_leave


def problem_of(sets, budget):
    cost, value = (integers([item[k] for items in sets for item in items]) for k in (0, 1))
    return Problem(starts_of([len(items) for items in sets]), value, cost, Rows.single(cost, budget))


def random_sets(seed):
    """Rich in ties, with a budget that some plan fits. One in five has amounts too long for a machine."""
    draw, unit = random.Random(seed), 1 if seed % 5 else 10**19 + 1
    sets = [
        [(cost * unit, 2 * cost + draw.choice([0, 0, 0, 1, -3, 9 * (seed % 2)])) for cost in costs]
        for costs in (draw.sample(range(-5, 60), draw.randint(1, 4)) for _ in range(6))
    ]
    return sets, draw.randint(*(sum(end(items)[0] for items in sets) for end in (min, max)))


def with_variants(items, budget):
    """Each (name, cost, value) is a variant of the project that its first letter names."""
    study = take_or_leave(items, budget)
    for item in study.objects:
        item.variant_of = item.name[0]
    study.limits += variant_limit(study.limits)
    return study


def random_variants(seed):
    """In mixed order, with must-haves, variants that are ruled out, and at times a demand for one of each."""
    draw = random.Random(seed)
    costs = [draw.randint(-1, 15) for _ in range(8)]
    items = [(f"{draw.choice('ABCD')}{k}", c, c + draw.choice([0, 0, 0, 3, -4])) for k, c in enumerate(costs)]
    study = with_variants(items, draw.randint(2, 35))
    for item, move in zip(study.objects, study.moves, strict=True):
        item.required, move.allowed = draw.choices([(False, True), (True, True), (False, False)], [8, 1, 1])[
            0
        ]
    study.limits[1].min = 1 if seed % 3 == 0 else None
    return study


def sets_of(study):
    """Those of a study from `with_variants` that has a plan."""
    sets = []
    for project in {item.variant_of for item in study.objects}:
        own = [pair for pair in zip(study.objects, study.moves, strict=True) if pair[0].variant_of == project]
        needed = [(move.cost, move.value) for item, move in own if item.required]
        allowed = [(move.cost, move.value) for _, move in own if move.allowed]
        sets.append(needed or allowed + [(0, 0)] * (not study.limits[1].min))
    return sets


def oracle_of(study):
    """The oracle knows groups and not projects, so each project becomes a group."""
    objects = [replace(item, group=item.variant_of) for item in study.objects]
    return Oracle(
        replace(study, objects=objects, limits=[study.limits[0], replace(study.limits[1], per="group")])
    )
