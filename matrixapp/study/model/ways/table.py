"""The options of a study with actions or bonuses, with the same services as the MoveTable."""

from collections.abc import Iterable, Mapping
from functools import cached_property

import numpy as np

from matrixapp.study.format import sizes
from matrixapp.study.model.amounts import spread_of
from matrixapp.study.model.destinations import Picks
from matrixapp.study.model.measures import Measure, name_of
from matrixapp.study.model.move_table import Draw, MoveTable
from matrixapp.study.model.numbering import Numbering, index
from matrixapp.study.model.values import Values
from matrixapp.study.model.ways.amounts import WayAmounts
from matrixapp.study.model.ways.bundling import Bundler, bundles_of_plan, bundles_taken
from matrixapp.study.model.ways.burdens import OF_PLACES
from matrixapp.study.model.ways.growing import Bundles
from matrixapp.study.model.ways.layout import NONE, Ways, laid_out
from matrixapp.study.model.ways.offers import Offers
from matrixapp.study.model.ways.zones import Zones
from matrixapp.study.numbers.exact import Column
from matrixapp.study.schema import Bonus, Step, Study
from solver.arrays import Index, Mask, entries_of, integers, places_in, starts_of, sums
from solver.problem import Choice


def holds(bonus: Bonus, places: Mapping[str, str | None]) -> bool:
    return all(places[each.object] in each.areas for each in bonus.if_)


class WayTable:
    """Given the `steps` of a plan, it has that plan's bundles alone. Nothing is built until it is needed."""

    def __init__(
        self, study: Study, numbering: Numbering, values: Values, moves: MoveTable, steps: list[Step] | None
    ) -> None:
        self._study, self._numbering, self._values, self._moves = study, numbering, values, moves
        self._steps = steps
        self._amounts: dict[Measure, WayAmounts] = {}

    @cached_property
    def offers(self) -> Offers:
        return Offers(self._study, self._numbering)

    @cached_property
    def _zones(self) -> Zones:
        assert self._study.matrix is not None  # a study with actions has one
        return Zones(self._study.matrix, self._numbering)

    @cached_property
    def _bundler(self) -> Bundler:
        return Bundler(self.offers, self._zones, self._values.ranks[0])

    @cached_property
    def _likely_bundles(self) -> int:
        if self._steps is not None or not self.offers.is_acting.any():
            return int(self.offers.is_acting.sum())
        return self._bundler.likely_count

    @property
    def likely_count(self) -> int:
        """Of the options, without building them all."""
        study = self._study
        extras = sum(action.times + 1 for action in study.actions if action.shared) + 2 * len(study.bonuses)
        return self._moves.likely_count + self._likely_bundles + extras

    @cached_property
    def size(self) -> sizes.Part:
        study, count = self._study, self._likely_bundles
        of_bundles = sizes.Part(
            count * sizes.WAY,
            f"Its {len(study.objects):,} {study.noun.many} have about {count:,} useful combinations of "
            "actions. Allow actions fewer times, share fewer, or split the study.",
        )
        parts = [self._moves.size, of_bundles]
        return sizes.Part(sum(part.points for part in parts), max(parts).cause)

    @cached_property
    def ways(self) -> Ways:
        sizes.check_points([self.size], sizes.allowed_points(len(self._study.moves)))
        bundles, areas = Bundles.joined([]), np.zeros(0, dtype=np.int64)
        if self.offers.is_acting.any():
            steps = self._steps
            bundles = (
                self._bundler.all() if steps is None else bundles_of_plan(self.offers, self._zones, steps)
            )
            areas = self._zones.areas(bundles.zone)
        return laid_out(self._numbering, self.offers, self._moves.picks, bundles, areas)

    @cached_property
    def starts(self) -> Index:
        choosers = self.offers.objects + len(self.offers.shared) + len(self._study.bonuses)
        return starts_of(np.bincount(self.ways.bundles.owner, minlength=choosers))

    @cached_property
    def picks(self) -> Picks:
        """A way's `move` is the one listed for its place, whose value counts even if it is forbidden."""
        owner, area, key = self.ways.bundles.owner, self.ways.area, self._numbering.key
        listed = self._moves.destinations.listed
        found = places_in(
            key(listed.owner, listed.area), key(owner, np.minimum(area, self._numbering.outside))
        )
        return Picks(owner, area, np.append(listed.move, self._moves.destinations.no_move)[found])

    # What the ways are worth, cost and use

    def values(self, ranks: Column) -> Column:
        ways, end = self.ways, self.starts[self.offers.objects]
        zone = ways.bundles.zone[:end]
        placed = np.flatnonzero(zone != NONE)
        blends = (placed, self._zones.blended(zone[placed], ranks[0])) if len(placed) else None
        of_objects, places = self._values.of(
            Picks(*(each[:end] for each in self.picks)), ranks, blends=blends
        )
        of_bonuses = self._values.of_bonuses(places)
        of_extras = np.append(of_bonuses, np.zeros(1, dtype=of_bonuses.dtype))[ways.bonus[end:]]
        return integers(np.concatenate([of_objects, of_extras])), places

    def amounts(self, measure: Measure) -> WayAmounts:
        if measure not in self._amounts:
            owed = [not holds(bonus, self._numbering.today) for bonus in self._study.bonuses]
            self._amounts[measure] = WayAmounts(measure, self.ways, self.offers, self._moves, owed)
        return self._amounts[measure]

    def users(self, measure: Measure) -> Index | None:
        return None if measure in OF_PLACES else self.amounts(measure).users

    def drawn(self, measures: Iterable[Measure], draw: Draw) -> dict[Measure, Column]:
        """An action's amount is drawn once for each object, for all of its bundles and all the measures."""
        found: dict[Measure, Column] = {}
        parts: dict[str, list[Column]] = {}
        for measure in measures:
            if (name := name_of(measure)) not in parts:
                parts[name] = [draw(spread_of(part)) for part in self.amounts(name).parts]
            found[measure] = self.amounts(measure).joined(parts[name])
        return found

    # Between ways and steps

    @cached_property
    def is_move(self) -> Mask:
        owner, area, _ = self.picks
        here = np.append(self._numbering.current, np.full(len(self.starts), self._numbering.nowhere))[owner]
        return (self.ways.bundles.zone == NONE) & (area != here)

    @cached_property
    def is_idle(self) -> Mask:
        """The ways in which an object does nothing of its own. A shared action may still change it."""
        bundles = self.ways.bundles
        own = sums((~self.offers.felt[bundles.offer]).astype(np.int64), bundles.starts)
        return (own == 0) & ~self.is_move

    def bundle(self, way: int) -> list[tuple[int, int]]:
        """Its offers, each with its times."""
        bundles = self.ways.bundles
        span = slice(bundles.starts[way], bundles.starts[way + 1])
        return list(zip(bundles.offer[span].tolist(), bundles.times[span].tolist(), strict=True))

    def going_with(self, steps: list[Step], ways: Index | None = None) -> Mask:
        """Which of all ways, or of the given ones, go with just the shared actions among the steps."""
        offers, everything = self.offers, self.ways.bundles
        bundles = everything if ways is None else everything.only(ways)
        taken = {step.action: step.times or 0 for step in steps if step.object is None}
        wanted = index([taken.get(action.name, 0) for action in self._study.actions])
        is_felt = offers.felt[bundles.offer]
        agrees = is_felt & (bundles.times == wanted[offers.action[bundles.offer]])
        felt, agreeing = (sums(each.astype(np.int64), bundles.starts) for each in (is_felt, agrees))
        own = entries_of(offers.starts, np.unique(bundles.owner[bundles.zone != NONE]))
        needed = np.bincount(
            offers.owner[own], offers.felt[own] & (wanted[offers.action[own]] > 0), len(self.starts)
        )
        return (bundles.zone == NONE) | ((felt == agreeing) & (felt == needed[bundles.owner]))

    def steps_of(self, choice: Choice) -> list[Step]:
        """Chooser by chooser, in the study's order."""
        study, offers, (owner, area, _) = self._study, self.offers, self.picks
        steps = []
        for way in choice[~self.is_idle[choice]].tolist():
            name = study.objects[owner[way]].name if owner[way] < offers.objects else None
            if self.is_move[way]:
                steps.append(Step(name, self._numbering.area_names[area[way]]))
            paid = ((offer, times) for offer, times in self.bundle(way) if not offers.felt[offer])
            steps += [
                Step(name, action=study.actions[offers.action[k]].name, times=times) for k, times in paid
            ]
        return steps

    def _way_with(self, chooser: int, bundle: list[tuple[int, int]]) -> int:
        candidates = np.arange(self.starts[chooser], self.starts[chooser + 1])
        lengths = self.ways.bundles.starts[candidates + 1] - self.ways.bundles.starts[candidates]
        for way in candidates[(lengths == len(bundle)) & ~self.is_move[candidates]].tolist():
            if self.bundle(way) == bundle:
                return int(way)
        raise LookupError("The plan has steps that are not among the study's ways.")

    def choice_of(self, plan: Mapping[str, str | None], steps: list[Step], firsts: Index) -> Choice:
        """`firsts` has each object's first way to its place in the plan: its move, if it has one."""
        study, shared = self._study, len(self.offers.shared)
        is_on = np.array([holds(bonus, plan) for bonus in study.bonuses], dtype=np.int64)
        of_bonuses = self.starts[len(firsts) + shared : -1] + is_on
        choice = np.concatenate([firsts, np.zeros(shared, dtype=np.int64), of_bonuses])
        movers = {
            self._numbering.object_number[step.object] for step in steps if step.object and not step.action
        }
        for chooser, bundle in bundles_taken(self.offers, steps).items():
            if chooser not in movers:
                choice[chooser] = self._way_with(chooser, bundle)
        return choice
