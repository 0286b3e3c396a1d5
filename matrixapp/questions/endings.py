"""Where one object may end a plan with periods, and what that brings against doing nothing."""

from typing import NamedTuple

import numpy as np

from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import EXACT, Number, unscaled
from matrixapp.study.numbers.money import money
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.wording.results import signed


class Ending(NamedTuple):
    """By the timing that gains most, whatever the limits."""

    to: str | None
    gain: Number
    cost: Number | None  # with what changes in the cost of staying; None where it depends on actions
    is_idle: bool = False  # it takes no step

    def words(self, currency: str) -> str:
        if self.is_idle:
            return "With no step"
        gain = f"Up to {signed(self.gain)}" if self.gain > 0 else signed(self.gain)
        return gain if self.cost is None else f"{gain} for {money(self.cost, currency)}"


def _idle_route(options: Options, number: int) -> int | None:
    """Unless the object must take a step."""
    assert options.routes is not None
    own = np.arange(options.starts[number], options.starts[number + 1])
    routes = options.routes.routes.only(own)
    is_idle = (routes.ends == options.routes.idle_routes.ends[number]).all(axis=1) & ~routes.has_set_out[
        :, -1
    ]
    return next(iter(own[is_idle].tolist()), None)


def _idle_cost(options: Options, idle: int | None) -> int:
    return 0 if idle is None else int(options.measure("cost")[0][idle])


def endings(options: Options, name: str) -> list[Ending]:
    assert options.routes is not None
    number = options.object_number[name]
    (values, value_places), (costs, cost_places) = options.measure("value"), options.measure("cost")
    idle, is_acting = _idle_route(options, number), options.routes.offers.is_acting[number]
    own = range(options.starts[number], options.starts[number + 1])
    worst_first = sorted(own, key=lambda route: (values[route], -costs[route], route == idle))
    best = {int(options.area[route]): route for route in worst_first}
    return [
        Ending(
            options.area_names[area],
            unscaled(int(values[route]) - int(options.idle[0][number]), value_places),
            None if is_acting else unscaled(int(costs[route]) - _idle_cost(options, idle), cost_places),
            route == idle,
        )
        for area, route in sorted(best.items())
    ]


def planned_ending(plan: PlayedPlan, name: str) -> Ending:
    """By the plan's own steps."""
    assert plan.roadmap is not None
    options = plan.options
    value, idle_value, cost = plan.roadmap.totals[name]
    idle = _idle_cost(options, _idle_route(options, options.object_number[name]))
    extra = EXACT.subtract(cost, unscaled(idle, options.measure("cost")[1]))
    gain = EXACT.subtract(value, idle_value)
    return Ending(
        plan.places[name], gain, extra, not gain and all(step.object != name for step in plan.steps)
    )
