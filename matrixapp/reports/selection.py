"""The report on a selection, which speaks of what is chosen and what is not."""

from typing import Any

from matrixapp.reports.content import Cell, Report, Table
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.moves import cheapest_offers
from matrixapp.study.wording.results import counted, money, share


class SelectionReport(Report):
    chart_title = "Value against cost"

    @property
    def _among(self) -> str:
        return counted(len(self.plan), self.study.noun.one, self.study.noun.many)

    @property
    def headline(self) -> str:
        gain, cost = total([self.value, -self.result.current_value]), money(self.cost, self.study.currency)
        chosen = f"{shown(self.moved)} of {self._among}"
        return f"Choosing {chosen} adds a value of {shown(gain)}, for a cost of {cost}"

    @property
    def key_numbers(self) -> list[tuple[str, str, str]]:
        ideal, left = self.result.ideal_value, sum(pot is None for pot in self.plan.values())
        return [
            ("Chosen", shown(self.moved), f"of {self._among}"),
            ("Value", shown(self.value), f"{share(self.value, ideal)} of {shown(ideal)} in all".strip()),
            super().key_numbers[2],
            ("Not chosen", shown(left), "listed below"),
        ]

    @property
    def moves(self) -> Table:
        noun, _, _, _, cost = super().moves.header
        pots = len(self.study.areas) > 1
        rows: list[list[Cell]] = [
            [c.object, *[c.to or "None"] * pots, c.gain, c.cost] for c in self.planned_moves
        ]
        return Table(
            "Chosen",
            [noun, *["Pot"] * pots, "Value", cost],
            rows,
            "t" * (1 + pots) + "nn",
            "Nothing is chosen.",
        )

    @property
    def areas(self) -> Table:
        """Those left out, each with what it would have cost in its cheapest pot."""
        offers = cheapest_offers(self.options)
        rows: list[list[Cell]] = [
            [name, offer.gain, offer.cost] if (offer := offers.get(name)) else [name, "", "ruled out"]
            for name, pot in self.plan.items()
            if pot is None
        ]
        noun, *_, cost = super().moves.header
        return Table("Not chosen", [noun, "Value", cost], rows, "tnn", "Everything is chosen.")

    @property
    def scoring(self) -> list[str]:
        return [
            f"Each {self.study.noun.one} is taken whole or not at all, and its value adds to the others'."
        ]


def report_on(options: Options, *details: Any) -> Report:
    """The kind of report that suits the study. The arguments are those of `Report`."""
    return (SelectionReport if options.study.kind == "selection" else Report)(options, *details)
