"""The report on a selection, which speaks of what is chosen and what is not."""

from typing import Any

from matrixapp.reports.content import Cell, KeyNumber, Report, Table
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.moves import cheapest_offers
from matrixapp.study.wording.results import money, share


class SelectionReport(Report):
    chart_title = "Value against cost"

    @property
    def headline(self) -> str:
        gain = total([self.value, -self.result.current_value])
        cost = money(self.cost, self.study.currency)
        chosen = f"{shown(self.moved)} of {self.among}"
        return f"Choosing {chosen} adds a value of {shown(gain)}, for a cost of {cost}"

    @property
    def key_numbers(self) -> list[KeyNumber]:
        ideal = self.result.ideal_value
        of_ideal = f"{share(self.value, ideal)} of {shown(ideal)} in all".strip()
        left_out = sum(pot is None for pot in self.plan.values())
        return [
            KeyNumber("Chosen", shown(self.moved), f"of {self.among}"),
            KeyNumber("Value", shown(self.value), of_ideal),
            self.key_cost,
            KeyNumber("Not chosen", shown(left_out), "listed below"),
        ]

    @property
    def moves(self) -> Table:
        rows: list[list[Cell]]
        if len(self.study.areas) > 1:
            header = [self.name_header, "Pot", "Value", self.cost_header]
            rows = [[move.object, move.to or "None", move.gain, move.cost] for move in self.planned_moves]
            kinds = "ttnn"
        else:
            header = [self.name_header, "Value", self.cost_header]
            rows = [[move.object, move.gain, move.cost] for move in self.planned_moves]
            kinds = "tnn"
        return Table("Chosen", header, rows, kinds, "Nothing is chosen.")

    @property
    def areas(self) -> Table:
        """Those left out, each with what it would have cost in its cheapest pot."""
        offers = cheapest_offers(self.options)
        rows: list[list[Cell]] = []
        for name, pot in self.plan.items():
            if pot is None:
                offer = offers.get(name)
                rows.append([name, offer.gain, offer.cost] if offer else [name, "", "ruled out"])
        header = [self.name_header, "Value", self.cost_header]
        return Table("Not chosen", header, rows, "tnn", "Everything is chosen.")

    @property
    def scoring(self) -> list[str]:
        return [
            f"Each {self.study.noun.one} is taken whole or not at all, and its value adds to the others'."
        ]


def report_on(options: Options, *details: Any) -> Report:
    """The kind of report that suits the study. The arguments are those of `Report`."""
    kind = SelectionReport if options.study.kind == "selection" else Report
    return kind(options, *details)
