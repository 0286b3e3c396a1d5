"""All of a study's ways in one order: by chooser, then by area, with a move before any bundle."""

from typing import NamedTuple

import numpy as np

from matrixapp.study.model.destinations import Picks
from matrixapp.study.model.numbering import Numbering
from matrixapp.study.model.ways.growing import Bundles
from matrixapp.study.model.ways.offers import Offers
from solver.arrays import Index, places_in, starts_of

NONE = -1  # in place of a zone, a base or a bonus


class Ways(NamedTuple):
    """A shared action's chooser has a way for each number of times, and a bonus has two: off and on."""

    bundles: Bundles  # a way that is no bundle has no zone
    area: Index  # `nowhere`, for a shared action or a bonus
    base: Index  # the move or the stay that it pays for, as an option of the MoveTable
    bonus: Index  # the one that it switches on


def _bare(owner: Index) -> Bundles:
    nothing = np.zeros(0, dtype=np.int64)
    return Bundles(
        owner, np.full(len(owner), NONE), np.zeros(len(owner) + 1, dtype=np.int64), nothing, nothing
    )


def _of_shared(offers: Offers) -> Bundles:
    first = offers.starts[offers.objects]
    counts = offers.times[first:] + 1
    offer = np.repeat(np.arange(first, len(offers)), counts)
    times = np.arange(len(offer)) - np.repeat(starts_of(counts)[:-1], counts)
    is_taken = times > 0
    zone = np.full(len(offer), NONE)
    return Bundles(
        offers.owner[offer], zone, starts_of(is_taken.astype(np.int64)), offer[is_taken], times[is_taken]
    )


def laid_out(numbering: Numbering, offers: Offers, picks: Picks, bundles: Bundles, areas: Index) -> Ways:
    """`picks` are the moves and stays. The `bundles`, which end in `areas`, replace their objects' stays."""
    current = numbering.current
    is_stay = picks.area == current[picks.owner]
    plain = np.flatnonzero(~(is_stay & offers.is_acting[picks.owner]))

    stays = np.flatnonzero(is_stay)
    stay = np.append(stays, NONE)[places_in(picks.owner[stays], bundles.owner)]
    allowed = np.flatnonzero((stay != NONE) | (areas != current[bundles.owner]))

    shared = _of_shared(offers)
    bonuses = np.arange(len(offers.study.bonuses))
    switches = _bare(np.repeat(offers.objects + len(offers.shared) + bonuses, 2))
    extras = len(shared.owner) + len(switches.owner)

    every = Bundles.joined([_bare(picks.owner[plain]), bundles.only(allowed), shared, switches])
    area = np.concatenate([picks.area[plain], areas[allowed], np.full(extras, numbering.nowhere)])
    base = np.concatenate([plain, stay[allowed], np.full(extras, NONE)])
    bonus = np.full(len(area), NONE)
    bonus[len(area) - len(switches.owner) + 1 :: 2] = bonuses
    order = np.argsort(numbering.key(every.owner, np.minimum(area, numbering.outside)), kind="stable")
    return Ways(every.only(order), area[order], base[order], bonus[order])
