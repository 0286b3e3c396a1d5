"""How far a panel's members are apart on each judgement, and the whole result as plain fields.

A spread's `width` is the standard deviation of the answers as a share of their scale. The range would grow
with the number of members, until every judgement of a large panel looked disputed.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from msgspec.structs import asdict

from matrixapp.study.numbers.exact import Number
from matrixapp.study.panel.effects import Effects, effects_of
from matrixapp.study.panel.pooling import Pool, given_ratings, scale_of, signed_weights
from matrixapp.study.schema import Comparison, Panellist
from matrixapp.study.weighing.weights import Weighing, comparison
from matrixapp.study.wording.comparisons import DEGREES

WIDE = 0.25  # two members who rate 2 and 4 on a scale of 1 to 5
STRONGEST = math.log(max(DEGREES))  # either end of a comparison's scale


def _width(answers: Sequence[float], span: float) -> float:
    if not answers:
        return 0
    middle = fmean(answers)
    return round(math.sqrt(fmean((each - middle) ** 2 for each in answers)) / span, 6)


@dataclass(frozen=True)
class PairSpread:
    """`first` comes first in the list of its axis's criteria."""

    axis: str  # its key
    first: str
    second: str
    given: dict[str, Comparison]  # by member
    unable: list[str]  # the members who could not judge

    def log_of(self, answer: Comparison) -> float:
        """Above 0 if the first matters more."""
        return math.log(answer.times or 1) * (1 if answer.more == self.first else -1)

    @property
    def merged(self) -> Comparison | None:
        """The geometric mean of the answers."""
        if not self.given:
            return None
        return comparison(self.first, self.second, math.exp(fmean(map(self.log_of, self.given.values()))), 3)

    @property
    def width(self) -> float:
        return _width([self.log_of(each) for each in self.given.values()], 2 * STRONGEST)

    @property
    def is_wide(self) -> bool:
        return self.width >= WIDE


@dataclass(frozen=True)
class RatingSpread:
    object: str
    criterion: str
    given: dict[str, Number]  # by member
    unable: list[str]
    mean: Number | None
    width: float

    @property
    def lowest(self) -> Number | None:
        return min(self.given.values(), default=None)

    @property
    def highest(self) -> Number | None:
        return max(self.given.values(), default=None)

    @property
    def is_wide(self) -> bool:
        return self.width >= WIDE


def pair_spreads(pool: Pool) -> list[PairSpread]:
    """Of each pair that any member answered, the widest first."""
    places = [(key, each.name) for key, axis in pool.study.axes().items() for each in axis.criteria]
    number = {name: k for k, (_, name) in enumerate(places)}
    found: dict[tuple[int, int], PairSpread] = {}
    for member in pool.panel.members:
        for answer in member.comparisons:
            first, second = sorted((number[answer.more], number[answer.less]))
            spread = found.setdefault((first, second), PairSpread(*places[first], places[second][1], {}, []))
            if answer.times is None:
                spread.unable.append(member.name)
            else:
                spread.given[member.name] = answer
    return sorted((found[pair] for pair in sorted(found)), key=lambda spread: -spread.width)


def rating_spreads(pool: Pool) -> list[RatingSpread]:
    """Of each rating that any member answered, the widest first."""
    unable = defaultdict(list)
    for member in pool.panel.members:
        for name, own in member.ratings.items():
            for criterion in (criterion for criterion, rating in own.items() if rating is None):
                unable[name, criterion].append(member.name)
    scales = {each.name: scale_of(pool.panel, each) for each in pool.study.criteria()}
    found = []
    for item in pool.study.objects:
        means = pool.agreed.ratings.get(item.name, {})
        for criterion, (low, high) in scales.items():
            cell = (item.name, criterion)
            if (given := pool.ratings.get(cell, {})) or cell in unable:
                width = _width([float(each) for each in given.values()], float(high - low))
                found.append(RatingSpread(*cell, given, unable.get(cell, []), means.get(criterion), width))
    return sorted(found, key=lambda spread: -spread.width)


def _ratio(weighing: Weighing) -> float | None:
    return None if weighing.consistency_ratio is None else round(weighing.consistency_ratio, 6)


def _axis_fields(pool: Pool, key: str) -> dict[str, Any]:
    axis, group = pool.study.axes()[key], pool.weighings.get(key)
    return {
        "axis": key,
        "name": axis.name,
        "weights": group and signed_weights(axis, group.together),
        "consistency_ratio": group and _ratio(group.together),
        "fault": pool.unweighed.get(key),
    }


def _member_fields(pool: Pool, member: Panellist) -> dict[str, Any]:
    own = {
        key: group.members[member.name]
        for key, group in pool.weighings.items()
        if member.name in group.members
    }
    axes = [
        {
            "axis": key,
            "weights": signed_weights(pool.study.axes()[key], weighing),
            "consistency_ratio": _ratio(weighing),
            "clashes": [
                {"given": asdict(each.given), "fitting": asdict(each.fitting)} for each in weighing.clashes
            ],
        }
        for key, weighing in own.items()
    ]
    rated = sum(map(len, given_ratings(member).values()))
    return {"name": member.name, "axes": axes, "rated": rated, "note": member.note}


def _pair_fields(spread: PairSpread) -> dict[str, Any]:
    return {
        "axis": spread.axis,
        "criteria": [spread.first, spread.second],
        "merged": spread.merged and asdict(spread.merged),
        "answers": {member: asdict(answer) for member, answer in spread.given.items()},
        **_width_fields(spread),
    }


def _rating_fields(spread: RatingSpread) -> dict[str, Any]:
    return {
        "object": spread.object,
        "criterion": spread.criterion,
        "mean": spread.mean,
        "answers": spread.given,
        **_width_fields(spread),
    }


def _width_fields(spread: PairSpread | RatingSpread) -> dict[str, Any]:
    return {"cannot_judge": spread.unable, "spread": spread.width, "wide": spread.is_wide}


def effect_fields(effects: Effects) -> dict[str, Any]:
    return {
        "weights": len(effects.weights),
        "ratings": effects.rating_count,
        "areas": [{"object": name, "from": before, "to": after} for name, before, after in effects.shifts],
        "priced_stays": effects.priced_stays,
        "unrated": effects.unrated,
    }


def result_fields(pool: Pool) -> dict[str, Any]:
    """For JSON. `changes` is what applying the result would change."""
    effects = effects_of(pool.study, pool.agreed)
    return {
        "method": pool.panel.method,
        "weights": pool.agreed.weights,
        "ratings": pool.agreed.ratings,
        "axes": [_axis_fields(pool, key) for key, axis in pool.study.axes().items() if axis.criteria],
        "members": [_member_fields(pool, member) for member in pool.panel.members],
        "comparison_spreads": list(map(_pair_fields, pair_spreads(pool))),
        "rating_spreads": list(map(_rating_fields, rating_spreads(pool))),
        "changes": effect_fields(effects),
        "applied": bool(pool.heard) and not effects.changes_anything,
    }
