"""What makes one bundle of actions better than another that leads to the same place.

The cost does, and so does whatever a limit counts. Limits that are switched off count too, and so do all
three ends of a range, because a question may switch one on or change the confidence.
"""

from typing import NamedTuple

import numpy as np

from matrixapp.study.model.amounts import ENDS
from matrixapp.study.model.measures import Measure, measure_of, name_of
from matrixapp.study.model.ways.offers import OfferAmounts, Offers
from matrixapp.study.schema import Limit, Study
from matrixapp.study.uncertain import LIKELY
from solver.arrays import Ints, Mask

OF_PLACES = ("value", "size", "changes", "count")  # the measures that actions add nothing to


class Burdens(NamedTuple):
    """Columns with an amount for each offer."""

    lower: list[Ints]  # of these, less is better. The likely cost comes first
    equal: list[Ints]  # bounded on both sides, so only bundles with the same amount can be compared
    minimums: list[str]  # the limits that keep dearer bundles in play


def _admitted(study: Study, limit: Limit) -> Mask:
    """The objects that the limit may count."""
    objects = None if limit.objects is None else set(limit.objects)
    return np.array(
        [
            (objects is None or item.name in objects) and (limit.groups is None or item.group in limit.groups)
            for item in study.objects
        ],
        dtype=bool,
    )


def _counts_actions(limit: Limit) -> bool:
    return limit.measure not in OF_PLACES or (limit.measure == "count" and limit.actions is not None)


def _distinct(columns: list[Ints]) -> list[Ints]:
    kept: list[Ints] = []
    for column in columns:
        if column.any() and not any(np.array_equal(column, earlier) for earlier in kept):
            kept.append(column)
    return kept


def _sides(study: Study, offers: Offers) -> dict[Measure, tuple[Mask, Mask]]:
    """For each measure, the objects for which it has a max, and those for which it has a min."""
    everyone = np.ones(len(study.objects), dtype=bool)
    sides: dict[Measure, tuple[Mask, Mask]] = {"cost": (everyone, ~everyone)}
    used = {"cost", "count", *(name for action in study.actions for name in action.uses)}
    for limit in filter(_counts_actions, study.limits):
        if limit.measure in used:
            is_narrow = limit.objects is not None or limit.groups is not None
            admitted = _admitted(study, limit) if is_narrow else everyone
            capped, floored = sides.get(measure_of(limit), (~everyone, ~everyone))
            sides[measure_of(limit)] = (
                capped | (admitted & (limit.max is not None)),
                floored | (admitted & (limit.min is not None)),
            )
    return sides


def burdens_of(offers: Offers) -> Burdens:
    study = offers.study
    lower, equal = [], []
    for measure, by_object in _sides(study, offers).items():
        amounts, counted = OfferAmounts(offers, name_of(measure)), offers.counted_in(measure)
        nobody = np.zeros(len(offers.shared), dtype=bool)
        capped, floored = (np.append(each, nobody)[offers.owner] & counted for each in by_object)
        for end in sorted(ENDS, key=lambda end: end != LIKELY) if amounts.are_rough else [LIKELY]:
            column, _ = amounts.at(end)
            lower.append(column * (capped & ~floored) - column * (floored & ~capped))
            equal.append(column * (capped & floored))
    minimums = [each.name for each in study.limits if _counts_actions(each) and each.min is not None]
    return Burdens(_distinct(lower), _distinct(equal), minimums)
