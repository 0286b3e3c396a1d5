"""What new weights and ratings would do to a study."""

from dataclasses import dataclass
from typing import NamedTuple

from matrixapp.study.matrix.criteria import total_weight
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.numbers.exact import Number, magnitude
from matrixapp.study.panel.pooling import Judgements, Ratings, judged
from matrixapp.study.schema import Study
from matrixapp.study.wording.listing import names_of
from matrixapp.study.wording.results import all_counted


class Shift(NamedTuple):
    """An object that changes area. None is outside."""

    object: str
    before: str | None
    after: str | None


@dataclass(frozen=True)
class Effects:
    weights: dict[str, Number]  # those that differ from the study's
    ratings: Ratings  # likewise
    shifts: list[Shift]
    priced_stays: list[str]  # objects that arrive where a priced move leads, which then prices staying
    unrated: dict[str, list[str]]  # by object: the criteria on which it still has no rating
    negative: list[str]  # the weighed criteria that count against their axis
    totals: dict[str, Number]  # by a weighed axis's name: what its weights' sizes added up to, unless 1

    @property
    def rating_count(self) -> int:
        return sum(map(len, self.ratings.values()))

    @property
    def changes_anything(self) -> bool:
        return bool(self.weights or self.ratings)

    @property
    def warning(self) -> str:
        if not self.priced_stays:
            return ""
        return (
            f"For {names_of(self.priced_stays, 'and')}, a priced move leads to the area that these numbers "
            "give. Its price would become a cost of staying there, so clear it unless that is meant."
        )

    @property
    def summary(self) -> str:
        return all_counted({"weight": len(self.weights), "rating": self.rating_count})


def _new_ratings(study: Study, ratings: Ratings) -> Ratings:
    found = {}
    for item in study.objects:
        present, given = item.ratings or {}, ratings.get(item.name, {})
        if new := {name: rating for name, rating in given.items() if present.get(name) != rating}:
            found[item.name] = new
    return found


def _shifts(before: Study, after: Study) -> list[Shift]:
    ways = (
        Shift(old.name, area_of(before.matrix, old), area_of(after.matrix, new))
        for old, new in zip(before.objects, after.objects, strict=True)
    )
    return [way for way in ways if way.before != way.after]


def _priced_stays(study: Study, shifts: list[Shift]) -> list[str]:
    arrivals = {(each.object, each.after) for each in shifts}
    return [
        move.object for move in study.moves if (move.object, move.to) in arrivals and (move.cost or move.uses)
    ]


def _unrated(study: Study) -> dict[str, list[str]]:
    names = [criterion.name for criterion in study.criteria()]
    lacking = {
        item.name: [name for name in names if name not in (item.ratings or {})] for item in study.objects
    }
    return {name: criteria for name, criteria in lacking.items() if criteria}


def effects_of(study: Study, judgements: Judgements) -> Effects:
    after, weights = judged(study, judgements), judgements.weights
    weighed = [each for each in study.criteria() if each.name in weights]
    totals = {
        axis.name: total_weight(magnitude(each.weight) for each in axis.criteria)
        for axis in study.axes().values()
        if any(each.name in weights for each in axis.criteria)
    }
    shifts = _shifts(study, after)
    return Effects(
        weights={each.name: weights[each.name] for each in weighed if weights[each.name] != each.weight},
        ratings=_new_ratings(study, judgements.ratings),
        shifts=shifts,
        priced_stays=_priced_stays(study, shifts),
        unrated=_unrated(after),
        negative=[each.name for each in weighed if each.weight < 0],
        totals={name: total for name, total in totals.items() if total != 1},
    )
