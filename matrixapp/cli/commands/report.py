"""`stratmatrix report`."""

import time
from argparse import Namespace
from datetime import date
from typing import Any

from matrixapp.cli.paths import check_target, write
from matrixapp.cli.printing.output import print_answer, print_doubts, print_remarks, print_written
from matrixapp.cli.waiting import leave, solved, wait
from matrixapp.questions.base import Finding, Question, Setting
from matrixapp.questions.catalogue import asked, progress_of
from matrixapp.questions.frontier import Frontier, WhatMoreBuys
from matrixapp.reports.asking import SECONDS, add_curve, complete
from matrixapp.reports.content import Report
from matrixapp.reports.formats import FORMATS, check_use_of_template, tells_the_story, write_report
from matrixapp.sheets.studies import load_file, read_file
from matrixapp.study.answer import result_of
from matrixapp.study.errors import StudyError
from matrixapp.study.model.compile import Compiled
from solver.watch import Background


def _format(arguments: Namespace) -> str:
    format: str = arguments.format or arguments.output.suffix[1:].lower()
    if format in FORMATS:
        return format
    advice = " For a PDF, write html and print it from a browser." if format == "pdf" else ""
    raise StudyError(f"End the name of the report in one of {', '.join(FORMATS)}, or give --format.{advice}")


def _template(arguments: Namespace, format: str) -> bytes | None:
    if arguments.template is None:
        return None
    content = read_file(arguments.template)
    check_target(arguments.output, arguments.template, "the template")
    check_use_of_template(format, content)
    return content


def run(arguments: Namespace) -> int:
    began = time.monotonic()
    target, seconds = arguments.output, arguments.time_limit
    format = _format(arguments)
    if arguments.chart == "frontier" and arguments.limit is None:
        raise StudyError("Say which limit's frontier to draw, with --limit.")
    template = _template(arguments, format)
    compiled = Compiled(load_file(arguments.file))
    check_target(target, arguments.file)
    frontier = None if arguments.limit is None else WhatMoreBuys(arguments.limit)
    if frontier:
        frontier.check(compiled.options)
    each = min(SECONDS, seconds / 8)  # for the report's own two questions
    seconds -= 2 * each
    result, search = solved(compiled, began, time_limit=seconds / 2 if frontier else seconds)
    if result.plan is None:
        return leave(print_answer(compiled.options, result, as_json=arguments.json), search)
    report = Report(compiled.options, result, date.today(), template=template)
    print_doubts(report.doubts)
    setting = Setting(compiled, result_of(compiled, result))
    works: list[Background[Any]] = [search]

    def answer(question: Question, time_limit: float = each) -> Finding | None:
        works.append(asked(question, setting, time_limit))
        return wait(works[-1], progress_of)

    if frontier:
        found = answer(frontier, max(seconds - (time.monotonic() - began), seconds / 2))
        if isinstance(found, Frontier):
            add_curve(report, frontier, found)
    if tells_the_story(format, arguments.chart):
        complete(report, lambda questions: list(map(answer, questions)))
    write(target, write_report(report, format, arguments.chart, warn=lambda words: print_remarks([words])))
    print_written(format, target, as_json=arguments.json)
    return leave(0, *works)
