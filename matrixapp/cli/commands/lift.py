"""`stratmatrix lift`."""

import time
from argparse import Namespace

from matrixapp.cli.printing.output import print_answer, print_doubts, print_json, printable
from matrixapp.cli.waiting import leave, solved, wait
from matrixapp.questions.base import Setting
from matrixapp.questions.catalogue import asked, progress_of
from matrixapp.questions.lifting import Reply, Sacrifices, WhatWouldLift, lift_fields, replies, slip_sentence
from matrixapp.sheets.studies import load_file
from matrixapp.study.answer import played_plan, result_of
from matrixapp.study.model.compile import Compiled
from matrixapp.study.numbers.money import money
from matrixapp.study.plan.doubts import doubts
from matrixapp.study.plan.lifting import Prospects, prospects
from matrixapp.study.schema import Study
from matrixapp.study.wording.actions import deed_words
from matrixapp.study.wording.results import place


def _lines(reply: Reply, currency: str) -> list[str]:
    lift = reply.lift
    if lift.deeds:
        lines = [f"To {lift.area}, for {money(lift.cost, currency)}"]
        lines += [f"  {deed_words(deed)} ({money(deed.cost, currency)})" for deed in lift.deeds]
    elif reply.least_change:
        lines = [
            f"To {lift.area}",
            f"  No actions are priced that do it. The least change is {reply.least_change}.",
        ]
    else:
        lines = [f"To {lift.area}", "  No change in its figures, within their scales, takes it there."]
    return ["", *lines, *([f"  {reply.sacrifice}"] if reply.sacrifice else [])]


def _print_readable(own: Prospects, listed: list[Reply], study: Study) -> None:
    after = "At the end of the plan" if study.periods else "After the plan's actions"
    lines = [f"{own.item.name} is in {place(own.today)} today."]
    lines += [slip_sentence(own.slip)] if own.slip else []
    lines += [f"{after}: {slip_sentence(own.planned_slip)}"] if own.planned_slip else []
    lines += [line for reply in listed for line in _lines(reply, study.currency)] or ["No area ranks higher."]
    if study.periods and listed:
        lines += ["", "Changes and actions are counted from today's position, without drift or timing."]
    for line in lines:
        print(printable(line))


def run(arguments: Namespace) -> int:
    began = time.monotonic()
    compiled, question = Compiled(load_file(arguments.file)), WhatWouldLift(arguments.object)
    options = compiled.options
    question.check(options)
    result, search = solved(compiled, began, time_limit=arguments.time_limit / 2)
    if result.plan is None:
        return leave(print_answer(options, result, as_json=arguments.json), search)
    print_doubts(each.text for each in doubts(options, result.cost))
    work = asked(question, Setting(compiled, result_of(compiled, result)), arguments.time_limit, began)
    found = wait(work, progress_of)
    sacrifices = found if isinstance(found, Sacrifices) else None
    own = prospects(options, question.object, played_plan(options, result))
    if arguments.json:
        print_json({"value": result.value, "cost": result.cost, **lift_fields(options, own, sacrifices)})
    else:
        _print_readable(own, replies(options, own, sacrifices, result), options.study)
    return leave(0, search, work)
