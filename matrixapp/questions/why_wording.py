"""The outcome of a condition, as a sentence."""

from matrixapp.questions.why import Outcome, WhatIf
from matrixapp.study.answer import Answer
from matrixapp.study.model.options import Options
from matrixapp.study.plan.moves import differences
from matrixapp.study.schema import Condition, Limit, Rule, Study
from matrixapp.study.wording.conditions import fact, places
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import named_sentence
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.obstacles import impossible_sentence
from matrixapp.study.wording.results import against


def obstacle_sentence(study: Study, outcome: Outcome) -> str:
    entries: list[Limit | Rule] = [
        *(limit for limit in study.limits if limit.name in outcome.limits),
        *(rule for rule in study.rules if rule.name in outcome.rules),
    ]
    if not entries and study.kind == "selection":
        return "One of them is ruled out or has no cost, or leaves a must-have not chosen."
    if not entries:
        return "It needs a move that is forbidden or has no cost."
    names = [named_sentence(study, entry) for entry in entries]
    if len(names) == 1:
        return f"It would break {names[0]}."
    return f"It would break at least one of {listing(names, 'and')}."


def _step(options: Options, name: str, area: str | None) -> str:
    if options.study.kind == "selection":
        return fact(options.study, Condition(name, [area]))
    if area == options.today[name]:
        return f"{isolated(name)} stays {places([area], 'in')}"
    return f"{isolated(name)} goes {places([area], 'to')}"


def _no_other_way(study: Study, question: WhatIf) -> str:
    name = question.object
    if study.kind != "selection":
        return f"{isolated(name)} has nowhere else to go."
    if question.area is not None:
        return impossible_sentence(study, name, None)
    return f"{isolated(name)} cannot be chosen: it is ruled out, or has no cost."


def what_if_sentence(question: WhatIf, outcome: Outcome, options: Options, usual: Answer) -> str:
    name, opening = question.object, f"If {question.condition(options.study)}"
    if outcome.plan is None:
        if outcome.limits or outcome.rules:
            return f"{opening}, there is no plan. {obstacle_sentence(options.study, outcome)}"
        if question.must:
            return impossible_sentence(options.study, name, question.area)
        return _no_other_way(options.study, question)
    changed = differences(usual.plan or options.today, outcome.plan.named(options))
    if not changed:
        return f"{opening}, nothing changes: the plan has that already."
    steps = [_step(options, *each) for each in sorted(changed.items(), key=lambda step: step[0] != name)]
    verdict = against(outcome.plan.value, outcome.plan.cost, usual, options.study.currency)
    subject = "the best plan" if outcome.plan.proven else "the best plan found"
    return f"{opening}, {subject} {verdict}: {listing(steps, 'and')}."
