"""What would take one object to each better area, whatever the limits, and what would lose it its own."""

from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from matrixapp.study.actions.nudging import Nudge, Nudges
from matrixapp.study.actions.takers import Takers
from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number
from matrixapp.study.plan.deeds import Deed, Deeds
from matrixapp.study.plan.moves import cheapest_ways
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Object, Study
from matrixapp.study.uncertain import LIKELY, corner, words_of


class Lift(NamedTuple):
    area: str
    deeds: list[Deed]  # the cheapest actions that get it there, if any do
    nudge: Nudge | None  # the least change that would

    @property
    def cost(self) -> Number:
        return total(deed.cost for deed in self.deeds)


class Prospects(NamedTuple):
    item: Object
    today: str | None
    lifts: list[Lift]  # the nearest in rank first
    slip: Nudge | None
    planned_slip: Nudge | None  # from where the plan's actions take it


def better_areas(study: Study, item: Object) -> list[str]:
    """Those on the matrix that rank above its own, lowest first."""
    on_matrix = {area for row in study.matrix.cells for area in row} if study.matrix else set()
    here = area_of(study.matrix, item)
    rank = next((area.value for area in study.areas if area.name == here), 0)
    better = (area for area in study.areas if area.value > rank and area.name in on_matrix)
    return [area.name for area in sorted(better, key=lambda area: area.value)]


def _alone(study: Study, number: int) -> Options:
    """The object with the actions that are open to it, and nothing else: no periods either."""
    takers = Takers(study)
    actions = [
        replace(each, objects=None, groups=None, earliest=None, latest=None)
        for each in study.actions
        if number in takers.of(each)
    ]
    nothing: dict[str, list] = {
        key: [] for key in ("moves", "default_costs", "limits", "rules", "bonuses", "periods")
    }
    item = replace(study.objects[number], drift=None)
    return Options(replace(study, objects=[item], actions=actions, accepted=None, **nothing))


class _Bundles:
    """A shared action counts in full, but for the times that the plan takes it anyway."""

    def __init__(self, study: Study, number: int, plan: PlayedPlan | None) -> None:
        self._options = _alone(study, number)
        self._paid = {each.action.name: each.times for each in plan.shared} if plan else {}
        words = words_of(study)
        self._prices = {
            each.name: corner(each.cost or 0, LIKELY, words) for each in study.actions if each.shared
        }

    def _charged(self, deed: Deed) -> Deed:
        if not deed.is_shared:
            return deed
        more = max(deed.times - self._paid.get(deed.action, 0), 0)
        return deed._replace(cost=times(more, self._prices[deed.action]))

    def cheapest(self, area: str) -> list[Deed]:
        options = self._options
        if (ways := options.ways) is None:
            return []
        by_felt: dict[tuple, list[int]] = {}
        for way in options.leading_to([(options.study.objects[0].name, area)]).tolist():
            by_felt.setdefault(
                tuple(each for each in ways.bundle(way) if ways.offers.felt[each[0]]), []
            ).append(way)
        deeds = Deeds(options)
        cheapest = (int(cheapest_ways(options, np.array(alike))[0]) for alike in by_felt.values())
        found = [list(map(self._charged, deeds.of(way, even_idle=True))) for way in cheapest]
        return min(found, key=lambda own: (total(deed.cost for deed in own), len(own)), default=[])


def prospects(options: Options, name: str, plan: PlayedPlan | None = None) -> Prospects:
    study, number = options.study, options.object_number[name]
    item, nudges = study.objects[number], Nudges(study)
    bundles = _Bundles(study, number, plan)
    lifts = [
        Lift(area, bundles.cheapest(area), nudges.least(item, [area])) for area in better_areas(study, item)
    ]
    after = plan.changed.get(name) if plan else None
    return Prospects(
        item, options.today[name], lifts, nudges.slip(item), nudges.slip(after) if after else None
    )
