"""What a plan changes: its moves, each with its gain and its cost."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from matrixapp.study.model.options import Options
from matrixapp.study.model.routes import stepping
from matrixapp.study.numbers.exact import Number, unscaled
from matrixapp.study.plan.deeds import Deed, Deeds
from matrixapp.study.plan.tasks import Task
from matrixapp.study.schema import Step
from solver.arrays import Index, first_maxima, starts_of
from solver.problem import Choice

Places = dict[str, str | None]
"""Each object's area, by name. None is outside."""


@dataclass(frozen=True, slots=True)
class PlannedMove:
    """What one object does. It may stay in its area and still pay, or take actions."""

    object: str
    origin: str | None
    to: str | None
    gain: Number
    cost: Number
    tell: Callable[[], list[Deed]] = field(default=list, compare=False, repr=False)
    tasks: Sequence[Task] = ()  # with periods, its own steps

    @property
    def deeds(self) -> list[Deed]:
        """Its actions. They are worked out when asked for, since a page shows few of them."""
        return self.tell()


def choice_of(options: Options, plan: Places, steps: list[Step] | None = None) -> Choice:
    """The options that a checked plan takes. With actions, it takes the `steps` to tell."""
    if options.routes:
        return stepping.choice_of(options.routes, steps or [])
    ends = np.array([options.area_number[plan[name]] for name in options.object_number], dtype=np.int64)
    firsts = np.searchsorted(options.keys, options.key(np.arange(len(ends)), ends))
    return options.ways.choice_of(plan, steps or [], firsts) if options.ways else firsts


def steps_of(options: Options, choice: Choice) -> list[Step]:
    if options.routes:
        return stepping.steps_of(options.routes, choice)
    if options.ways:
        return options.ways.steps_of(choice)
    movers = np.flatnonzero(options.ends(choice) != options.current).tolist()
    return [Step(options.study.objects[k].name, options.area_names[options.area[choice[k]]]) for k in movers]


def _described(options: Options, taken: Index) -> list[PlannedMove]:
    """Some options of objects."""
    deeds = Deeds(options) if options.ways and options.study.actions else None
    value, value_places = options.measure("value")
    cost, cost_places = options.measure("cost")
    names, objects = options.area_names, options.study.objects
    owner = options.owner[taken]
    columns = (
        owner,
        options.current[owner],
        options.area[taken],
        value[taken] - options.idle[0][owner],
        cost[taken],
        taken,
    )
    return [
        PlannedMove(
            objects[k].name,
            names[origin],
            names[to],
            unscaled(gain, value_places),
            unscaled(paid, cost_places),
            partial(deeds.of, way) if deeds else list,
        )
        for k, origin, to, gain, paid, way in zip(*(column.tolist() for column in columns), strict=True)
    ]


def moves_in(options: Options, choice: Choice) -> list[PlannedMove]:
    """Every move, and every stay that has a price or an effect, largest gain first."""
    own = choice[: len(options.current)]
    gain = options.measure("value")[0][own] - options.idle[0]
    is_listed = (options.area[own] != options.current) | (options.measure("cost")[0][own] != 0)
    if options.ways:
        is_listed |= (gain != 0) | ~options.ways.is_idle[own]
    listed = np.flatnonzero(is_listed)
    return _described(options, own[listed[np.argsort(-gain[listed], kind="stable")]])


def cheapest_ways(options: Options, among: Index) -> Index:
    """Of some ascending options of objects, the cheapest for each place, and of those the best."""
    if options.ways is None and options.routes is None:
        return among
    value, cost = (options.measure(name)[0][among] for name in ("value", "cost"))
    by_value = np.argsort(-value, kind="stable")
    by_cost = among[by_value[np.argsort(cost[by_value], kind="stable")]]
    return by_cost[np.unique(options.keys[by_cost], return_index=True)[1]]


def choices_for(options: Options, name: str, shared: list[Step] | None = None) -> list[PlannedMove]:
    """Each place where one object may end, by its cheapest way. The `shared` actions are taken as given.

    Where only other shared actions would lead, the cost is the object's own part.
    """
    number = options.object_number[name]
    own = np.arange(options.starts[number], options.starts[number + 1])
    if options.ways:
        fitting = options.ways.going_with(shared or [], own)
        own = own[fitting | ~np.isin(options.area[own], options.area[own[fitting]])]
    return _described(options, cheapest_ways(options, own))


def cheapest_offers(options: Options) -> dict[str, PlannedMove]:
    """Each object's cheapest way into an area, if it has any."""
    inside = np.flatnonzero(options.area < options.outside)
    if not len(inside):
        return {}
    if options.routes:  # of the starts that cost the same, the best
        inside = cheapest_ways(options, inside)
    counts = np.bincount(options.owner[inside])
    cheapest = first_maxima(-options.measure("cost")[0][inside], starts_of(counts[counts > 0]))
    return {offer.object: offer for offer in _described(options, inside[cheapest])}


def differences(first: Places, second: Places) -> Places:
    """Where the second plan puts the objects that it places differently from the first."""
    return {name: area for name, area in second.items() if first[name] != area}


def disputed(plans: list[Places]) -> set[str]:
    """The objects that the plans do not all put in the same place."""
    return {name for plan in plans[1:] for name in differences(plans[0], plan)}


def common_moves(today: Places, plans: list[Places]) -> Places:
    """The moves that are in every one of the plans."""
    moves = differences(today, plans[0]) if plans else {}
    return {name: area for name, area in moves.items() if all(plan[name] == area for plan in plans)}
