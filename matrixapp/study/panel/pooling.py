"""A panel's answers as weights and ratings, and the study that those make."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from msgspec.structs import replace

from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import apply_scores, total
from matrixapp.study.numbers.exact import EXACT, Number, rounded
from matrixapp.study.numbers.thirds import POSITION_PLACES
from matrixapp.study.schema import Axis, Criterion, Panel, Panellist, Study
from matrixapp.study.weighing.weights import GroupWeighing, Weighing, among, weigh_together

Ratings = dict[str, dict[str, Number]]
"""By object, then by criterion."""


@dataclass(frozen=True)
class Judgements:
    """Weights by criterion, and ratings. Where they say nothing, the study's own numbers stand."""

    weights: dict[str, Number]
    ratings: Ratings


def mean(ratings: Iterable[Number]) -> Number:
    """To the places of a threshold, so that a mean of 11/3 is on the threshold at 11/3."""
    given = list(ratings)
    return rounded(EXACT.divide(total(given), len(given)), POSITION_PLACES)


def scale_of(panel: Panel, criterion: Criterion) -> tuple[Number, Number]:
    """The lowest and the highest rating on offer: the criterion's own, as far as they make a scale."""
    low = panel.min if criterion.min is None else criterion.min
    high = panel.max if criterion.max is None else criterion.max
    return (low, high) if low < high else (panel.min, panel.max)


def given_ratings(member: Panellist) -> Ratings:
    """Without those that they could not judge."""
    judged = {
        name: {criterion: rating for criterion, rating in own.items() if rating is not None}
        for name, own in member.ratings.items()
    }
    return {name: own for name, own in judged.items() if own}


def signed_weights(axis: Axis, weighing: Weighing) -> dict[str, Number]:
    """A comparison says how much a criterion matters. One that counts against its axis goes on doing so."""
    weights = weighing.criteria_weights
    return {
        each.name: -weights[each.name] if each.weight < 0 else weights[each.name] for each in axis.criteria
    }


class Pool:
    """The answers of a study's panel."""

    def __init__(self, study: Study) -> None:
        if study.panel is None:
            raise StudyError("This study has no panel, or its panel is still open.")
        self.study, self.panel = study, study.panel
        self.weighings: dict[str, GroupWeighing] = {}  # by the key of each axis that the panel has weighed
        self.unweighed: dict[str, str] = {}  # likewise: why its comparisons give no weights
        answers = {member.name: member.comparisons for member in self.panel.members}
        for key, axis in study.axes().items():
            names = [criterion.name for criterion in axis.criteria]
            if any(among(names, own) for own in answers.values()):
                try:
                    self.weighings[key] = weigh_together(names, answers, self.panel.method)
                except StudyError as error:
                    self.unweighed[key] = str(error)

    @cached_property
    def ratings(self) -> dict[tuple[str, str], dict[str, Number]]:
        """For an object and a criterion, the rating of each member who gave one."""
        found: dict[tuple[str, str], dict[str, Number]] = defaultdict(dict)
        for member in self.panel.members:
            for name, own in given_ratings(member).items():
                for criterion, rating in own.items():
                    found[name, criterion][member.name] = rating
        return dict(found)

    @cached_property
    def heard(self) -> list[Panellist]:
        """The members who have judged anything that counts."""
        weighers = {name for each in self.weighings.values() for name in each.members}
        return [each for each in self.panel.members if each.name in weighers or given_ratings(each)]

    @cached_property
    def agreed(self) -> Judgements:
        """The panel's result: the merged weights, and the mean of each rating."""
        ratings: Ratings = {}
        for (name, criterion), given in self.ratings.items():
            ratings.setdefault(name, {})[criterion] = mean(given.values())
        return Judgements(
            self._weights({key: each.together for key, each in self.weighings.items()}), ratings
        )

    def own(self, member: Panellist) -> Judgements:
        """The member's, and the panel's wherever the member gave none."""
        weighings = {
            key: each.members.get(member.name, each.together) for key, each in self.weighings.items()
        }
        given = given_ratings(member)
        ratings = {name: agreed | given.get(name, {}) for name, agreed in self.agreed.ratings.items()}
        return Judgements(self._weights(weighings), ratings)

    def _weights(self, weighings: Mapping[str, Weighing]) -> dict[str, Number]:
        weights: dict[str, Number] = {}
        for key, weighing in weighings.items():
            weights |= signed_weights(self.study.axes()[key], weighing)
        return weights


def judged(study: Study, judgements: Judgements) -> Study:
    """A copy with these weights and ratings, and each object where they put it. All else is shared."""
    if study.matrix is None:
        return replace(study)

    def weighted(axis: Axis) -> Axis:
        weights = judgements.weights
        criteria = [replace(each, weight=weights.get(each.name, each.weight)) for each in axis.criteria]
        return replace(axis, criteria=criteria)

    objects = [
        replace(item, ratings=(item.ratings or {}) | judgements.ratings.get(item.name, {}) or item.ratings)
        for item in study.objects
    ]
    matrix = replace(study.matrix, x=weighted(study.matrix.x), y=weighted(study.matrix.y))
    changed = replace(study, matrix=matrix, objects=objects)
    apply_scores(changed)
    return changed
