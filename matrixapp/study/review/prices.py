"""What the study says that one object's move, stay or action costs in a period."""

from collections.abc import Iterable

from msgspec import UNSET

from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Action, Amount, Object, Phase, Study
from matrixapp.study.uncertain import HIGH, LIKELY, LOW, corner, words_of

Amounts = dict[str, Number]
"""By measure."""


def added(parts: Iterable[Amounts]) -> Amounts:
    listed: dict[str, list[Number]] = {}
    for part in parts:
        for measure, amount in part.items():
            listed.setdefault(measure, []).append(amount)
    return {measure: total(amounts) for measure, amounts in listed.items()}


class Prices:
    """For objects where they are today."""

    def __init__(self, study: Study) -> None:
        self.words = words_of(study)
        self.blank = BlankCosts.of(study)
        self.own = {(move.object, move.to): move for move in study.moves}
        self.today = {item.name: area_of(study.matrix, item) for item in study.objects}

    def phases(self, item: Object, to: str | None) -> list[Phase]:
        """One for each period that the move takes. A move without a price costs nothing."""
        own = self.own.get((item.name, to))
        default = self.blank.default(self.today[item.name], to, item.size, self.words) or 0
        if own is None:
            return [Phase(default)]
        return [Phase(default if own.cost is UNSET else own.cost, own.uses or {}), *(own.later or ())]

    def stay(self, item: Object) -> Phase:
        here = self.today[item.name]
        own = self.own.get((item.name, here))
        return Phase() if own and not own.allowed else self.phases(item, here)[0]

    def likely(self, phase: Phase, count: int = 1) -> Amounts:
        amounts = {"cost": phase.cost, **phase.uses}
        return {name: times(count, corner(each, LIKELY, self.words)) for name, each in amounts.items()}

    def of_action(self, action: Action, item: Object | None, count: int) -> Amounts:
        rates: list[tuple[Number, Amount | None]] = [(1, action.cost)]
        if item is not None:
            rates.append((item.size, action.cost_per_size))
            rates += [((item.figures or {})[name], rate) for name, rate in action.cost_per_figure.items()]
        cost = total(times(units, corner(rate or 0, LIKELY, self.words)) for units, rate in rates)
        return self.likely(Phase(cost, action.uses), count)

    def _sum(self, first: Amount, second: Amount) -> Amount:
        if not first or not second:
            return first or second
        low, likely, high = (
            total(corner(each, end, self.words) for each in (first, second)) for end in (LOW, LIKELY, HIGH)
        )
        return [low, likely, high] if low < high else likely

    def joined(self, first: Phase, second: Phase) -> Phase:
        names = first.uses | second.uses
        uses = {name: self._sum(first.uses.get(name, 0), second.uses.get(name, 0)) for name in names}
        return Phase(self._sum(first.cost, second.cost), uses)
