"""The outcome of a condition, as a sentence."""

from matrixapp.questions.why import Outcome, WhatIf
from matrixapp.study.answer import Answer
from matrixapp.study.errors import quoted
from matrixapp.study.model.options import Options
from matrixapp.study.plan.moves import differences
from matrixapp.study.wording.limits import impossible_sentence, listing
from matrixapp.study.wording.results import against


def obstacle_sentence(outcome: Outcome) -> str:
    names = [quoted(name) for name in outcome.limits + outcome.rules]
    if not names:
        return "It needs a move that is forbidden or has no cost."
    if len(names) == 1:
        return f"It would break {names[0]}."
    return f"It would break at least one of {listing(names, 'and')}."


def _step(options: Options, name: str, area: str | None) -> str:
    study, stays = options.study, area == options.today[name]
    if study.kind == "selection" and (area is None or len(study.areas) == 1):
        return f"{name} is {'left out' if area is None else 'chosen'}"
    if area is None:
        return f"{name} {'stays outside' if stays else 'leaves the portfolio'}"
    return f"{name} {'stays in' if stays else 'goes to'} {area}"


def what_if_sentence(question: WhatIf, outcome: Outcome, options: Options, usual: Answer) -> str:
    name, opening = question.object, f"If {question.condition(options.study)}"
    if outcome.plan is None:
        if outcome.limits or outcome.rules:
            return f"{opening}, there is no plan. {obstacle_sentence(outcome)}"
        if question.must:
            return impossible_sentence(name, question.area)
        return f"{name} has nowhere else to go."
    changed = differences(usual.plan or options.today, outcome.plan.named(options))
    if not changed:
        return f"{opening}, nothing changes: the plan has that already."
    steps = [_step(options, *each) for each in sorted(changed.items(), key=lambda step: step[0] != name)]
    verdict = against(outcome.plan.value, outcome.plan.cost, usual, options.study.currency)
    subject = "the best plan" if outcome.plan.proven else "the best plan found"
    return f"{opening}, {subject} {verdict}: {listing(steps, 'and')}."
