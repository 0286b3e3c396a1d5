"""The options that staying and moving give: one for each place where an object may end."""

from collections.abc import Callable, Iterable
from functools import cached_property

from matrixapp.study.format.sizes import LONG, OPTION, Part, allowed_points, check_points
from matrixapp.study.model.amounts import Costs, Resources, Spread, Uses, spread_of
from matrixapp.study.model.destinations import Destinations, Picks
from matrixapp.study.model.measures import Measure, name_of
from matrixapp.study.model.numbering import Numbering
from matrixapp.study.model.values import Values
from matrixapp.study.numbers.exact import Column
from matrixapp.study.schema import MEASURES, Study
from solver.arrays import ROOM, Index, largest

FEW_OPTIONS = 100_000  # so many take little memory, however long their numbers are
ROUGH_OPTION = 1  # points more, for a cost's three ends

Draw = Callable[[Spread], Column]
"""Picks an amount from each range."""


class MoveTable:
    """Those that default costs give are spelt out when first needed, which may raise a TooLargeError."""

    def __init__(self, study: Study, numbering: Numbering, values: Values) -> None:
        self._study, self._numbering, self._values = study, numbering, values
        self.destinations = Destinations(study, numbering)
        self.starts = self.destinations.starts
        self.likely_count = self.destinations.count

    @cached_property
    def picks(self) -> Picks:
        if not self.destinations.are_all_listed:
            check_points([self.size], allowed_points(len(self._study.moves)))
        return self.destinations.spelt_out()

    def values(self, ranks: Column) -> Column:
        return self._values.of(self.picks, ranks)

    def _costs(self, picks: Picks) -> Costs:
        return Costs(self._study, self._numbering, self.destinations.defaults, picks)

    @cached_property
    def _resources(self) -> Resources:
        return Resources(self._study, self.picks)

    def amounts(self, measure: Measure) -> Costs | Uses:
        """Of the cost or of a resource."""
        name = name_of(measure)
        return self._costs(self.picks) if name == "cost" else self._resources.uses_of(name)

    def users(self, measure: Measure) -> Index | None:
        return None if measure in MEASURES else self._resources.uses_of(name_of(measure)).users

    def drawn(self, measures: Iterable[Measure], draw: Draw) -> dict[Measure, Column]:
        return {measure: draw(spread_of(self.amounts(measure))) for measure in measures}

    @cached_property
    def size(self) -> Part:
        """What the options add to the model's size."""
        study, count = self._study, self.destinations.count
        points: float = OPTION
        remark = ""
        if count > FEW_OPTIONS and study.default_costs:
            extremes = Picks.joined(self.destinations.listed, self.destinations.of_largest_objects())
            costs = self._costs(extremes)
            if costs.are_rough:
                points += ROUGH_OPTION
            if self._largest_amount(extremes, costs) * count >= ROOM:
                points *= LONG
                remark = ", with very long numbers"
        return Part(
            count * points,
            f"Its {len(study.objects):,} {study.noun.many} have {count:,} options between them"
            f"{remark}. Remove some default costs or areas, or split the study.",
        )

    def _largest_amount(self, picks: Picks, costs: Costs) -> int:
        """Of any value or cost."""
        values, _ = self._values.of(picks, self._values.ranks)
        ends, _ = spread_of(costs)
        return max(map(largest, [values, *ends]))
