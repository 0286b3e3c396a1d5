"""The outcome of a condition, as a sentence."""

from matrixapp.questions.base import Plan
from matrixapp.questions.timing import shifts, shifts_words
from matrixapp.questions.why import Outcome, WhatIf
from matrixapp.study.answer import Answer
from matrixapp.study.errors import quoted
from matrixapp.study.model.options import Options
from matrixapp.study.periods.pins import pin_of
from matrixapp.study.periods.spans import spans_of
from matrixapp.study.plan.moves import Places, differences
from matrixapp.study.schema import Limit, Rule, Study
from matrixapp.study.wording.conditions import places
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import amount_of, named_sentence
from matrixapp.study.wording.listing import LISTED, listing, names_of
from matrixapp.study.wording.obstacles import impossible_sentence, unchoosable_sentence
from matrixapp.study.wording.results import against, counted, with_aside


def _obstacle(study: Study, entry: Limit | Rule, periods: dict[str, list[str]]) -> str:
    """A limit by period is named with the bounds that are in the way."""
    if isinstance(entry, Rule) or not periods.get(entry.name):
        return named_sentence(study, entry)
    spans = [span for span in spans_of(study, entry) if span.is_dated and span.period in periods[entry.name]]
    if pin_of(entry) or not spans:
        return named_sentence(study, entry)
    bounds = [
        f"{words} {amount_of(study, entry, bound)} {span.when}"
        for span in spans
        for words, bound in (("at least", span.min), ("at most", span.max))
        if bound is not None
    ]
    return with_aside(isolated(quoted(entry.name)), "; ".join(bounds))


def obstacle_sentence(study: Study, outcome: Outcome) -> str:
    entries: list[Limit | Rule] = [
        *(limit for limit in study.limits if limit.name in outcome.limits),
        *(rule for rule in study.rules if rule.name in outcome.rules),
    ]
    if not entries and study.kind == "selection":
        return "One of them is ruled out or has no cost, or leaves a must-have not chosen."
    if not entries:
        return "It needs a move that is forbidden or has no cost."
    names = [_obstacle(study, entry, outcome.periods) for entry in entries]
    if len(names) == 1:
        return f"It would break {names[0]}."
    return f"It would break at least one of {listing(names, 'and')}."


def _step(options: Options, name: str, area: str | None) -> str:
    if area == options.today[name]:
        return f"{isolated(name)} stays {places([area], 'in')}"
    return f"{isolated(name)} goes {places([area], 'to')}"


def _moves(options: Options, changed: Places) -> str:
    steps = [_step(options, name, area) for name, area in changed.items()]
    is_tangled = any(" and " in step or "," in step for step in steps)  # by the names themselves
    if not is_tangled:
        return listing(steps, "and")
    more = [f"and {counted(len(steps) - LISTED, 'other change')}"] if len(steps) > LISTED else []
    return "; ".join(steps[:LISTED] + more)


def _choices(study: Study, changed: Places) -> str:
    """Such as "it drops A and B, and chooses C"."""
    by_end: dict[str | None, list[str]] = {}
    for name, pot in changed.items():
        by_end.setdefault(pot, []).append(name)
    clauses = []
    for pot, names in by_end.items():
        where = f" for {isolated(pot)}" if pot is not None and len(study.areas) > 1 else ""
        clauses.append(f"{'drops' if pot is None else 'chooses'} {names_of(names, 'and')}{where}")
    return "it " + ", and ".join(clauses)


def _no_other_way(study: Study, question: WhatIf) -> str:
    name = question.object
    if study.kind != "selection":
        return f"{isolated(name)} has nowhere else to go."
    if question.area is not None:
        return impossible_sentence(study, name, None)
    return unchoosable_sentence(name)


def _changes(options: Options, name: str, plan: Plan, usual: Answer) -> str:
    """How the plan differs from the usual one, with that object first."""
    study = options.study
    if study.periods:
        shifted = shifts(usual.steps or [], plan.steps)
        return shifts_words(study, sorted(shifted, key=lambda shift: shift.undertaking.object != name))
    changed = differences(usual.plan or options.today, plan.named(options))
    if not changed:
        return ""
    changed = dict(sorted(changed.items(), key=lambda step: step[0] != name))
    return _choices(study, changed) if study.kind == "selection" else _moves(options, changed)


def what_if_sentence(question: WhatIf, outcome: Outcome, options: Options, usual: Answer) -> str:
    name, opening = question.object, f"If {question.condition(options.study)}"
    if outcome.plan is None:
        if outcome.limits or outcome.rules:
            return f"{opening}, there is no plan. {obstacle_sentence(options.study, outcome)}"
        if question.must:
            return impossible_sentence(options.study, name, question.area)
        return _no_other_way(options.study, question)
    if not (steps := _changes(options, name, outcome.plan, usual)):
        return f"{opening}, nothing changes: the plan has that already."
    verdict = against(outcome.plan.value, outcome.plan.cost, usual, options.study)
    subject = "the best plan" if outcome.plan.proven else "the best plan found"
    return f"{opening}, {subject} {verdict}: {steps}."
