"""A table as a list to choose from."""

from itertools import product
from math import isclose

from matrixapp.sheets.cells import text_of
from matrixapp.sheets.guessing.casting import (
    Candidate,
    Casting,
    holds_figures,
    holds_texts,
    in_order,
    names_in,
)
from matrixapp.sheets.guessing.clues import CLOSE, WEAK, strength
from matrixapp.sheets.guessing.links import take_groups, take_rules
from matrixapp.sheets.guessing.naming import take_name
from matrixapp.sheets.guessing.timing import take_timing
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.table.roles import COST_IN_YEAR, RESOURCE
from matrixapp.sheets.table.table import Column
from matrixapp.sheets.values.marks import says_nothing
from matrixapp.sheets.values.numbers import is_number
from matrixapp.study.errors import quoted
from matrixapp.study.schema import MEASURES
from matrixapp.study.uncertain import words_of

_OF_A_TOTAL = 4.75  # the strength of "Total cost"
_ENDS = ("low", "high")
_NO_AMOUNTS = ("other", "id", "counter", "rate", "remark", "must", "never", "needs", "excludes", "exclusive")

_TELLING = {*_NO_AMOUNTS, *_ENDS, "cost", "outlay", "budget", "price", "effort", "resource", "size", "total"}
_TELLING |= {"value", "npv", "benefit", "return", "sales", "merit", "share", "growth", "likely"}


def _holds_ticks(column: Column) -> bool:
    return column.cells.are_ticks or not column.cells.filled


def _ascend(*columns: Column) -> bool:
    """Whether each column's figures are at most the next one's, in every row."""
    rows = zip(*(column.cells.numbers for column in columns), strict=False)
    are_as_long = len({len(column.cells.numbers) for column in columns}) == 1
    return are_as_long and all(list(row) == sorted(row) for row in rows)


def _is_sum(column: Column, parts: list[Column]) -> bool:
    rows = zip(*(each.cells.numbers for each in (column, *parts)), strict=False)
    adds_up = [isclose(whole, sum(rest)) for whole, *rest in rows]
    return len(parts) > 1 and bool(adds_up) and all(adds_up)


def _best_pair(costs: list[Candidate], values: list[Candidate]) -> tuple[Candidate | None, Candidate | None]:
    """The strongest cost and value in different columns. Either may be missing."""
    pairs = [
        (cost, value)
        for cost, value in product([*costs[:4], None], [*values[:4], None])
        if not (cost and value and cost.column is value.column)
    ]
    return max(pairs, key=lambda pair: sum(each.strength + 2 for each in pair if each))


class ListCasting(Casting):
    def cast(self) -> None:
        named = self.take_named(names_in(self.study))
        take_timing(self)
        self._range()
        self._cost_and_value()
        self.take("variant_of", holds_texts)
        self._variant()
        take_name(self)
        take_rules(self)
        self.take("required", _holds_ticks, least=1)
        self.take("never", _holds_ticks)
        take_groups(self)
        self._priority()
        self._resources()
        self.fit += named
        self.is_complete |= bool(self.study.objects) and len(self.roles) > 1

    def _holds_amounts(self, column: Column) -> bool:
        known = {word.casefold() for word in words_of(self.study)}
        return (
            column.cells.are_amounts
            or column.cells.share(lambda cell: text_of(cell).casefold() in known) >= 0.5
        )

    def _range(self) -> None:
        """A low and a high cost. They need not say that they are costs if a cost lies between them."""
        costs = [each.column for each in self.ranked("cost", holds_figures, least=WEAK)]
        likely = self.column("cost") or next((c for c in costs if not c.heading.meaning.has(*_ENDS)), None)

        def end(which: str) -> Column | None:
            for column in self.free:
                said = column.heading.meaning
                if said.has(which) and holds_figures(column) and (column in costs or said.is_just(which)):
                    return column
            return None

        low, high = end("low"), end("high")
        if any(self.has(role) for role in ("cost-low", "cost-high", "cost-part")) or low is high:
            return
        if likely is None and low and high:
            likely = self._between(low, high)
        present = [column for column in (low, likely, high) if column]
        says_cost = any(strength("cost", column.heading.meaning) >= WEAK for column in present)
        if len(present) > 1 and says_cost and _ascend(*present):
            for column, role in ((low, "cost-low"), (likely, "cost"), (high, "cost-high")):
                if column:
                    self.give(column, role)

    def _between(self, low: Column, high: Column) -> Column | None:
        middle = (c for c in self.free if c.heading.meaning.is_just("likely") and _ascend(low, c, high))
        return next(middle, None)

    def _candidates(self, role: str) -> list[Candidate]:
        """Percentages or many blanks make a column less likely than its header says, and a currency more.

        So does being the sum of the other costs.
        """
        found = self.ranked(role, lambda column: self._holds_amounts(column) and not column.is_id)
        found += [Candidate(WEAK - 0.1, column) for column in self._nondescript() if column.is_money]
        costs = []
        if role == "cost":
            found += [Candidate(WEAK - 0.1, column) for column in self._scored_money()]
            costs = [each for each in found if each.strength >= WEAK]
        parts = [each.column for each in costs]
        are_equals = len(costs) > 1 and costs[0].strength == costs[1].strength
        totals = (c for c in self.free if holds_figures(c) and c.heading.meaning.is_just("total"))
        found += [
            Candidate(WEAK, column) for column in totals if column not in parts and _is_sum(column, parts)
        ]

        def adjusted(header: float, column: Column) -> float:
            if _is_sum(column, [part for part in parts if part is not column]):
                return max(header, costs[0].strength + 2 * CLOSE if are_equals else _OF_A_TOTAL)
            return max(header - 1.25 * column.cells.are_percentages - 2 * (column.cells.fullness < 0.5), 0.25)

        return in_order(Candidate(adjusted(*each), each.column) for each in found)

    def _scored_money(self) -> list[Column]:
        """In a list of bids with their scores, a project's "value" is what it costs."""
        values = [each.column for each in self.ranked("value", holds_figures)]
        is_scored = any(c.heading.meaning.has("merit") and not c.is_money for c in values)
        money = [c for c in values if c.is_money and c.heading.meaning.has("value")]
        return money if is_scored and not self.study.objects else []

    def _nondescript(self) -> list[Column]:
        """The columns of figures whose header says nothing that is known here."""
        figures = (
            c for c in self.free if holds_figures(c) and not _holds_ticks(c) and c.cells.fullness > 0.5
        )
        return [column for column in figures if not column.heading.meaning.concepts & _TELLING]

    def _has_cost(self) -> bool:
        has_ends = self.has("cost-low") and self.has("cost-high")
        return has_ends or any(map(self.has, ("cost", "cost-part", COST_IN_YEAR)))

    def _cost_and_value(self) -> None:
        """The best pair: Price is the cost beside Profit, and the value beside Weight."""
        given = {"cost": self._has_cost(), "value": self.has("value")}
        options = {role: [] if is_given else self._candidates(role) for role, is_given in given.items()}
        if self.study.objects:  # an update may bring only one of them, so a mere hint is not enough
            for role in given:
                options[role] = [each for each in options[role] if each.strength >= 1.5]
        pair = _best_pair(options["cost"], options["value"])
        taken = {role: each for role, each in zip(given, pair, strict=True) if each}
        for role, each in taken.items():
            self.give(each.column, role)
        self.is_complete = all(given[role] or role in taken for role in given)
        self.fit = 1 + 5 * sum(given.values()) + sum(each.strength for each in taken.values())
        if not self.is_complete:
            self.fit *= 0.5
        has_one = any(given.values()) or any(each.strength >= 1.5 for each in taken.values())
        for role in given:
            if not given[role] and role not in taken:
                self._last_resort(role, has_other=has_one)
        for role, each in taken.items():
            self._check(role, each, options[role])

    def _check(self, role: str, taken: Candidate, options: list[Candidate]) -> None:
        title = self.title(taken.column)
        wordy = self.ranked(role, lambda column: column.cells.are_texts, least=taken.strength + CLOSE)
        if wordy and wordy[0].strength >= 4.5:
            text = f"{self.title(wordy[0].column)} holds no amounts. Which column holds the {role}?"
            self.findings.ask(self.choice(role, text, [taken.column, wordy[0].column]))
        self.weigh_rivals(role, taken, options)
        if role == "cost" and (question := self.findings.questions.get("role cost")) and not wordy:
            question.roles["sum"] = dict.fromkeys(map(int, question.answers), "cost-part")
            question.answers["sum"] = "their sum"
        elif taken.strength < WEAK and not taken.column.is_money and (others := self._nondescript()):
            text = f"No header names a {role}. Which column holds it?"
            self.findings.ask(self.choice(role, text, [taken.column, *others]))
        elif taken.strength < WEAK:
            self.findings.doubt(f"No header names a {role}, so {title} is taken for it.")

    def _last_resort(self, role: str, *, has_other: bool) -> None:
        """A fitting header over bad cells, so that they are reported; or the only figures that are left."""
        if self.take(role, lambda column: not self.study.objects or column.cells.filled, least=3):
            self.is_complete = self._has_cost() and self.has("value")
        elif has_other and len(left := self._nondescript()) == 1 and not self.study.objects:
            self.give(left[0], role)
            self.findings.doubt(f"No header names a {role}, so {self.title(left[0])} is taken for it.")
            self.is_complete = True
            self.fit += 1

    def _variant(self) -> None:
        """A column called Option names the rows, unless another does."""
        found = self.ranked("variant", holds_texts, least=3.5)
        others = [c for c in self.free if found and c is not found[0].column and holds_texts(c)]
        named = self.has("name") or any(
            c.heading.meaning.has("name", "thing") or c.cells.uniqueness < 1 for c in others
        )
        if found and named and self.is_open("variant"):
            self.give(found[0].column, "variant")

    def _priority(self) -> None:
        """A column that calls some rows "Must" or "Mandatory", whatever its header."""
        if not self.is_open("priority") or self.has("required"):
            return
        for column in self.free:
            musts = [c for c in column.cells.filled if isinstance(c, str) and meaning(c).is_just("must")]
            if musts and not column.heading.meaning.has("remark", "needs"):
                self.give(column, "priority")
                self.findings.doubt(
                    f"Rows that {self.title(column)} calls {quoted(text_of(musts[0]))} are always chosen."
                )
                return

    def _resources(self) -> None:
        """Further amounts. They change no plan until they are limited, so a bad cell leaves them out."""
        if not self.is_complete:
            return
        rows = self.table.sheet.rows[self.table.body.start : self.table.body.stop]
        for column in self.free:
            said, number = column.heading.meaning, column.number
            is_resource = said.has("resource", "effort") and not said.has(
                *_NO_AMOUNTS, "value", "benefit", "merit"
            )
            if is_resource and holds_figures(column) and column.heading.title not in MEASURES:
                cells = {row[number] for row in rows if number < len(row)} - {column.heading.own}
                if all(is_number(cell) or says_nothing(cell) for cell in cells):
                    self.give(column, RESOURCE)
