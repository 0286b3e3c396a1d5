"""A roadmap's first period, played as it went. With no actuals, that is as it was planned."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from msgspec.structs import replace

from matrixapp.study.actions.takers import Takers
from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.matrix.softness import PLACES, memberships
from matrixapp.study.model.ways.table import holds
from matrixapp.study.numbers.exact import Number, shifted
from matrixapp.study.review.actuals import Actuals, ObjectActual, Status, StepActual
from matrixapp.study.review.naming import Key
from matrixapp.study.review.positions import Positions, by_area_alone
from matrixapp.study.review.prices import Amounts, Prices, added
from matrixapp.study.schema import Object, Phase, Step, Study


class Progress(NamedTuple):
    """How far one step got."""

    key: Key
    status: Status
    times: int
    amounts: Amounts  # spent and used in the period
    rest: list[Phase]  # what a step under way still takes

    @property
    def spent(self) -> Number:
        return self.amounts.get("cost", 0)


class Ending(NamedTuple):
    """One object at the end of the period."""

    item: Object
    area: str | None
    move: Progress | None = None  # one that is under way, or that has put it there
    is_nominal: bool = False  # its position only stands for its area, because a move picks no point


class Entry(NamedTuple):
    """A line of the period's accounts. Shared actions, bonuses and what no step explains have no object."""

    object: str | None
    area: str | None
    action: str | None
    amounts: Amounts


class Setting:
    """What the plan and what happened share: the study, looked up by name, and its first period's steps."""

    def __init__(self, study: Study, steps: list[Step]) -> None:
        self.study, self.period = study, study.periods[0].name
        self.planned = {Key.of(step): step.times or 1 for step in steps if step.period == self.period}
        self.later = [step for step in steps if step.period != self.period]
        self.objects = {item.name: item for item in study.objects}
        self.actions = {action.name: action for action in study.actions}
        self.ranks = {area.name: area.value for area in study.areas}
        self.prices, self.positions = Prices(study), Positions(study)
        self.today = self.prices.today

    @cached_property
    def takers(self) -> dict[str, dict[str, None]]:
        """The names of each action's objects, in order."""
        takers, objects = Takers(self.study), self.study.objects
        return {name: {objects[k].name: None for k in takers.of(each)} for name, each in self.actions.items()}

    def worth(self, item: Object, area: str | None, shares: dict[str, int] | None = None) -> Number:
        """With the `shares` of areas that a borderline position has."""
        if (own := self.prices.own.get((item.name, area))) and own.value is not None:
            return own.value
        rank = 0 if area is None else self.ranks[area]
        if shares:
            rank = shifted(total(times(self.ranks[name], share) for name, share in shares.items()), -PLACES)
        return times(rank, item.size if self.study.weight_by_size else 1)

    def progress(self, said: StepActual) -> Progress:
        """What is not said of a step is as the study has it."""
        key = said.key
        item = None if key.object is None else self.objects[key.object]
        count, later = said.times or self.planned.get(key, 1), list[Phase]()
        if key.action is not None:
            priced = self.prices.of_action(self.actions[key.action], item, count)
        else:
            assert item is not None
            first, *later = self.prices.phases(item, key.to)
            priced = self.prices.likely(first)
        status = said.status or ("under way" if later else "done")
        given = said.used | ({} if said.spent is None else {"cost": said.spent})
        amounts = given if status == "not started" else priced | given
        if status != "under way":
            return Progress(key, status, count, amounts, [])
        following, *others = later or [_shortfall(priced, amounts)]
        cost = following.cost if said.to_pay is None else said.to_pay
        return Progress(key, status, count, amounts, [Phase(cost, following.uses), *others])


def _shortfall(priced: Amounts, amounts: Amounts) -> Phase:
    """A step of one period that runs over still needs what it has not had yet."""
    left = {name: max(total([amount, -amounts[name]]), 0) for name, amount in priced.items()}
    return Phase(left.pop("cost"), {name: amount for name, amount in left.items() if amount})


class Outcome:
    """The `actuals` have been checked."""

    def __init__(self, setting: Setting, actuals: Actuals) -> None:
        self.setting, self.study, self.actuals = setting, setting.study, actuals
        said = {key: StepActual.of(key) for key in setting.planned} | {
            each.key: each for each in actuals.steps
        }
        self.steps = {key: setting.progress(each) for key, each in said.items()}
        self.reported = {each.name: each for each in actuals.objects}
        self._steps_of: dict[str | None, list[Progress]] = defaultdict(list)
        for step in self.steps.values():
            self._steps_of[step.key.object].append(step)
        self._shared = [step for step in self._steps_of[None] if step.status == "done"]
        self.endings = {item.name: self._ending(item) for item in self.study.objects}
        self.places = {name: ending.area for name, ending in self.endings.items()}

    def move_of(self, name: str) -> Progress | None:
        started = (step for step in self._steps_of.get(name, ()) if step.status != "not started")
        return next((step for step in started if step.key.is_move), None)

    def _felt(self, name: str) -> list[Progress]:
        """The actions that take effect. One that moves feels no shared action."""
        own = [step for step in self._steps_of.get(name, ()) if step.key.action and step.status == "done"]
        if not self._shared or self.move_of(name):
            return own
        return own + [step for step in self._shared if name in self.setting.takers[str(step.key.action)]]

    def _ending(self, start: Object) -> Ending:
        positions, move = self.setting.positions, self.move_of(start.name)
        said = self.reported.get(start.name) or ObjectActual(start.name)
        has_figures = bool(said.ratings) or (said.x, said.y) != (None, None)
        taken = [(self.setting.actions[str(step.key.action)], step.times) for step in self._felt(start.name)]
        item = positions.rated(positions.after(start, taken), said)
        if move and move.status == "done":
            item = self._arrived(start, item, move.key.to, said, has_figures=has_figures)
        elif move and not said.ratings and positions.has_position(start):
            item = positions.kept_in(start, item, positions.bands(start))
        item = positions.located(item, said)
        area = area_of(self.study.matrix, item)
        if move and move.status == "done" and area != move.key.to:
            return Ending(replace(item, drift=start.drift), area)  # paid for, but it is not there
        return Ending(item, area, move, is_nominal=bool(move) and not has_figures)

    def _arrived(
        self, start: Object, item: Object, goal: str | None, said: ObjectActual, *, has_figures: bool
    ) -> Object:
        positions = self.setting.positions
        if (cell := positions.target(start, goal)) is None:
            return positions.rated(by_area_alone(item, goal), said)
        item = positions.arrived(start, item, cell, said)
        return item if item.drift or has_figures else by_area_alone(item, goal)

    @cached_property
    def unreported(self) -> "Outcome":
        """The same steps, with each object left where they lead."""
        return Outcome(self.setting, Actuals(self.actuals.steps)) if self.reported else self

    @cached_property
    def surprises(self) -> list[str]:
        """The objects that were reported in another area than their steps and their drift lead to."""
        return [name for name in self.reported if self.places[name] != self.unreported.places[name]]

    @cached_property
    def missed(self) -> list[Key]:
        """Planned, and not started, taken less often, or without effect."""

        def is_missed(step: Progress, planned: int) -> bool:
            name = str(step.key.object)
            if step.status == "not started" or step.times < planned:
                return True
            return step.key.is_move and self.endings[name].move is None

        return [key for key, count in self.setting.planned.items() if is_missed(self.steps[key], count)]

    def _entries_of(self, start: Object) -> Iterator[Entry]:
        name, prices = start.name, self.setting.prices
        item, area, _, is_nominal = self.endings[name]
        for step in self._steps_of.get(name, ()):
            yield _entry(step, step.key.to if step.key.is_move else area)
        move = self.move_of(name)
        state = {} if move else prices.likely(prices.stay(start))
        shares = None if is_nominal else memberships(self.study.matrix, item)
        inside, is_touched = int(area is not None), bool(move or self._felt(name))
        state |= {"value": self.setting.worth(item, area, shares), "count": inside}
        state |= {"size": inside * item.size, "changes": int(is_touched and area != self.setting.today[name])}
        yield Entry(name, area, None, state)

    @cached_property
    def itemised(self) -> list[Entry]:
        entries = [entry for item in self.study.objects for entry in self._entries_of(item)]
        entries += [_entry(step, None) for step in self._steps_of[None]]
        for bonus in self.study.bonuses:
            if holds(bonus, self.places):
                cost = 0 if holds(bonus, self.setting.today) else bonus.cost or 0
                amounts = self.setting.prices.likely(Phase(cost)) | {"value": bonus.value}
                entries.append(Entry(None, None, None, amounts))
        return entries

    @cached_property
    def itemised_totals(self) -> Amounts:
        return added(entry.amounts for entry in self.itemised)

    @cached_property
    def totals(self) -> Amounts:
        """The cost, the value and each resource. A total that was reported stands."""
        spent = self.actuals.spent
        return self.itemised_totals | self.actuals.used | ({} if spent is None else {"cost": spent})

    @cached_property
    def entries(self) -> list[Entry]:
        itemised = self.itemised_totals
        rest = {name: total([amount, -itemised.get(name, 0)]) for name, amount in self.totals.items()}
        return [*self.itemised, Entry(None, None, None, rest)]


def _entry(step: Progress, area: str | None) -> Entry:
    counted: Amounts = {"count": step.times} if step.key.action and step.status != "not started" else {}
    return Entry(step.key.object, area, step.key.action, step.amounts | counted)
