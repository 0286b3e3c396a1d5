"""One plan, played through step by step. It needs none of the study's other ways, so it is quick."""

from collections import ChainMap, Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from matrixapp.study.actions.effects import Effects
from matrixapp.study.actions.takers import Takers
from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.options import Options
from matrixapp.study.model.ways.table import holds
from matrixapp.study.numbers.exact import Number, unscaled
from matrixapp.study.plan.deeds import Deeds
from matrixapp.study.plan.moves import Places, PlannedMove, choice_of, moves_in
from matrixapp.study.plan.roadmap import Roadmap
from matrixapp.study.schema import Action, Bonus, Object, Step, Study
from matrixapp.study.uncertain import LIKELY, corner, words_of


class SharedDeed(NamedTuple):
    action: Action
    times: int
    cost: Number
    reached: int  # objects that feel it


class PlannedBonus(NamedTuple):
    """One that the plan earns, or that holds today and is lost."""

    bonus: Bonus
    is_earned: bool
    gain: Number
    cost: Number


def _shared_over_time(study: Study, roadmap: Roadmap) -> list[SharedDeed]:
    """Each with its times and its cost in all periods together."""
    felt = roadmap.trajectories.felt.values()
    reached = Counter(name for own in felt for name in {action.name for _, (action, _) in own})
    found = []
    for action in (each for each in study.actions if each.shared):
        if tasks := [task for task in roadmap.tasks if task.action == action.name]:
            count, cost = sum(task.times for task in tasks), total(task.cost for task in tasks)
            found.append(SharedDeed(action, count, cost, reached[action.name]))
    return found


def _bonuses_over_time(options: Options, roadmap: Roadmap) -> Iterator[PlannedBonus]:
    """Each that holds in other periods than it would if no step were taken."""
    study = options.study
    for bonus in study.bonuses:
        planned, idle = roadmap.bonus_periods[bonus.name], roadmap.idle_bonus_periods[bonus.name]
        is_paid = bool(planned) and not holds(bonus, options.today)
        cost = corner(bonus.cost or 0, LIKELY, words_of(study)) if is_paid else 0
        if planned != idle or cost:
            turns: list[Number] = [(k in planned) - (k in idle) for k in range(len(study.periods))]
            gain = times(bonus.value, roadmap.weighted(turns))
            yield PlannedBonus(bonus, len(planned) >= len(idle), gain, cost)


class PlayedPlan:
    """`choice` is among its own `options`, in which each object's actions are worked out anew.

    That is the exact check of where actions lead: it does not rely on how the bundles were built.
    """

    def __init__(self, options: Options, places: Places, steps: list[Step] | None = None) -> None:
        self.study = options.study
        self.places, self.steps = places, steps or []
        self.options = Options(self.study, self.steps) if options.ways and self.study.actions else options

    @cached_property
    def choice(self) -> np.ndarray:
        options = self.options
        choice = choice_of(options, self.places, self.steps)
        if self.study.actions or self.study.periods:
            ends = [options.area_names[k] for k in options.ends(choice).tolist()]
            if ends != [self.places[name] for name in options.object_number]:
                raise RuntimeError("The plan's steps do not lead where it says.")
        return choice

    @cached_property
    def roadmap(self) -> Roadmap | None:
        if not self.study.periods:
            return None
        roadmap = Roadmap(self.options, self.choice, self.steps)
        roadmap.check()
        return roadmap

    @property
    def value(self) -> Number:
        values, places = self.options.measure("value")
        return unscaled(values[self.choice].sum(), places)

    @cached_property
    def moves(self) -> list[PlannedMove]:
        return self.roadmap.moves if self.roadmap else moves_in(self.options, self.choice)

    def _cost_of(self, chooser: int) -> Number:
        costs, places = self.options.measure("cost")
        return unscaled(costs[self.choice[chooser]], places)

    @cached_property
    def shared(self) -> list[SharedDeed]:
        if (ways := self.options.ways) is None:
            return _shared_over_time(self.study, self.roadmap) if self.roadmap else []
        offers, taken = ways.offers, {step.action: step.times for step in self.steps if step.object is None}
        stays = ~ways.is_move[self.choice]
        reached = Counter(offers.action[offers.felt & stays[offers.owner]].tolist())
        return [
            SharedDeed(self.study.actions[number], count, self._cost_of(chooser), reached[number])
            for chooser, number in enumerate(offers.shared, offers.objects)
            if (count := taken.get(self.study.actions[number].name))
        ]

    @cached_property
    def bonuses(self) -> list[PlannedBonus]:
        """Largest gain first."""
        found = list(_bonuses_over_time(self.options, self.roadmap)) if self.roadmap else []
        for k, bonus in enumerate(() if self.roadmap else self.study.bonuses):
            if (is_earned := holds(bonus, self.places)) != holds(bonus, self.options.today):
                cost = self._cost_of(k - len(self.study.bonuses))
                found.append(PlannedBonus(bonus, is_earned, bonus.value if is_earned else -bonus.value, cost))
        return sorted(found, key=lambda each: -each.gain)

    @cached_property
    def changed(self) -> dict[str, Object]:
        """Each object that takes or feels an action, or drifts, as it is afterwards."""
        if self.roadmap:
            number, last = self.options.object_number, self.roadmap.objects(len(self.study.periods) - 1)
            return {name: item for name, item in last.items() if item is not self.study.objects[number[name]]}
        if not (ways := self.options.ways) or not self.study.actions:
            return {}
        deeds, own = Deeds(self.options), self.choice[: len(self.study.objects)]
        after = map(deeds.after, own[np.diff(ways.ways.bundles.starts)[own] > 0].tolist())
        return {item.name: item for item in after}

    @cached_property
    def movers(self) -> set[str | None]:
        """The objects whose step is a move."""
        return {step.object for step in self.steps if not step.action}

    @property
    def has_moves(self) -> bool:
        """As against actions alone."""
        return bool(self.movers if self.study.actions or self.study.periods else self.moves)

    def counting_on(self, shared: Action) -> list[str]:
        """The objects that would end in another area without that shared action."""
        effects, actions = Effects(self.study), {each.name: each for each in self.study.actions}
        found = []
        for move in self.moves:
            item = self.study.objects[self.options.object_number[move.object]]
            rest = [(actions[deed.action], deed.times) for deed in move.deeds if deed.action != shared.name]
            rest += [(Action("", item.drift), len(self.study.periods))] if item.drift else []
            if (
                any(deed.action == shared.name for deed in move.deeds)
                and (self.roadmap is None or move.object not in self.movers)
                and area_of(self.study.matrix, effects.after(item, rest)) != move.to
            ):
                found.append(move.object)
        return found

    def gain_of(self, move: PlannedMove) -> Number:
        """With the bonuses that would be otherwise if its object stayed where it is."""
        if self.roadmap:  # a bonus is then told on its own
            return move.gain
        gain, _ = self.bonuses_if(move.object, move.origin)
        return total([move.gain, -gain])

    def bonuses_if(self, name: str, area: str | None) -> tuple[Number, Number]:
        """What the bonuses would add to the value and to the cost, if that object alone ended there."""
        places, gains, costs = ChainMap({name: area}, self.places), [], []
        for bonus in self._bonuses_naming.get(name, ()):
            turn = holds(bonus, places) - holds(bonus, self.places)
            gains.append(times(turn, bonus.value))
            if not holds(bonus, self.options.today):
                costs.append(times(turn, corner(bonus.cost or 0, LIKELY, words_of(self.study))))
        return total(gains), total(costs)

    @cached_property
    def _bonuses_naming(self) -> dict[str, list[Bonus]]:
        found = defaultdict(list)
        for bonus in self.study.bonuses:
            for name in {each.object for each in bonus.if_}:
                found[name].append(bonus)
        return found

    @property
    def positions(self) -> dict[str, dict[str, Number]]:
        """At the end, of each object that has a position and does not move."""
        items = (self.study.objects[k] for k in Takers(self.study).positioned)
        ends = (self.changed.get(item.name, item) for item in items if item.name not in self.movers)
        return {item.name: {"x": item.x, "y": item.y} for item in ends}  # type: ignore[dict-item]
