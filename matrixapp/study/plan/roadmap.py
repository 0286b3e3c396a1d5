"""A plan with periods: who does what and when, and how each period ends."""

from collections import Counter, defaultdict
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.measures import Booked
from matrixapp.study.model.options import Options
from matrixapp.study.model.routes.outlays import Kind
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.numbers.exact import Number, unscaled
from matrixapp.study.plan.deeds import Deed
from matrixapp.study.plan.moves import Places, PlannedMove
from matrixapp.study.plan.tasks import Task
from matrixapp.study.plan.trajectories import Trajectories
from matrixapp.study.schema import Object, Step
from matrixapp.study.uncertain import LIKELY
from solver.arrays import Index, Ints, product
from solver.problem import Choice


class Cash(NamedTuple):
    """The parts of one period's cost. Every negative amount is `income`."""

    moves: Number
    actions: Number
    bonuses: Number
    running: Number
    income: Number


def _sums_by(keys: Index, amounts: Ints, count: int) -> list[int]:
    found = np.zeros(count, dtype=amounts.dtype)
    np.add.at(found, keys, amounts)
    return found.tolist()


class Roadmap:
    """Periods count from 0, and -1 is today. Values and costs are not weighted, unless that is said."""

    def __init__(self, options: Options, choice: Choice, steps: list[Step]) -> None:
        assert options.routes is not None
        self._options, self._table, self._study, self._steps = options, options.routes, options.study, steps
        self._choice, self._routes = choice, options.routes.routes.only(choice[: len(options.current)])
        self._taken = np.zeros(options.count, dtype=bool)
        self._taken[choice] = True
        self.periods = options.study.period_names()
        self.trajectories = Trajectories(options.study, steps)

    # Where objects are

    def places(self, period: int) -> Places:
        names = self._options.area_names
        areas = (names[k] for k in self._routes.areas[:, period + 1].tolist())
        return dict(zip(self._options.object_number, areas, strict=True))

    def objects(self, period: int) -> dict[str, Object]:
        """Each that has a position and has not set out, as it is at the end of the period."""
        return self.trajectories.objects(period)

    def check(self) -> None:
        """Where actions lead is worked out anew, without the rows that tie them to the routes."""
        options, trajectories = self._options, self.trajectories
        for number in self._table.courses.reaches:
            item, areas = self._study.objects[number], self._routes.ends[number].tolist()
            for period in range(trajectories.set_out.get(item.name, len(self.periods))):
                if (
                    area_of(self._study.matrix, trajectories.at(item, period))
                    != options.area_names[areas[period]]
                ):
                    raise RuntimeError("The plan's steps do not lead where it says.")

    def _bonus_periods(self, ends: Index) -> dict[str, list[int]]:
        found = {}
        for bonus in self._study.bonuses:
            numbering = self._table.numbering
            met = (
                np.isin(ends[numbering.object_number[c.object]], numbering.areas(c.areas)) for c in bonus.if_
            )
            found[bonus.name] = np.flatnonzero(np.all(list(met), axis=0)).tolist()
        return found

    @cached_property
    def bonus_periods(self) -> dict[str, list[int]]:
        """Those in which each bonus holds."""
        return self._bonus_periods(self._routes.ends)

    @cached_property
    def idle_bonus_periods(self) -> dict[str, list[int]]:
        """Likewise, if no step is taken."""
        return self._bonus_periods(self._table.idle_routes.ends)

    # What each period brings

    def _by_period(self, measure: str) -> list[Number]:
        booked = Booked(measure)
        ledger, (amounts, places) = self._table.amounts(booked).ledger, self._options.measure(booked)
        own = self._taken[ledger.option]
        return [
            unscaled(each, places) for each in _sums_by(ledger.period[own], amounts[own], len(self.periods))
        ]

    @cached_property
    def values(self) -> list[Number]:
        return self._by_period("value")

    @cached_property
    def costs(self) -> list[Number]:
        return self._by_period("cost")

    @cached_property
    def idle_values(self) -> list[Number]:
        """If no step is taken, whether or not that is allowed."""
        values, places = self._table.idle_values(weighted=False)
        parts = [[unscaled(each, places)] for each in values.sum(axis=0).tolist()]
        for bonus in self._study.bonuses:
            for period in self.idle_bonus_periods[bonus.name]:
                parts[period].append(bonus.value)
        return list(map(total, parts))

    def weighted(self, values: list[Number]) -> Number:
        return total(
            times(each.weight, value) for each, value in zip(self._study.periods, values, strict=True)
        )

    @property
    def do_nothing_value(self) -> Number | None:
        """Weighted. None if some object must take a step."""
        return self.weighted(self.idle_values) if self._table.may_idle.all() else None

    @cached_property
    def _paid(self) -> tuple[Index, Ints, int]:
        """The plan's outlays, their likely costs, and the decimal places of those."""
        outlays = self._table.outlays
        own = np.flatnonzero(self._taken[outlays.ledger.option])
        prices, places = self._table.prices("cost").at(LIKELY)
        return own, product(prices[outlays.item[own]], outlays.times[own]), places

    @cached_property
    def cash(self) -> list[Cash]:
        outlays, (own, costs, places), width = self._table.outlays, self._paid, len(Cash._fields)
        part = np.where(costs < 0, Cash._fields.index("income"), outlays.kind[own])
        sums = _sums_by(outlays.ledger.period[own] * width + part, costs, width * len(self.periods))
        amounts = [unscaled(each, places) for each in sums]
        return [Cash(*amounts[first : first + width]) for first in range(0, len(amounts), width)]

    # Who does what

    @cached_property
    def _step_costs(self) -> dict[tuple[int, int, int], Number]:
        """By object, action and period. A move has no action, and a shared action no object."""
        outlays, (own, costs, places) = self._table.outlays, self._paid
        of_steps = np.isin(outlays.kind[own], [Kind.MOVE, Kind.ACTION])
        columns = (
            each[own[of_steps]].tolist()
            for each in (outlays.ledger.owner, outlays.action, outlays.ledger.period)
        )
        sums = Counter[tuple[int, int, int]]()
        for key, cost in zip(zip(*columns, strict=True), costs[of_steps].tolist(), strict=True):
            sums[key] += cost
        return {key: unscaled(cost, places) for key, cost in sums.items()}

    @cached_property
    def _action_number(self) -> dict[str | None, int]:
        return {None: NONE} | {each.name: k for k, each in enumerate(self._study.actions)}

    def _task(self, step: Step) -> Task:
        start, action = self.periods.index(str(step.period)), self._action_number[step.action or None]
        if step.object is None:
            return Task(step, None, start, [self._step_costs.get((NONE, action, start), 0)], [])
        owner = self._options.object_number[step.object]
        end = start if step.action else int(self._routes.arrival[owner])
        costs = [self._step_costs.get((owner, action, period), 0) for period in range(start, end + 1)]
        told = self.trajectories.changes(self._study.objects[owner]) if step.action else ()
        changes = next(
            (own for when, (each, _), own in told if (when, each.name) == (start, step.action)), []
        )
        return Task(step, self._options.area_names[self._routes.areas[owner, start]], start, costs, changes)

    @cached_property
    def tasks(self) -> list[Task]:
        """In the order of their starts."""
        return sorted(map(self._task, self._steps), key=lambda task: task.start)

    def _by_object(self, measure: str) -> list[Number]:
        amounts, places = self._options.measure(measure)
        own = self._choice[self._table.subject[self._choice] != NONE]
        sums = _sums_by(self._table.subject[own], amounts[own], len(self._study.objects))
        return [unscaled(each, places) for each in sums]

    @cached_property
    def totals(self) -> dict[str, tuple[Number, Number, Number]]:
        """Each object's weighted value, that if no step is taken, and its cost, with that of staying."""
        values, places = self._options.idle
        idle = (unscaled(each, places) for each in values.tolist())
        columns = zip(self._by_object("value"), idle, self._by_object("cost"), strict=True)
        return dict(zip(self._options.object_number, columns, strict=True))

    def _deeds(self, number: int) -> list[Deed]:
        """A shared action that changes nothing for this object is left out."""
        deeds = []
        for period, (action, count), changes in self.trajectories.changes(self._study.objects[number]):
            cost = self._step_costs.get((number, self._action_number[action.name], period), 0)
            if changes or not action.shared:
                deeds.append(Deed(action.name, count, cost, changes, action.shared, self.periods[period]))
        return deeds

    @cached_property
    def moves(self) -> list[PlannedMove]:
        """Each object that takes a step, gains or ends elsewhere, with the largest gain first."""
        tasks = defaultdict(list)
        for task in self.tasks:
            tasks[task.object].append(task)
        today, last, found = self._options.today, self.places(len(self.periods) - 1), []
        for number, (name, (value, idle, _)) in enumerate(self.totals.items()):
            if name in tasks or value != idle or today[name] != last[name]:
                own = tasks.get(name, [])
                gain, cost = total([value, times(idle, -1)]), total(task.cost for task in own)
                tell = partial(self._deeds, number)
                found.append(PlannedMove(name, today[name], last[name], gain, cost, tell, own))
        return sorted(found, key=lambda move: -move.gain)
