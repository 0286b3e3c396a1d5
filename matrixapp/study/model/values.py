"""What it is worth that an object ends in an area."""

from functools import cached_property

import numpy as np

from matrixapp.study.matrix import softness
from matrixapp.study.model.destinations import Destinations, Picks
from matrixapp.study.model.numbering import Numbering
from matrixapp.study.numbers.exact import Column, Number, scaled, unscaled
from matrixapp.study.schema import Study
from solver.arrays import Index, Ints, Mask, integers, maxima, product, starts_of

Blends = tuple[Index, Ints]
"""The options that end at a position of their own, and their ranks weighted by its memberships."""


class Values:
    """The area's rank, times the object's size if the study weighs by size, unless a move gives its own."""

    def __init__(self, study: Study, numbering: Numbering) -> None:
        self._study = study
        self._numbering = numbering

    @cached_property
    def ranks(self) -> Column:
        """Of the areas, and then of outside."""
        return scaled([*(area.value for area in self._study.areas), 0])

    @cached_property
    def borderline(self) -> dict[int, dict[str, int]]:
        """The memberships of each object that lies within a soft threshold, by its number."""
        matrix = self._study.matrix
        if not softness.is_soft(matrix):
            return {}
        memberships = (softness.memberships(matrix, item) for item in self._study.objects)
        return {number: shares for number, shares in enumerate(memberships) if shares}

    @property
    def _is_blended(self) -> bool:
        """Whether any object is within a soft threshold, or could come to be."""
        study = self._study
        return bool(self.borderline or ((study.actions or study.periods) and softness.is_soft(study.matrix)))

    @cached_property
    def _has_own(self) -> Mask:
        """By move, and then for no move."""
        return np.array([*(move.value is not None for move in self._study.moves), False])

    @cached_property
    def _own(self) -> Column:
        """Likewise. The bonuses' values follow, so that all values have one unit."""
        bonuses = (bonus.value for bonus in self._study.bonuses)
        return scaled([*(move.value or 0 for move in self._study.moves), 0, *bonuses])

    def of_bonuses(self, places: int) -> Ints:
        """With the decimal places of the options' values."""
        own, own_places = self._own
        return product(own[len(self._study.moves) + 1 :], 10 ** (places - own_places))

    def of(
        self, picks: Picks, ranks: Column, soft: Mask | bool = True, blends: Blends | None = None
    ) -> Column:
        """Where `soft`, a borderline object's own area is worth the ranks weighted by its memberships."""
        ranked, places = self._ranked(picks, ranks, soft)
        if blends and self._is_blended:
            placed, blended = blends
            ranked = ranked.astype(np.result_type(ranked, blended))
            ranked[placed] = blended
        if self._study.weight_by_size:
            sizes, size_places = self._numbering.sizes
            ranked = product(ranked, sizes[picks.owner])
            places += size_places
        own, own_places = self._own
        common = max(places, own_places)
        own = product(own[picks.move], 10 ** (common - own_places))
        ranked = product(ranked, 10 ** (common - places))
        return integers(np.where(self._has_own[picks.move], own, ranked)), common

    def _ranked(self, picks: Picks, at: Column, soft: Mask | bool) -> Column:
        ranks, places = at
        if not self._is_blended:
            return ranks[picks.area], places
        is_blended = soft & (picks.area == self._numbering.current[picks.owner])
        whole = product(ranks[picks.area], softness.WHOLE)
        blended = self._blended(ranks.tolist())[picks.owner]
        return integers(np.where(is_blended, blended, whole)), places + softness.PLACES

    def _blended(self, ranks: list[int]) -> Ints:
        """The rank of each object where it is today, in units of a membership."""
        area_number = self._numbering.area_number
        blended = [softness.WHOLE * ranks[area] for area in self._numbering.current.tolist()]
        for number, shares in self.borderline.items():
            blended[number] = sum(share * ranks[area_number[name]] for name, share in shares.items())
        return integers(blended)

    def ideal(self, destinations: Destinations) -> Number:
        """The sum of each object's highest value in any area or permitted option, ignoring limits."""
        moves = destinations.moves
        priced = moves.where(self._has_own[moves.move] & (moves.area != self._numbering.outside))
        permitted = destinations.permitted  # no other option beats the best unpriced area
        picks = Picks.joined(permitted, priced, self._best_unpriced(destinations, priced))
        is_permitted = np.arange(len(picks.owner)) < len(permitted.owner)
        values, places = self.of(picks, self.ranks, soft=is_permitted)
        counts = np.bincount(picks.owner)
        best = maxima(values[np.argsort(picks.owner, kind="stable")], starts_of(counts[counts > 0]))
        return unscaled(best.sum(), places)

    def _best_unpriced(self, destinations: Destinations, priced: Picks) -> Picks:
        """Each object's best-ranked area among those for which no move gives it a value of its own."""
        numbering = self._numbering
        best_first = np.argsort(-self.ranks[0][:-1], kind="stable")
        standing_of_area = np.argsort(best_first)
        owner, standing = numbering.split(np.sort(numbering.key(priced.owner, standing_of_area[priced.area])))
        counts = np.bincount(owner, minlength=len(numbering.current))
        all_better_are_priced = standing == np.arange(len(owner)) - starts_of(counts)[owner]
        passed = np.bincount(owner[all_better_are_priced], minlength=len(counts))
        has_unpriced = np.flatnonzero(passed < numbering.outside)
        return destinations.unlisted(has_unpriced, best_first[passed[has_unpriced]])
