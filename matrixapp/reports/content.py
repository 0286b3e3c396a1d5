"""What every form of the report says."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from matrixapp.questions.frontier import Curve
from matrixapp.questions.risk import ASSUMPTION, NOT_A_CHANCE, risks
from matrixapp.study.answer import Answer
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.obstacles import check_each_limit
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number, brief, shown
from matrixapp.study.numbers.thirds import shown_weight
from matrixapp.study.plan.doubts import doubts
from matrixapp.study.plan.gauges import Gauge, gauges
from matrixapp.study.plan.moves import Places, PlannedMove, choice_of, planned_moves
from matrixapp.study.schema import Axis, Limit, Remark, Rule, Study
from matrixapp.study.selection.shares import explanation
from matrixapp.study.uncertain import caution, confidence_of, is_uncertain
from matrixapp.study.wording.limits import limit_sentence, listing, sentence_of
from matrixapp.study.wording.results import (
    allowance,
    counted,
    grounds,
    long_date,
    money,
    place,
    share,
    verdict,
    with_aside,
)
from solver.result import Proof

Cell = str | Number
LISTED = 12  # ranks, rules or criteria that the assumptions spell out


class KeyNumber(NamedTuple):
    label: str
    number: str
    detail: str


def _as_text(row: list[Cell]) -> list[str]:
    return [cell if isinstance(cell, str) else shown(cell) for cell in row]


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[Cell]]
    kinds: str  # for each column: t for text, p for prose, n for numbers
    empty: str = ""  # said instead of a table with no rows
    notes: list[str] = field(default_factory=list)  # said below it

    def cut(self, most: int) -> tuple[list[list[str]], str]:
        """The first rows as text, and a note if there are more."""
        rows = [_as_text(row) for row in self.rows[:most]]
        if len(self.rows) <= most:
            return rows, ""
        count = f"The first {shown(most)} of {shown(len(self.rows))}."
        return rows, f"{count} The plan as a spreadsheet lists them all."


def _some(words: list[str]) -> str:
    listed = ", ".join(words[:LISTED])
    return f"{listed} and {shown(len(words) - LISTED)} more" if len(words) > LISTED else listed


def _axis(axis: Axis) -> str:
    if axis.thresholds is None:
        return f"{axis.name} is one of {listing(axis.labels or [])}."
    words = ""
    if axis.thresholds:
        words += f"{axis.name} is split at {listing([brief(each) for each in axis.thresholds], 'and')}."
    for threshold, margin in zip(axis.thresholds, axis.margins or (), strict=False):
        if margin:
            words += f" Within {shown(margin)} of {brief(threshold)}, staying scores a mix of both sides."
    if axis.criteria:
        weights = _some([f"{shown_weight(each.weight)} × {each.name}" for each in axis.criteria])
        words += f" It is a weighted sum: {weights}."
    return words


def _what_scores(study: Study) -> str:
    has_own_values = any(move.value is not None for move in study.moves)
    if has_own_values and not any(area.value for area in study.areas):
        return f"Each {study.noun.one} scores the value given for its move."
    words = f"Each {study.noun.one} scores the rank of its area"
    if study.weight_by_size:
        words += " times its size"
    if has_own_values:
        words += ", unless a move gives it a value of its own"
    best_first = sorted(study.areas, key=lambda area: -area.value)
    ranks = _some([f"{shown(area.value)} for {area.name}" for area in best_first])
    return f"{words}. The ranks are: {ranks}."


def _possible_moves(study: Study) -> str:
    words = "Only moves with a cost are possible, and each is taken to succeed at that cost."
    if study.default_costs:
        words += " Some costs are defaults for a pair of areas."
    if study.withdrawal:
        words += f" Any {study.noun.one} may be withdrawn for free, unless it is priced or required."
    return words


def _rough_amounts(study: Study) -> str:
    level = confidence_of(study)
    return (
        "Some amounts are ranges, and a cost shown alone is the likely one. Limits count them at a "
        f"confidence of {shown(level)} ({caution(level).lower()}). {NOT_A_CHANCE}"
    )


def _conditions(study: Study) -> list[str]:
    """What is required, the rules that apply, and the limits and rules that do not."""
    found = []
    if required := _some([item.name for item in study.objects if item.required]):
        found.append(f"These may not be left out: {required}.")
    rules = [rule for rule in study.rules if rule.enabled]
    found += [f"{sentence_of(study, rule)}." for rule in rules[:LISTED]]
    if len(rules) > LISTED:
        found.append(f"{counted(len(rules) - LISTED, 'more rule')} apply.")
    entries: list[Limit | Rule] = [*study.limits, *study.rules]
    if off := _some([entry.name for entry in entries if not entry.enabled]):
        found.append(f"Switched off: {off}.")
    return found


@dataclass
class Report:
    options: Options
    result: Answer
    day: date
    scenario: str = ""
    standing: list[str] = field(default_factory=list)  # who accepted it and why, or that it is out of date
    curve: Curve | None = None
    account: list[Remark] | None = None  # as it is now, if that may differ from the study's own
    template: bytes | None = None  # the organisation's PowerPoint file, for the slides
    chart_title = "Today against the plan"

    def __post_init__(self) -> None:
        if self.result.plan is None:
            raise StudyError("There is no plan to report on yet.")
        self.study = self.options.study
        self.plan: Places = self.result.plan
        self.value = self.result.value or 0
        self.cost = self.result.cost or 0
        self.verdict = verdict(self.result)
        self.doubts = [each.text for each in doubts(self.options, self.cost, self.account)]
        if self.doubts:
            caveat = f"{counted(len(self.doubts), 'point')} to check before deciding: see the assumptions."
            self.standing = [*self.standing, caveat]

    @cached_property
    def planned_moves(self) -> list[PlannedMove]:
        return planned_moves(self.options, self.plan)

    @cached_property
    def gauges(self) -> list[Gauge]:
        return gauges(self.study, self.result.limits)

    @property
    def subtitle(self) -> str:
        day = long_date(self.day)
        return f"Scenario: {self.scenario} · {day}" if self.scenario else day

    @cached_property
    def moved(self) -> int:
        return sum(move.origin != move.to for move in self.planned_moves)

    @property
    def headline(self) -> str:
        today = self.result.current_value
        if not self.moved:
            return f"Everything stays where it is, with a score of {shown(today)}"
        if self.value == today:
            verb = "keep"
            score = f"at {shown(today)}"
        else:
            verb = "raise" if self.value > today else "lower"
            score = f"from {shown(today)} to {shown(self.value)}"
        if self.moved == 1:
            verb += "s"
        cost = money(self.cost, self.study.currency)
        return f"{counted(self.moved, 'move')} {verb} the score {score}, for a cost of {cost}"

    @property
    def among(self) -> str:
        """Such as "12 faculties"."""
        return counted(len(self.plan), self.study.noun.one, self.study.noun.many)

    @property
    def name_header(self) -> str:
        return self.study.noun.one.capitalize()

    @property
    def cost_header(self) -> str:
        return with_aside("Cost", self.study.currency)

    @property
    def key_cost(self) -> KeyNumber:
        span = self.result.cost_range
        detail = f"from {shown(span[0])} to {shown(span[2])}" if span else "in total"
        return KeyNumber("Cost", money(self.cost, self.study.currency), detail)

    @property
    def key_numbers(self) -> list[KeyNumber]:
        """The numbers that head the report."""
        today, ideal = self.result.current_value, self.result.ideal_value

        def of_ideal(value: Number) -> str:
            return f"{share(value, ideal)} of the ideal {shown(ideal)}".strip()

        return [
            KeyNumber("Score today", shown(today), of_ideal(today)),
            KeyNumber("Score with the plan", shown(self.value), of_ideal(self.value)),
            self.key_cost,
            KeyNumber("Moves", shown(self.moved), f"among {self.among}"),
        ]

    @property
    def areas(self) -> Table:
        now, then = Counter(self.options.today.values()), Counter(self.plan.values())
        rows: list[list[Cell]] = [
            [area.name, area.value, now[area.name], then[area.name]] for area in self.study.areas
        ]
        if now[None] or then[None]:
            rows.append([place(None), 0, now[None], then[None]])
        title = f"{self.study.noun.many.capitalize()} in each area"
        return Table(title, ["Area", "Rank", "Today", "Plan"], rows, "tnnn")

    @property
    def moves(self) -> Table:
        rows: list[list[Cell]] = [
            [move.object, place(move.origin), place(move.to), move.gain, move.cost]
            for move in self.planned_moves
        ]
        header = [self.name_header, "From", "To", "Gain", self.cost_header]
        return Table("The moves", header, rows, "tttnn", "Everything stays where it is.")

    @cached_property
    def limits(self) -> Table:
        study = self.study
        units = {resource.name: resource.unit for resource in study.resources}
        rows: list[list[Cell]] = []
        for gauge in self.gauges:
            limit, use = gauge.limit, gauge.use
            if not use:
                continue
            sentence = limit_sentence(limit, study.noun, study.currency, units.get(limit.measure, ""))
            if use.for_:
                sentence += f" (nearest to it: {use.for_})"
            rows.append([limit.name, sentence, use.used or 0, with_aside(allowance(use), gauge.state)])
        header = ["Limit", "What it says", "Used", "Allowed"]
        return Table("The use of limits", header, rows, "tpnt", "Nothing limits this plan.")

    @cached_property
    def risk(self) -> Table | None:
        """Only a study with rough amounts has one."""
        if not is_uncertain(self.study):
            return None
        header = ["Limit", "Low", "Likely", "High", "Allowed", "Chance of breaking it"]
        try:
            check_each_limit(self.options)
        except TooLargeError as error:
            return Table("Risk", header, [], "tnnntn", str(error))
        *_, found = risks(Compiled(self.study, self.options), choice_of(self.options, self.plan))
        uses = {gauge.limit.name: gauge.use for gauge in self.gauges}
        rows: list[list[Cell]] = []
        for chance in found.chances:
            if use := uses[chance.limit]:
                ends = use.range or [0, 0, 0]
                rows.append([with_aside(chance.limit, use.for_), *ends, allowance(use), chance.words])
        overall = f"The chance of breaking any limit: {found.overall.words.lower()}. {found.precision}"
        notes = [overall, ASSUMPTION] if rows else []
        return Table("Risk", header, rows, "tnnntn", "No limit counts an uncertain amount.", notes)

    @property
    def scoring(self) -> list[str]:
        """How positions and moves become a score."""
        axes = " ".join(_axis(axis) for axis in self.study.axes().values()).strip()
        return [_what_scores(self.study), axes, _possible_moves(self.study)]

    @property
    def assumptions(self) -> list[str]:
        study = self.study
        found = [f"Check: {text}" for text in self.doubts]
        for remark in study.account:
            if remark.kind == "edited":
                found.append(f"{remark.source or 'Pasted cells'}: {remark.text}")
        found += self.scoring
        if study.shares:
            found.append(explanation(study.shares))
        if is_uncertain(study):
            found.append(_rough_amounts(study))
        found += _conditions(study)
        if self.result.proof is not Proof.EXACT and (proof := grounds(self.result)):
            found.append(f"{proof}.")
        found.append(study.description)
        return [each for each in found if each]
