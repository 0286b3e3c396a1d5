"""The rows that tie shared actions and bonuses to the objects' ways. They are part of no limit.

They bind both ways, so that every plan of the problem is a true one, whatever a bonus is worth.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from matrixapp.study.model.ways.layout import NONE, Ways
from matrixapp.study.model.ways.offers import Offers
from matrixapp.study.schema import Bonus, Condition
from solver.arrays import Index, entries_of, segment_of, starts_of
from solver.problem import Rows


class Link(NamedTuple):
    """Rows, and the name of the shared action or the bonus that they tie."""

    name: str
    rows: Rows


def shared_links(ways: Ways, offers: Offers, starts: Index) -> Iterator[Link]:
    """For each object and each number of times: its bundles that feel so many need the chooser's way."""
    bundles = ways.bundles
    felt = np.flatnonzero(offers.felt[bundles.offer])
    feeler, action = segment_of(bundles.starts)[felt], offers.action[bundles.offer[felt]]
    for chooser, number in enumerate(offers.shared, offers.objects):
        choices = offers.study.actions[number].times + 1
        tied = entries_of(starts, offers.owner[offers.felt & (offers.action == number)])
        tied = tied[bundles.zone[tied] != NONE]
        times = np.zeros(len(tied), dtype=np.int64)
        times[np.searchsorted(tied, feeler[action == number])] = bundles.times[felt[action == number]]
        cases, row = np.unique(bundles.owner[tied] * choices + times, return_inverse=True)
        row = np.append(row, np.arange(len(cases)))
        options = np.append(tied, starts[chooser] + cases % choices)
        amounts = np.append(np.ones(len(tied), dtype=np.int64), np.full(len(cases), -1))
        order = np.argsort(row, kind="stable")
        rows = Rows(starts_of(np.bincount(row)), options[order], amounts[order], np.zeros_like(cases))
        yield Link(offers.study.actions[number].name, rows)


def conditions_of(bonus: Bonus) -> list[Condition]:
    """One for each object, even if the bonus names it twice."""
    areas: dict[str, list[str | None]] = {}
    for each in bonus.if_:
        areas[each.object] = [area for area in areas.get(each.object, each.areas) if area in each.areas]
    return [Condition(name, own) for name, own in areas.items()]
