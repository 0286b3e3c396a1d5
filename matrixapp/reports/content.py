"""What every form of the report says."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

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
from matrixapp.study.schema import Axis, Limit, Remark, Rule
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
)
from solver.result import Proof

Cell = str | Number
LISTED = 12  # ranks, rules or criteria that the assumptions spell out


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
        rows = [[c if isinstance(c, str) else shown(c) for c in row] for row in self.rows[:most]]
        more = (
            f"The first {shown(most)} of {shown(len(self.rows))}. The plan as a spreadsheet lists them all."
        )
        return rows, more if len(self.rows) > most else ""


def _some(words: list[str]) -> str:
    return ", ".join(words[:LISTED]) + (
        f" and {shown(len(words) - LISTED)} more" if len(words) > LISTED else ""
    )


def _axis(axis: Axis) -> str:
    if axis.thresholds is None:
        return f"{axis.name} is one of {listing(axis.labels or [])}."
    words = f"{axis.name} is split at {listing([brief(t) for t in axis.thresholds], 'and')}." * bool(
        axis.thresholds
    )
    for threshold, margin in zip(axis.thresholds, axis.margins or (), strict=False):
        words += f" Within {shown(margin)} of {brief(threshold)}, staying scores a mix of both sides." * bool(
            margin
        )
    weights = _some([f"{shown_weight(each.weight)} × {each.name}" for each in axis.criteria])
    return words + (f" It is a weighted sum: {weights}." if weights else "")


@dataclass
class Report:
    options: Options
    result: Answer
    day: date
    scenario: str = ""
    remarks: list[str] = field(default_factory=list)  # who accepted it and why, or that it is out of date
    curve: Curve | None = None
    account: list[Remark] | None = None  # as it is now, if that may differ from the study's own
    chart_title = "Today against the plan"

    def __post_init__(self) -> None:
        if self.result.plan is None:
            raise StudyError("There is no plan to report on yet.")
        self.study = self.options.study
        self.plan: Places = self.result.plan
        self.value, self.cost = self.result.value or 0, self.result.cost or 0
        self.verdict = verdict(self.result)
        self.doubts = [each.text for each in doubts(self.options, self.cost, self.account)]
        if self.doubts:
            caveat = f"{counted(len(self.doubts), 'point')} to check before deciding: see the assumptions."
            self.remarks = [*self.remarks, caveat]

    @cached_property
    def planned_moves(self) -> list[PlannedMove]:
        return planned_moves(self.options, self.plan)

    @cached_property
    def gauges(self) -> list[Gauge]:
        return gauges(self.study, self.result.limits)

    @property
    def subtitle(self) -> str:
        return " · ".join([*[f"Scenario: {self.scenario}"] * bool(self.scenario), long_date(self.day)])

    @cached_property
    def moved(self) -> int:
        return sum(change.origin != change.to for change in self.planned_moves)

    @property
    def headline(self) -> str:
        today, cost = self.result.current_value, money(self.cost, self.study.currency)
        if not self.moved:
            return f"Everything stays where it is, with a score of {shown(today)}"
        verb = ("raise" if self.value > today else "lower" if self.value < today else "keep") + "s" * (
            self.moved == 1
        )
        score = f"at {shown(today)}" if self.value == today else f"from {shown(today)} to {shown(self.value)}"
        return f"{counted(self.moved, 'move')} {verb} the score {score}, for a cost of {cost}"

    @property
    def key_numbers(self) -> list[tuple[str, str, str]]:
        """The numbers that head the report, as (label, number, detail)."""
        ideal, noun = self.result.ideal_value, self.study.noun

        def of_ideal(value: Number) -> str:
            return f"{share(value, ideal)} of the ideal {shown(ideal)}".strip()

        today, span = self.result.current_value, self.result.cost_range
        return [
            ("Score today", shown(today), of_ideal(today)),
            ("Score with the plan", shown(self.value), of_ideal(self.value)),
            (
                "Cost",
                money(self.cost, self.study.currency),
                f"from {shown(span[0])} to {shown(span[2])}" if span else "in total",
            ),
            (
                "Moves",
                shown(self.moved),
                f"among {counted(len(self.plan), noun.one, noun.many)}",
            ),
        ]

    @property
    def areas(self) -> Table:
        now, then = Counter(self.options.today.values()), Counter(self.plan.values())
        rows: list[list[Cell]] = [[a.name, a.value, now[a.name], then[a.name]] for a in self.study.areas]
        rows += [[place(None), 0, now[None], then[None]]] if now[None] or then[None] else []
        return Table(
            f"{self.study.noun.many.capitalize()} in each area",
            ["Area", "Rank", "Today", "Plan"],
            rows,
            "tnnn",
        )

    @property
    def moves(self) -> Table:
        cost = f"Cost ({self.study.currency})" if self.study.currency else "Cost"
        rows: list[list[Cell]] = [
            [c.object, place(c.origin), place(c.to), c.gain, c.cost] for c in self.planned_moves
        ]
        header = [self.study.noun.one.capitalize(), "From", "To", "Gain", cost]
        return Table("The moves", header, rows, "tttnn", "Everything stays where it is.")

    @cached_property
    def limits(self) -> Table:
        study, units = self.study, {resource.name: resource.unit for resource in self.study.resources}
        rows: list[list[Cell]] = [
            [
                gauge.limit.name,
                limit_sentence(gauge.limit, study.noun, study.currency, units.get(gauge.limit.measure, ""))
                + (f" (nearest to it: {use.for_})" if use.for_ else ""),
                use.used or 0,
                allowance(use) + f" ({gauge.state})" * bool(gauge.state),
            ]
            for gauge in self.gauges
            if (use := gauge.use)
        ]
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
        rows: list[list[Cell]] = [
            [
                each.limit + f" ({use.for_})" * bool(use.for_),
                *(use.range or [0, 0, 0]),
                allowance(use),
                each.words,
            ]
            for each in found.chances
            if (use := uses[each.limit])
        ]
        notes = [
            f"The chance of breaking any limit: {found.overall.words.lower()}. {found.precision}",
            ASSUMPTION,
        ]
        return Table(
            "Risk", header, rows, "tnnntn", "No limit counts an uncertain amount.", notes * bool(rows)
        )

    @property
    def scoring(self) -> list[str]:
        """How positions and moves become a score."""
        study, one = self.study, self.study.noun.one
        ranks = _some([f"{shown(a.value)} for {a.name}" for a in sorted(study.areas, key=lambda a: -a.value)])
        own = any(move.value is not None for move in study.moves)
        scoring = f"Each {one} scores the rank of its area{' times its size' * study.weight_by_size}"
        return [
            f"{scoring}{', unless a move gives it a value of its own' * own}. The ranks are: {ranks}."
            if any(area.value for area in study.areas) or not own
            else f"Each {one} scores the value given for its move.",
            " ".join(_axis(axis) for axis in study.axes().values()).strip(),
            "Only moves with a cost are possible, and each is taken to succeed at that cost."
            + " Some costs are defaults for a pair of areas." * bool(study.default_costs)
            + f" Any {one} may be withdrawn for free, unless it is priced or required." * study.withdrawal,
        ]

    @property
    def assumptions(self) -> list[str]:
        study, level = self.study, confidence_of(self.study)
        entries: list[Limit | Rule] = [*study.limits, *study.rules]
        rules = [f"{sentence_of(study, rule)}." for rule in study.rules if rule.enabled]
        off = _some([entry.name for entry in entries if not entry.enabled])
        required = _some([item.name for item in study.objects if item.required])
        edits = [each for each in study.account if each.kind == "edited"]
        rough = (
            "Some amounts are ranges, and a cost shown alone is the likely one. Limits count them at a "
            f"confidence of {shown(level)} ({caution(level).lower()}). {NOT_A_CHANCE}"
        )
        proof = "" if self.result.proof is Proof.EXACT else grounds(self.result)
        found = [
            *(f"Check: {text}" for text in self.doubts),
            *(f"{each.source or 'Pasted cells'}: {each.text}" for each in edits),
            *self.scoring,
            explanation(study.shares) if study.shares else "",
            rough * is_uncertain(study),
            f"These may not be left out: {required}." * bool(required),
            *rules[:LISTED],
            f"{counted(len(rules) - LISTED, 'more rule')} apply." * (len(rules) > LISTED),
            f"Switched off: {off}." * bool(off),
            proof and f"{proof}.",
            study.description,
        ]
        return [each for each in found if each]
