"""What a plan's own amounts say about its risk, with no draws: its room for overruns, and its ranges."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from matrixapp.questions.risk import Chance
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.measures import measure_of
from matrixapp.study.model.sums import Adder
from matrixapp.study.numbers.exact import Number, rounded, shifted, shown, significant, unscaled
from matrixapp.study.periods.spans import Span, enabled_spans, spans_of
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Limit
from matrixapp.study.uncertain import HIGH, LOW
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import amount_of

_NOT_ESTIMATES = ("value", "count", "size", "changes")  # measures that cannot overrun


@dataclass(frozen=True)
class Margin:
    """One sum of an upper limit, at the likely amounts."""

    limit: Span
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
        limits = [each for each in enabled_spans(self.study) if each.measure not in _NOT_ESTIMATES]
        margins = [margin for limit in limits for margin in self._margins(limit)]
        spent = (each for each in margins if each.spending)
        self.tightest = min(spent, key=lambda each: (each.room, each.left), default=None)
        reliant = (each for each in margins if each.income > each.left >= 0)
        self.reliant = max(reliant, key=lambda each: each.income, default=None)  # one lost income breaks it
        self.ranged = {limit.name for limit in limits if self._counts_a_range(limit)}

    def _margins(self, limit: Span) -> Iterator[Margin]:
        if limit.max is None:
            return
        amounts, places = self.options.measure(measure_of(limit))
        # Apart, since with periods one option may both spend and earn.
        spent, earned = (
            self._adder.of_choice(limit, self._choice, (part(amounts, 0), places)).rows
            for part in (np.maximum, np.minimum)
        )
        for row in range(len(spent)):
            outgoings, (earners, incomes) = spent.entries(row)[1].tolist(), earned.entries(row)
            if outgoings or len(incomes):
                largest = earners[incomes.argmin()] if len(incomes) else None
                yield Margin(
                    limit,
                    left=total([limit.max, unscaled(-sum(outgoings) - sum(incomes.tolist()), places)]),
                    spending=unscaled(sum(outgoings), places),
                    income=unscaled(-min(incomes.tolist(), default=0), places),
                    earner="" if largest is None else self.options.chooser_names[self.options.owner[largest]],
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
        whole = (span for measure in measures for span in spans_of(self.study, Limit("", measure, max=0)))
        if any(map(self._counts_a_range, whole)):
            return "No limit counts any of the plan's ranges, so no chance of an overrun is known."
        return "The plan's own amounts have no range, so no chance of an overrun is known."
