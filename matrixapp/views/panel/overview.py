"""What a member's comparisons come to so far, as that member sees them."""

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from matrixapp.models import Axis
from matrixapp.services.panel.progress import Pair
from matrixapp.services.panel.sitting import Sitting
from matrixapp.services.store.panel import settings_of
from matrixapp.study.errors import StudyError
from matrixapp.study.weighing.pairs import pair_of
from matrixapp.study.weighing.weights import Weighing, weigh
from matrixapp.study.wording.comparisons import METHODS, comparison_text, consistency_text


def pair_address(pair: Pair) -> str:
    return f"?pair={pair.first.pk}-{pair.second.pk}"


def object_address(key: int) -> str:
    return f"?object={key}"


class Line(NamedTuple):
    text: str
    address: str  # blank for an imported answer to a pair that is not asked
    aside: str = ""


@dataclass
class WeighedAxis:
    axis: Axis
    lines: list[Line]  # one for each pair
    answered: int
    method: str
    shares: list[tuple[str, float]]  # the largest first; none until all pairs are answered and connect
    consistency: str
    clashes: list[Line]


def weighed_axes(sitting: Sitting) -> list[WeighedAxis]:
    axes = [axis for axis, criteria in sitting.questions.by_axis.items() if len(criteria) > 1]
    return [_weighed(sitting, axis) for axis in axes]


def _line(sitting: Sitting, pair: Pair) -> Line:
    if answer := sitting.comparisons.get(pair.keys):
        return Line(comparison_text(answer), pair_address(pair))
    state = "Answered by the member" if pair.keys in sitting.compared else "Not answered"
    return Line(f"{pair.first.name} or {pair.second.name}?", pair_address(pair), state)


def _weighed(sitting: Sitting, axis: Axis) -> WeighedAxis:
    pairs = [pair for pair in sitting.questions.pairs if pair.first.axis == axis]
    method, weighing = settings_of(sitting.panel).method, None
    if all(pair.keys in sitting.comparisons for pair in pairs):
        names = [criterion.name for criterion in sitting.questions.by_axis[axis]]
        with suppress(StudyError):  # the other members' answers may connect what these do not
            weighing = weigh(names, sitting.comparisons.values(), method)
    return WeighedAxis(
        axis,
        [_line(sitting, pair) for pair in pairs],
        sum(pair.keys in sitting.compared for pair in pairs),
        METHODS[method],
        sorted(weighing.shares.items(), key=lambda each: -each[1]) if weighing else [],
        consistency_text(weighing.consistency_ratio) if weighing else "",
        _clashes(weighing, pairs) if weighing and not weighing.is_consistent else [],
    )


def _clashes(weighing: Weighing, pairs: list[Pair]) -> list[Line]:
    addresses = {frozenset((pair.first.name, pair.second.name)): pair_address(pair) for pair in pairs}
    return [
        Line(
            comparison_text(each.given), addresses.get(pair_of(each.given), ""), comparison_text(each.fitting)
        )
        for each in weighing.clashes
    ]
