"""What a plan's own amounts say about its risk, with no draws: its room for overruns, and its ranges."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from matrixapp.questions.risk import Chance
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.measures import measure_of
from matrixapp.study.model.sums import Adder
from matrixapp.study.numbers.exact import Number, rounded, shifted, shown, significant, unscaled
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Limit
from matrixapp.study.uncertain import HIGH, LOW
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import amount_of

_NOT_ESTIMATES = ("value", "count", "size", "changes")  # measures that cannot overrun


@dataclass(frozen=True)
class Margin:
    """One sum of an upper limit, at the likely amounts."""

    limit: Limit
    left: Number  # negative, if the plan was made with hopeful amounts
    spending: Number  # before any income
    income: Number  # the largest single one, or 0
    earner: str

    @property
    def room(self) -> Fraction:
        """The share by which all the spending could rise."""
        return max(Fraction(self.left), Fraction(0)) / Fraction(self.spending)

    @property
    def percent(self) -> str:
        """Rounded down."""
        if 0 < 100 * self.room < 1:
            return "Under 1%"
        if 100 * self.room < 10:
            return f"{shown(rounded(shifted(math.floor(1000 * self.room), -1), 1))}%"
        whole = math.floor(100 * self.room)
        return f"{shown(whole)}%" if whole < 10_000 else f"Over {shown(9_999)}%"


class Exposure:
    """How one plan stands to the limits on its costs and resources."""

    def __init__(self, plan: PlayedPlan) -> None:
        self.options, self.study = plan.options, plan.study
        self._choice, self._adder = plan.choice, Adder(plan.options)
        limits = [each for each in self.study.limits if each.enabled and each.measure not in _NOT_ESTIMATES]
        margins = [margin for limit in limits for margin in self._margins(limit)]
        spent = (each for each in margins if each.spending)
        self.tightest = min(spent, key=lambda each: (each.room, each.left), default=None)
        reliant = (each for each in margins if each.income > each.left >= 0)
        self.reliant = max(reliant, key=lambda each: each.income, default=None)  # one lost income breaks it
        self.ranged = {limit.name for limit in limits if self._counts_a_range(limit)}

    def _margins(self, limit: Limit) -> Iterator[Margin]:
        if limit.max is None:
            return
        sums = self._adder.of_choice(limit, self._choice, self.options.measure(measure_of(limit)))
        amounts, owners = sums.rows.amounts.tolist(), self.options.owner[sums.rows.options].tolist()
        for start, end in pairwise(sums.rows.starts.tolist()):
            if own := amounts[start:end]:
                yield Margin(
                    limit,
                    left=total([limit.max, unscaled(-sum(own), sums.places)]),
                    spending=unscaled(sum(amount for amount in own if amount > 0), sums.places),
                    income=unscaled(max(-min(own), 0), sums.places),
                    earner=self.options.chooser_names[owners[start + own.index(min(own))]],
                )

    def _counts_a_range(self, limit: Limit) -> bool:
        if (spread := self.options.spread(measure_of(limit))) is None:
            return False
        ends, places = spread
        low, high = (self._adder.of_choice(limit, self._choice, (ends[k], places)).rows for k in (LOW, HIGH))
        return sum(low.amounts.tolist()) < sum(high.amounts.tolist())

    def is_told_by(self, overall: Chance) -> bool:
        """Not by "no chance", if the limit with the least room counts no range."""
        if self.tightest is None:
            return bool(self.ranged)
        return bool(self.ranged) and (overall.share > 0 or self.tightest.limit.name in self.ranged)

    def chance_words(self, chance: Chance) -> str:
        """A limit that counts no range is not thereby safe."""
        return chance.words if chance.share or chance.limit in self.ranged else "No range"

    def _amount(self, limit: Limit, amount: Number) -> str:
        return amount_of(self.study, limit, significant(amount, 4, keep_whole=True))

    def spare_words(self, margin: Margin, name: str) -> str:
        """`name` is the limit's, as it opens a sentence."""
        if margin.left < 0:
            return f"{name} is exceeded at the likely amounts."
        if not margin.left:
            return f"{name} is used in full."
        spare = f"{name} has {self._amount(margin.limit, margin.left)} to spare"
        gross = f", on {self._amount(margin.limit, margin.spending)} before income"
        return f"{spare}{gross if margin.income else ''}."

    def income_words(self, margin: Margin, name: str) -> str:
        """`name` is the limit's, within a sentence."""
        income = self._amount(margin.limit, margin.income)
        return f"Without the {income} that {isolated(margin.earner)} brings in, the plan breaks {name}."

    @property
    def why_no_chance(self) -> str:
        """For a plan with nothing `ranged`."""
        measures = {"cost", *self.study.resource_names()}
        if any(self._counts_a_range(Limit("", measure)) for measure in measures):
            return "No limit counts any of the plan's ranges, so no chance of an overrun is known."
        return "The plan's own amounts have no range, so no chance of an overrun is known."
