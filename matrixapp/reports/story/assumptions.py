"""What the plan rests on."""

from collections.abc import Iterator
from itertools import accumulate

from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, Table
from matrixapp.reports.story.periods.assumptions import about_periods
from matrixapp.reports.story.wording import first_that_fits, things
from matrixapp.study.matrix.placement import best_first
from matrixapp.study.numbers.exact import Number, brief, few_digits, shifted, shown
from matrixapp.study.periods.pins import pins_in
from matrixapp.study.schema import Axis, Limit, Rule, Study
from matrixapp.study.selection.shares import explanation
from matrixapp.study.uncertain import caution, confidence_of, is_uncertain
from matrixapp.study.wording.actions import bonus_sentence
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import sentence_of
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted, grounds, with_aside

TOPIC = "Assumptions"
LISTED = 12  # ranks, criteria or names that are spelt out
LETTERS = 500  # of them all
SPELT = 5  # limits, and rules. The spreadsheet has them all


def _first_few(texts: list[str]) -> list[str]:
    """The first, and as many more as keep a row short."""
    lengths = accumulate(map(len, texts[:LISTED]))
    return texts[: max(sum(length <= LETTERS for length in lengths), 1)]


def _some(words: list[str]) -> str:
    first = _first_few(words)
    return ", ".join(first) + (f" and {shown(len(words) - len(first))} more" if words[len(first) :] else "")


def _percent(weight: Number) -> str:
    return f"{few_digits(shifted(weight, 2), 3)}%"


def _axis(axis: Axis) -> str:
    if axis.thresholds is None:
        return f"One of {listing([isolated(label) for label in axis.labels or []])}."
    sentences = []
    if axis.criteria:
        weights = [f"{isolated(each.name)} {_percent(each.weight)}" for each in axis.criteria]
        sentences.append(f"Weighted: {_some(weights)}.")
    if axis.thresholds:
        sentences.append(f"Split at {listing([brief(each) for each in axis.thresholds], 'and')}.")
    for threshold, margin in zip(axis.thresholds, axis.margins or (), strict=False):
        if margin:
            sentences.append(
                f"Within {shown(margin)} of {brief(threshold)}, staying scores a mix of both sides."
            )
    return " ".join(sentences)


def _what_scores(study: Study) -> str:
    has_own_values = any(move.value is not None for move in study.moves)
    if has_own_values and not any(area.value for area in study.areas):
        return f"Each {study.noun.one} scores the value given for its move."
    words = f"Each {study.noun.one} scores the rank of its area"
    if study.weight_by_size:
        words += " times its size"
    if has_own_values:
        words += ", unless a move gives it a value of its own"
    ranks = [f"{shown(area.value)} for {isolated(area.name)}" for area in best_first(study)]
    return f"{words}: {_some(ranks)}."


def _possible_moves(study: Study) -> str:
    words = "Only moves with a cost are possible, and each is taken to succeed at that cost."
    if study.actions:
        words = "Besides actions, moves with a cost are possible. Each is taken to succeed at that cost."
    if study.default_costs:
        words += " Some costs are defaults for a pair of areas."
    if study.withdrawal:
        words += f" Any {study.noun.one} may move outside for free, unless that is priced or it is required."
    return words


def _scoring(report: Report) -> Iterator[tuple[str, str]]:
    study = report.study
    if report.is_list:
        yield (
            "Value",
            f"Each {study.noun.one} is taken whole or not at all, and its value adds to the others'.",
        )
        yield "Costs", f"Each {study.noun.one} is taken to deliver its value at the cost given."
    else:
        yield "Score", _what_scores(study)
        yield from ((axis.name, _axis(axis)) for axis in study.axes().values())
        if study.moves or study.default_costs or study.withdrawal or not study.actions:
            yield "Moves", _possible_moves(study)
    if study.actions:
        offered = counted(len(study.actions), "action is", "actions are")
        yield (
            "Actions",
            f"{offered} on offer. Each is taken to change the ratings or the position as given, at its cost.",
        )
    if study.bonuses:
        spelt = _first_few([bonus_sentence(study, each) for each in study.bonuses[:SPELT]])
        others = len(study.bonuses) - len(spelt)
        yield "Bonuses", ". ".join([*spelt, f"The study has {shown(others)} more"] if others else spelt) + "."
    if study.shares:
        yield "Shares", explanation(study.shares)
    if is_uncertain(study):
        mood, _, amounts = caution(confidence_of(study)).lower().rpartition(": ")
        counting = with_aside(f"Limits count {amounts}", mood)
        yield "Ranges", f"Some amounts are ranges; a cost alone is the likely one. {counting}."


def _conditions(study: Study) -> Iterator[tuple[str, str]]:
    def sentences(entries: list[Limit] | list[Rule]) -> str:
        enabled = [entry for entry in entries if entry.enabled]
        spelt = _first_few([sentence_of(study, entry) for entry in enabled[:SPELT]])
        others = len(enabled) - len(spelt)
        return ". ".join([*spelt, f"The spreadsheet has {shown(others)} more"] if others else spelt)

    entries: list[Limit | Rule] = [*study.limits, *study.rules]
    pins = pins_in(study)
    limits = [limit for limit in study.limits if limit.name not in pins]
    found = {
        "Limits": sentences(limits) or ("" if pins else "Nothing limits this plan"),
        "Pins": sentences([limit for limit in study.limits if limit.name in pins]),
        "Rules": sentences(study.rules),
        "Must-haves": _some([isolated(item.name) for item in study.objects if item.required]),
        "Switched off": _some([isolated(entry.name) for entry in entries if not entry.enabled]),
    }
    return ((topic, f"{words}.") for topic, words in found.items() if words)


def _title(report: Report) -> str:
    study = report.study
    criteria = sum(len(axis.criteria) for axis in study.axes().values())
    limits, rules = (sum(each.enabled for each in entries) for entries in (study.limits, study.rules))
    pins = len(pins_in(study))
    counts = {
        counted(criteria, "criterion", "criteria"): criteria,
        counted(limits - pins, "limit"): limits - pins,
        counted(pins, "pin"): pins,
        counted(rules, "rule"): rules,
    }
    parts = [f"the figures for {things(study, len(report.plan))}", *(w for w, n in counts.items() if n)]
    return f"The plan rests on {listing(parts, 'and')}"


def chapter(report: Report) -> Chapter:
    study, proof = report.study, grounds(report.result)
    edits = [remark for remark in study.account if remark.kind == "edited"]
    found = [
        *(("Check", text) for text in report.doubts),
        *_scoring(report),
        *(about_periods(report) if study.periods else ()),
        *_conditions(study),
        ("Proof", f"{report.verdict}. {proof}." if proof else f"{report.verdict}."),
        *(("Corrected", f"{remark.source or 'Pasted cells'}: {remark.text}") for remark in edits),
        ("The study", study.description),
    ]
    rows: list[list[Cell]] = [[topic, words] for topic, words in found if words]
    title = first_that_fits(_title(report), "The plan rests on these assumptions")
    return Chapter(TOPIC, title, tables=[Table(TOPIC, ["", ""], rows, "tp")])
