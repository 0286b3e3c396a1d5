"""Between the options of a study with periods and a plan's steps."""

from collections import Counter

import numpy as np

from matrixapp.study.model.routes.table import RouteTable
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.schema import Step
from solver.arrays import Mask
from solver.presolve import presolve
from solver.problem import Choice, Problem, Rows


def steps_of(table: RouteTable, choice: Choice) -> list[Step]:
    """Period by period. Within one, shared actions come first, and then the objects in the study's order."""
    study, routes, details = table.study, table.routes, table.details
    periods, objects = study.period_names(), len(study.objects)
    taken = Counter[tuple[int, int, int]]()
    for chooser, option in zip(details.choosers, choice[objects:].tolist(), strict=True):
        if chooser.action != NONE:
            taken[chooser.period, chooser.object, chooser.action] += details.options[
                option - details.first
            ].times
    found = {
        (period, owner, action): Step(
            None if owner == NONE else study.objects[owner].name,
            action=study.actions[action].name,
            times=times,
            period=periods[period],
        )
        for (period, owner, action), times in (+taken).items()
    }
    moves = choice[:objects][routes.goal[choice[:objects]] != NONE]
    for start, owner, goal in zip(
        *(each[moves].tolist() for each in (routes.start, routes.owner, routes.goal)), strict=True
    ):
        to = table.numbering.area_names[goal]
        found[start, owner, NONE] = Step(study.objects[owner].name, to, period=periods[start])
    return [found[key] for key in sorted(found)]


def agreeing_with(table: RouteTable, steps: list[Step]) -> Mask:
    """The options that say what the steps say, and those that say nothing of any step."""
    study, numbering, routes, details = table.study, table.numbering, table.routes, table.details
    periods = {name: k for k, name in enumerate(study.period_names())}
    actions = {action.name: k for k, action in enumerate(study.actions)}
    start, goal = np.full(len(study.objects), len(periods)), np.full(len(study.objects), NONE)
    taken = Counter[tuple[int, int, int]]()
    for step in steps:
        owner = NONE if step.object is None else numbering.object_number[step.object]
        if step.action:
            taken[periods[str(step.period)], owner, actions[step.action]] += step.times or 0
        else:
            start[owner], goal[owner] = periods[str(step.period)], numbering.area_number[step.to or None]
    wanted = np.array(
        [taken[each.period, each.object, each.action] for each in details.choosers], dtype=np.int64
    )
    wanted, digit = wanted.repeat(details.counts), details.column("digit")
    agrees = details.column("times") == np.where(digit > 0, wanted & digit, wanted)
    of_routes = (routes.start == start[routes.owner]) & (routes.goal == goal[routes.owner])
    return np.append(of_routes, agrees | (details.column("action") == NONE))


def choice_of(table: RouteTable, steps: list[Step]) -> Choice:
    """All else follows from the steps by the tying rows, one row at a time."""
    keep, nothing = agreeing_with(table, steps), np.zeros(table.starts[-1], dtype=np.int64)
    ties = Problem(table.starts, nothing, nothing, Rows.stack([link.rows for link in table.links]))
    while not len(ties.stranded) and (part := presolve(ties, keep)):
        if not part.problem.objects:
            return part.settled
        earlier, keep = keep, part.candidates(ties.options, None, 0)
        if (earlier == keep).all():
            break
    raise LookupError("The plan has steps that the study does not allow.")


def caption_of(table: RouteTable, option: int) -> str:
    """For the legend of an exported model."""
    details, routes, periods = table.details, table.routes, table.study.period_names()
    if option >= details.first:
        return details.options[option - details.first].caption
    names = ["outside" if name is None else name for name in table.numbering.area_names]
    areas = " > ".join(names[area] for area in routes.ends[option].tolist())
    if routes.goal[option] == NONE:
        return areas
    return f"sets out for {names[routes.goal[option]]} in {periods[routes.start[option]]}: {areas}"
