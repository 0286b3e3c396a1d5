"""The panel's weights and comparisons as strips of dots, and each member's consistency."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from matrixapp.study.numbers.exact import Number, few_digits
from matrixapp.study.panel.pooling import Pool, signed_weights
from matrixapp.study.panel.spread import STRONGEST, PairSpread, pair_spreads
from matrixapp.study.schema import Axis
from matrixapp.study.weighing.weights import GroupWeighing, Weighing
from matrixapp.study.wording.comparisons import comparison_text, consistency_text

PAIRS_IN_SIGHT = 3  # of each axis; the others are folded away


class Dot(NamedTuple):
    """The members who gave one answer."""

    left: str  # for CSS
    said: str
    members: list[str]


class WeightRow(NamedTuple):
    name: str
    present: Number
    agreed: Number
    present_left: str
    agreed_left: str
    dots: list[Dot]


class PairRow(NamedTuple):
    spread: PairSpread
    merged: str
    merged_left: str
    dots: list[Dot]


@dataclass(frozen=True)
class AxisResult:
    """One that the panel has not weighed has no `weights`, and perhaps a `fault`."""

    axis: Axis
    fault: str
    weights: list[WeightRow]
    members: dict[str, list[Number]]  # each one's own weights
    pairs: list[PairRow]  # the widest first

    @property
    def first_pairs(self) -> list[PairRow]:
        return self.pairs[:PAIRS_IN_SIGHT]

    @property
    def other_pairs(self) -> list[PairRow]:
        return self.pairs[PAIRS_IN_SIGHT:]

    @property
    def wide_pairs(self) -> int:
        return sum(row.spread.is_wide for row in self.pairs)


class Verdict(NamedTuple):
    """A member's consistency on one axis."""

    axis: str
    weighing: Weighing

    @property
    def text(self) -> str:
        return consistency_text(self.weighing.consistency_ratio)

    @property
    def clashes(self) -> list[tuple[str, str]]:
        return [
            (comparison_text(each.given), comparison_text(each.fitting)) for each in self.weighing.clashes
        ]


@dataclass(frozen=True)
class MemberResult:
    name: str
    verdicts: list[Verdict]

    @property
    def worst(self) -> Weighing:
        return max((each.weighing for each in self.verdicts), key=_ratio)


def _ratio(weighing: Weighing) -> float:
    return -1 if weighing.consistency_ratio is None else weighing.consistency_ratio


def _left(share: float) -> str:
    return f"{min(max(share, 0), 1):.1%}"


def _dots(answers: Iterable[tuple[float, str, str]]) -> list[Dot]:
    """From each answer's share of the strip, its words and its member."""
    alike = defaultdict(list)
    for share, said, member in sorted(answers, key=lambda answer: answer[0]):
        alike[_left(share), said].append(member)
    return [Dot(*answer, members) for answer, members in alike.items()]


def _weight_rows(axis: Axis, group: GroupWeighing, own: dict[str, list[Number]]) -> list[WeightRow]:
    """The strips share a scale from 0. The present weights are drawn as if they added up to 1."""
    agreed = signed_weights(axis, group.together)
    whole = sum(abs(float(each.weight)) for each in axis.criteria) or 1
    present = [abs(float(each.weight)) / whole for each in axis.criteria]
    sizes = [abs(float(weight)) for weights in (agreed.values(), *own.values()) for weight in weights]
    end = max(present + sizes)
    return [
        WeightRow(
            each.name,
            each.weight,
            agreed[each.name],
            _left(present[k] / end),
            _left(abs(float(agreed[each.name])) / end),
            _dots((abs(float(row[k])) / end, few_digits(row[k], 3), name) for name, row in own.items()),
        )
        for k, each in enumerate(axis.criteria)
    ]


def _pair_row(spread: PairSpread) -> PairRow:
    """An answer lies towards the end at which the weightier criterion is named."""

    def share(log: float) -> float:
        return 0.5 - log / STRONGEST / 2

    merged = spread.merged
    dots = _dots(
        (share(spread.log_of(each)), comparison_text(each), name) for name, each in spread.given.items()
    )
    if merged is None:
        return PairRow(spread, "", "", dots)
    return PairRow(spread, comparison_text(merged), _left(share(spread.log_of(merged))), dots)


def axis_results(pool: Pool) -> list[AxisResult]:
    """Of the axes whose criteria can be compared."""
    spreads, found = pair_spreads(pool), []
    for key, axis in pool.study.axes().items():
        if len(axis.criteria) > 1:
            group = pool.weighings.get(key)
            members = group.members if group else {}
            own = {name: list(signed_weights(axis, each).values()) for name, each in members.items()}
            weights = _weight_rows(axis, group, own) if group else []
            pairs = [_pair_row(spread) for spread in spreads if spread.axis == key]
            found.append(AxisResult(axis, pool.unweighed.get(key, ""), weights, own, pairs))
    return found


def member_results(pool: Pool) -> list[MemberResult]:
    """Of those who weighed any axis, the least consistent first."""
    verdicts = defaultdict(list)
    for key, group in pool.weighings.items():
        for name, weighing in group.members.items():
            verdicts[name].append(Verdict(pool.study.axes()[key].name, weighing))
    found = [MemberResult(name, own) for name, own in verdicts.items()]
    return sorted(found, key=lambda member: -_ratio(member.worst))
