"""A roadmap's figures for each period: what it spends of its budget, and its score against doing nothing."""

from dataclasses import dataclass

from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.measures import is_on_the_whole
from matrixapp.study.numbers.exact import Number
from matrixapp.study.periods.spans import bound_in
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Limit, Study


@dataclass(frozen=True)
class Year:
    """One period, whatever its length. Nothing here is weighted."""

    period: str
    budget: Number | None  # as it was given for this period
    carried_in: Number | None  # what earlier periods left; None without carry-over
    spent: Number  # less any income
    value: Number
    idle_value: Number  # doing nothing

    @property
    def available(self) -> Number | None:
        return None if self.budget is None else total([self.budget, self.carried_in or 0])

    @property
    def left(self) -> Number | None:
        return None if self.available is None else total([self.available, -self.spent])


def _is_yearly_budget(limit: Limit) -> bool:
    counts_all = is_on_the_whole(limit) and limit.actions is None
    return limit.enabled and limit.measure == "cost" and counts_all and isinstance(limit.max, dict)


def yearly_budget(study: Study) -> Limit | None:
    """The first limit that gives periods a maximum for all that they cost."""
    return next(filter(_is_yearly_budget, study.limits), None)


def years_of(plan: PlayedPlan) -> list[Year]:
    """A study without periods has none."""
    if (roadmap := plan.roadmap) is None:
        return []
    limit = yearly_budget(plan.study)
    carried_in: Number | None = 0 if limit and limit.carry_over else None
    years = []
    for period, *figures in zip(
        roadmap.periods, roadmap.costs, roadmap.values, roadmap.idle_values, strict=True
    ):
        year = Year(period, bound_in(limit, "max", period) if limit else None, carried_in, *figures)
        years.append(year)
        carried_in = None if carried_in is None else year.left
    return years
