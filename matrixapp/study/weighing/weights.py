"""Weights from one person's comparisons or from several people's, and how consistent each person is."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import fmean

import numpy as np

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import Number, significant
from matrixapp.study.schema import Comparison, Method
from matrixapp.study.weighing.fitting import design
from matrixapp.study.weighing.pairs import islands, missing_links
from matrixapp.study.weighing.rounding import as_criteria_weights, as_decimals
from matrixapp.study.wording.listing import listing

CONSISTENT = 0.10  # the customary bound on the ratio. Real answers often exceed it, so nothing is refused
CLASHES = 3
MOST_NAMES = 100
_TOP_OF_SCALE = math.log(9)
_NOTICEABLE = math.log(1.5)  # an answer that is nearer than this to what would fit is no clash


@dataclass(frozen=True)
class Clash:
    given: Comparison
    fitting: Comparison  # what the person's other answers imply


@dataclass(frozen=True)
class Weighing:
    shares: dict[str, float]  # unrounded
    consistency_ratio: float | None  # None where no answer could contradict the others
    clashes: list[Clash]  # the worst first

    @property
    def weights(self) -> dict[str, Number]:
        """Decimals that add up to exactly 1."""
        return dict(zip(self.shares, as_decimals(list(self.shares.values())), strict=True))

    @property
    def criteria_weights(self) -> dict[str, Number]:
        """For a study, in which equal weights must stay equal."""
        return dict(zip(self.shares, as_criteria_weights(list(self.shares.values())), strict=True))

    @property
    def is_consistent(self) -> bool:
        return self.consistency_ratio is None or self.consistency_ratio <= CONSISTENT


@dataclass(frozen=True)
class GroupWeighing:
    together: Weighing  # its ratio is the worst member's, and it has no clashes: merging hides them
    members: dict[str, Weighing]  # of those who judged any pair


def comparison(first: str, second: str, ratio: float, digits: int = 10) -> Comparison:
    """The answer that the first matters `ratio` times as much as the second."""
    more, less = (first, second) if ratio >= 1 else (second, first)
    return Comparison(more, less, significant(Decimal(max(ratio, 1 / ratio)), digits))


def among(names: Iterable[str], answers: Iterable[Comparison]) -> list[Comparison]:
    """Those that judge two of these names."""
    known = set(names)
    return [each for each in answers if each.times is not None and {each.more, each.less} <= known]


def _logs(names: Sequence[str], answers: Iterable[Comparison]) -> dict[tuple[int, int], float]:
    """Each ratio's logarithm, by the numbers of its names in rising order."""
    number = {name: k for k, name in enumerate(names)}
    found = {}
    for answer in among(names, answers):
        more, less, log = number[answer.more], number[answer.less], math.log(answer.times or 1)
        found[min(more, less), max(more, less)] = log if more < less else -log
    return dict(sorted(found.items()))


class _Table:
    def __init__(self, names: Sequence[str], logs: Mapping[tuple[int, int], float]) -> None:
        self.names, self.pairs = names, tuple(logs)
        self.design, self.logs = design(len(names), self.pairs), np.array(list(logs.values()), dtype=float)

    def shares(self, method: Method) -> dict[str, float]:
        logs = self.design.fit(self.logs) if method == "geometric" else self.design.principal(self.logs)[1]
        weights = np.exp(logs - logs.max())
        return dict(zip(self.names, (weights / weights.sum()).tolist(), strict=True))

    def clashes(self) -> list[Clash]:
        """Those whose leaving out would improve the fit most."""
        checked = np.flatnonzero(self.design.checked)
        residuals = self.design.residuals(self.logs)[checked]
        logs = self.logs[checked]
        implied = logs - residuals / (1 - self.design.leverage[checked])  # by the other answers alone
        strongest = np.abs(self.logs).max(initial=_TOP_OF_SCALE)
        fitting = implied.clip(-strongest, strongest)  # nobody can answer more than the scale allows
        off = logs - fitting
        worst = np.argsort(-np.round(residuals * off, 9), kind="stable")
        found = []
        for k in [k for k in worst if abs(off[k]) >= _NOTICEABLE][:CLASHES]:
            first, second = (self.names[end] for end in self.pairs[checked[k]])
            given = comparison(first, second, math.exp(logs[k]))
            found.append(Clash(given, comparison(first, second, math.exp(fitting[k]), digits=2)))
        return found


def _check(names: Sequence[str], answers: Sequence[Comparison]) -> None:
    if not 1 <= len(names) <= MOST_NAMES:
        raise StudyError(f"From 1 to {MOST_NAMES} things can be weighed, not {len(names):,}.")
    if links := missing_links(names, answers):
        first, second = map(quoted, links[0])
        wanted = listing([f"{quoted(one)} with {quoted(other)}" for one, other in links], "and")
        raise StudyError(f"No chain of answers connects {first} with {second}. Compare {wanted}.")


def weigh(names: Sequence[str], answers: Iterable[Comparison], method: Method = "geometric") -> Weighing:
    """One person's. Answers about other names are ignored, and names that they do not connect refused."""
    return weigh_together(names, {"": list(answers)}, method).members.get("") or _alone(names)


def _alone(names: Sequence[str]) -> Weighing:
    return Weighing({names[0]: 1.0}, None, [])


def weigh_together(
    names: Sequence[str], answers: Mapping[str, Sequence[Comparison]], method: Method = "geometric"
) -> GroupWeighing:
    """By the geometric mean of each judgement. `answers` are by member.

    Where a member's own answers leave names unconnected, the group's weights bridge the gap.
    """
    judged = {member: own for member, given in answers.items() if (own := among(names, given))}
    _check(names, [answer for own in judged.values() for answer in own])
    logs = {member: _logs(names, own) for member, own in judged.items()}
    pairs = sorted({pair for own in logs.values() for pair in own})
    means = {pair: fmean(own[pair] for own in logs.values() if pair in own) for pair in pairs}
    shares = _Table(names, means).shares(method)
    members = {member: _of_member(_Table(names, own), shares, method) for member, own in logs.items()}
    ratios = [each.consistency_ratio for each in members.values() if each.consistency_ratio is not None]
    return GroupWeighing(Weighing(shares, max(ratios, default=None), []), members)


def _of_member(own: _Table, group: Mapping[str, float], method: Method) -> Weighing:
    names, shares = own.names, own.shares(method)
    linked = [Comparison(names[first], names[second], 1) for first, second in own.pairs]
    if len(parts := islands(names, linked)) > 1:
        for part in parts:
            scale = sum(group[name] for name in part) / sum(shares[name] for name in part)
            shares |= {name: shares[name] * scale for name in part}
    return Weighing(shares, own.design.consistency_ratio(own.logs), own.clashes())
