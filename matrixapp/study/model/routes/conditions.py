"""Bonuses and rules, which ask where objects are in each period."""

from collections.abc import Iterator

import numpy as np

from matrixapp.study.model.numbering import Numbering
from matrixapp.study.model.routes.details import (
    ONE,
    Chooser,
    Detail,
    Details,
    Sum,
    added,
    any_of,
    combined,
    rows_of,
)
from matrixapp.study.model.routes.plotting import Routes
from matrixapp.study.model.ways.links import conditions_of
from matrixapp.study.model.ways.table import holds
from matrixapp.study.schema import Bonus, Condition, Rule
from solver.arrays import Index
from solver.problem import Rows


class Conditions:
    def __init__(self, numbering: Numbering, routes: Routes, starts: Index) -> None:
        self._numbering, self._routes, self._starts = numbering, routes, starts
        self._periods = range(routes.ends.shape[1])

    def _met(self, condition: Condition, *, on_its_way: bool = False) -> list[Sum]:
        """The routes that meet it today, and then at the end of each period."""
        owner = self._numbering.object_number[condition.object]
        first, areas = int(self._starts[owner]), self._numbering.areas(condition.areas)
        own = self._routes.only(np.arange(first, self._starts[owner + 1]))
        is_met = (own.areas[..., None] == areas).any(axis=2)
        if on_its_way:
            is_met[:, 1:] |= own.is_under_way & (own.goal[:, None] == areas).any(axis=1)[:, None]
        return [any_of(first, column) for column in is_met.T]

    def _demands(self, rule: Rule) -> Iterator[tuple[Sum, Sum]]:
        """What is given, and what it needs."""
        given, needed = self._met(rule.if_), self._met(rule.then)
        heading = self._met(rule.if_, on_its_way=True) if rule.before else []
        for period in self._periods:
            if heading:
                yield heading[period + 1], needed[period]
            if not heading or not needed[period].keys() <= needed[period + 1].keys():  # else it follows
                yield given[period + 1], needed[period + 1]

    def rows_of_rule(self, rule: Rule) -> Rows:
        return rows_of([combined((1, given), (-1, needed)) for given, needed in self._demands(rule) if given])

    def tie_bonus(self, details: Details, number: int, bonus: Bonus) -> None:
        """A chooser for whether it holds in each period, and one for the period in which it is paid."""
        name, caption = bonus.name, f"Bonus: {bonus.name}"
        conditions = [self._met(each) for each in conditions_of(bonus)]
        holding = []
        for period in self._periods:
            _, on = details.add(Chooser(caption, period), [Detail("no"), Detail("it holds", holds=number)])
            met = [each[period + 1] for each in conditions]
            for routes in met:
                details.at_most(name, {on: 1}, routes)
            details.at_most(name, added(met), {on: 1, ONE: len(met) - 1})
            holding.append(on)
        if bonus.cost and not holds(bonus, self._numbering.today):
            payments = [Detail(f"paid in period {k + 1}", pays=number, paid_in=k) for k in self._periods]
            _, *paid = details.add(Chooser(caption, 0), [Detail("never paid"), *payments])
            for period, on in enumerate(holding):
                details.at_most(name, {paid[period]: 1}, {on: 1})
                details.at_most(name, {on: 1}, dict.fromkeys(paid[: period + 1], 1))
