"""`stratmatrix sooner`."""

import time
from argparse import Namespace

from matrixapp.cli.printing.output import ROWS, print_answer, print_doubts, print_json, printable
from matrixapp.cli.waiting import leave, solved, wait
from matrixapp.questions.base import Setting
from matrixapp.questions.catalogue import asked, progress_of
from matrixapp.questions.sooner import Sooner, WhyNotSooner
from matrixapp.questions.sooner_wording import gist, pin_sentence, sooner_fields, start_replies, task_sentence
from matrixapp.sheets.studies import load_file
from matrixapp.study.answer import Answer, played_plan, result_of
from matrixapp.study.model.compile import Compiled
from matrixapp.study.plan.doubts import doubts
from matrixapp.study.plan.tasks import Task
from matrixapp.study.schema import Study


def _print_readable(study: Study, task: Task, found: Sooner, usual: Answer) -> None:
    opening = (task_sentence(study, task), gist(study, task, found, usual), pin_sentence(study, task))
    lines = [" ".join(filter(None, opening))]
    for reply in start_replies(study, task, found, usual, ROWS):
        lines += ["", f"In {reply.period}: {reply.sentence}", *(f"  {words}" for words in reply.shifts)]
        lines += [f"  and {reply.more:,} more; --json lists them all"] if reply.more else []
    if len(found.starts) < task.start:
        lines += ["", "Time ran out before every earlier period was tried."]
    for line in lines:
        print(printable(line))


def run(arguments: Namespace) -> int:
    began = time.monotonic()
    compiled = Compiled(load_file(arguments.file))
    options, question = compiled.options, WhyNotSooner(arguments.object, arguments.action, arguments.period)
    question.check(options)
    result, search = solved(compiled, began, time_limit=arguments.time_limit / 3)
    if (played := played_plan(options, result)) is None:
        return leave(print_answer(options, result, as_json=arguments.json), search)
    task = question.task(played)
    print_doubts(each.text for each in doubts(options, result.cost))
    work = asked(question, Setting(compiled, result_of(compiled, result)), arguments.time_limit, began)
    found = wait(work, progress_of)
    sooner = found if isinstance(found, Sooner) else Sooner([])
    if arguments.json:
        print_json(sooner_fields(options, task, sooner, result))
    else:
        _print_readable(options.study, task, sooner, result)
    return leave(0, search, work)
