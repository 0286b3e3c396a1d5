"""The risks: the chance of breaking a limit if amounts are rough, and what any plan leans on."""

import math
from fractions import Fraction
from typing import NamedTuple

from matrixapp.questions.risk import ASSUMPTION, Chance, Risk, risks
from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, KeyNumber, Table
from matrixapp.reports.story.wording import (
    capital,
    cash,
    first_that_fits,
    less,
    limit_name,
    named,
    score_word,
)
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.obstacles import check_each_limit
from matrixapp.study.numbers.exact import significant
from matrixapp.study.numbers.money import short
from matrixapp.study.plan.gauges import Gauge
from matrixapp.study.plan.moves import choice_of
from matrixapp.study.uncertain import is_uncertain
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import amount_of
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import allowance, grounds, share, with_aside

TOPIC = "The risks"
CHANCES = "Risk"  # the title of the table that a study with rough amounts has
_NOT_ESTIMATES = ("value", "count", "size", "changes")  # measures that cannot overrun


class Weakness(NamedTuple):
    name: str
    words: str
    titles: tuple[str, ...] = ()  # if it can head the chapter
    number: KeyNumber | None = None


def _spare(gauge: Gauge) -> Fraction:
    """The share by which all its amounts could rise."""
    return Fraction(gauge.bound) / Fraction(gauge.used or 1) - 1


def _overrun_title(spare: Fraction, what: str) -> str:
    if percent := math.floor(100 * spare):
        return f"The plan can absorb an overrun of {percent}% before it breaks {what}"
    return f"{'An overrun of 1%' if spare else 'Any overrun'} would break {what}"


def _overrun(report: Report) -> Weakness | None:
    """Of the limit on an estimate that has the least to spare."""
    capped = [each for each in report.gauges if each.limit.max is not None and (each.used or 0) > 0]
    gauge = min((e for e in capped if e.limit.measure not in _NOT_ESTIMATES), key=_spare, default=None)
    if gauge is None:
        return None
    name, spare = limit_name(report, gauge.limit), _spare(gauge)
    left = amount_of(
        report.study, gauge.limit, significant(less(gauge.bound, gauge.used or 0), 4, keep_whole=True)
    )
    words = f"{capital(name)} has {left} to spare." if spare else f"{capital(name)} is used in full."
    titles = (_overrun_title(spare, name), _overrun_title(spare, "a limit")) if spare < 1 else ()
    margin = "Under 1%" if 0 < 100 * spare < 1 else f"{short(math.floor(100 * spare))}%"
    return Weakness(
        "Overruns", words, titles, KeyNumber("Room for overruns", margin, "before a limit breaks")
    )


def _reliance(report: Report) -> Weakness | None:
    first, word = report.planned_moves[0], score_word(report)
    if not 0 < first.gain <= report.gain:
        return None
    part = share(first.gain, report.gain)
    loss = f"the plan loses {part} of its gain"
    words = f"If {isolated(first.object)} falls through, the {word} is {short(first.gain)} lower."
    titles = (f"If {named(report, first.object)} falls through, {loss}", f"If one step falls through, {loss}")
    return Weakness("Reliance", words, titles, KeyNumber("Largest step", part, "of the plan's gain"))


def _concentration(report: Report) -> Weakness | None:
    dearest = max(report.planned_moves, key=lambda move: move.cost)
    if len(report.planned_moves) < 2 or not 0 < dearest.cost <= report.cost:
        return None
    part = share(dearest.cost, report.cost)
    words = f"{isolated(dearest.object)} takes {part} of the cost, so check that estimate first."
    return Weakness("Largest cost", words, number=KeyNumber("Largest cost", part, "of the plan's cost"))


def _borderline(report: Report) -> Weakness | None:
    names = [isolated(report.study.objects[k].name) for k in report.options.borderline]
    words = f"A small change in the figures would change the area of {listing(names, 'and')}."
    return Weakness("Borderline", words) if names else None


def _estimates(report: Report) -> Weakness | None:
    if is_uncertain(report.study):
        return None
    return Weakness(
        "Estimates", "Every cost is one figure with no range, so no chance of an overrun is known."
    )


def _proof(report: Report) -> Weakness:
    if report.is_proven:
        return Weakness("Proof", f"{grounds(report.result)}. It holds only for the figures given.")
    return Weakness("Proof", f"{report.verdict}. A better plan may exist.")


def _simulated(report: Report) -> Risk:
    check_each_limit(report.options)
    *_, found = risks(Compiled(report.study, report.options), choice_of(report.options, report.plan))
    return found


def _chances(report: Report, found: Risk) -> Table:
    uses = {gauge.limit.name: gauge.use for gauge in report.gauges}
    rows: list[list[Cell]] = []
    for chance in sorted(found.chances, key=lambda chance: -chance.share):
        if use := uses.get(chance.limit):
            ends = use.range or [0, 0, 0]
            rows.append([with_aside(isolated(chance.limit), use.for_), *ends, allowance(use), chance.words])
    return Table(
        CHANCES, ["Limit", "Low", "Likely", "High", "Allowed", "Chance of breaking it"], rows, "tnnnnn"
    )


def _chance_titles(report: Report, found: Risk) -> tuple[str, ...]:
    def title(overall: Chance, what: str) -> str:
        if not overall.certain:
            return f"The chance of breaking {what} is {overall.words.lower()}"
        if overall.share:
            return f"The plan is certain to break {what}, whatever the amounts turn out to be"
        return "The plan keeps every limit, wherever the amounts fall within their ranges"

    at_risk = [each.limit for each in found.chances if each.share or not each.certain]
    names = [limit_name(report, each) for each in report.study.limits if [each.name] == at_risk]
    return tuple(title(found.overall, what) for what in [*names, "a limit"])


def chapter(report: Report) -> Chapter | None:
    checks = (_overrun, _reliance, _concentration) if report.planned_moves else ()
    found = [each for check in (*checks, _borderline, _estimates, _proof) if (each := check(report))]
    titles = next((each.titles for each in found if each.titles), ())
    numbers = [each.number for each in found if each.number]
    rows: list[list[Cell]] = [[each.name, each.words] for each in found]
    tables, notes = [Table("What the plan leans on", ["", ""], rows, "tp")], []
    if is_uncertain(report.study):
        try:
            risk = _simulated(report)
        except TooLargeError as error:
            notes.append(str(error))
        else:
            if (chances := _chances(report, risk)).rows:
                titles = _chance_titles(report, risk)
                numbers.insert(0, KeyNumber("Chance", risk.overall.words, "of breaking any limit"))
                tables.insert(0, chances)
                notes += [risk.precision, ASSUMPTION]
    if not titles:
        return None
    if len(numbers) < 2:
        numbers.append(KeyNumber("At stake", cash(report, report.cost), "the plan's whole cost"))
    return Chapter(TOPIC, first_that_fits(*titles), numbers, tables=tables, notes=notes)
