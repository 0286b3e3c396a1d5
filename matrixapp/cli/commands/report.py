"""`stratmatrix report`."""

import time
from argparse import Namespace
from datetime import date
from typing import Any

from matrixapp.cli.paths import check_target, write
from matrixapp.cli.printing.output import print_answer, print_doubts, print_remarks, print_written
from matrixapp.cli.waiting import leave, solved, wait
from matrixapp.questions.base import Setting
from matrixapp.questions.catalogue import asked, progress_of
from matrixapp.questions.frontier import Frontier, WhatMoreBuys, curve_of
from matrixapp.reports.formats import FORMATS, write_report
from matrixapp.reports.selection import report_on
from matrixapp.sheets.studies import load_file
from matrixapp.study.answer import result_of
from matrixapp.study.errors import StudyError
from matrixapp.study.model.compile import Compiled
from matrixapp.study.plan.doubts import doubts
from solver.watch import Background


def _format(arguments: Namespace) -> str:
    format: str = arguments.format or arguments.output.suffix[1:].lower()
    if format in FORMATS:
        return format
    advice = " For a PDF, write html and print it from a browser." if format == "pdf" else ""
    raise StudyError(f"End the name of the report in one of {', '.join(FORMATS)}, or give --format.{advice}")


def run(arguments: Namespace) -> int:
    began = time.monotonic()
    target, seconds = arguments.output, arguments.time_limit
    format = _format(arguments)
    if arguments.chart == "frontier" and arguments.limit is None:
        raise StudyError("Say which limit's frontier to draw, with --limit.")
    compiled = Compiled(load_file(arguments.file))
    check_target(target, arguments.file)
    question = None if arguments.limit is None else WhatMoreBuys(arguments.limit)
    if question:
        question.check(compiled.options)
    result, search = solved(compiled, began, time_limit=seconds / 2 if question else seconds)
    if result.plan is None:
        return leave(print_answer(compiled.options, result, as_json=arguments.json), search)
    print_doubts(each.text for each in doubts(compiled.options, result.cost))
    report = report_on(compiled.options, result, date.today())
    works: list[Background[Any]] = [search]
    if question:
        left = max(seconds - (time.monotonic() - began), seconds / 2)
        works.append(asked(question, Setting(compiled, result_of(compiled, result)), left))
        if isinstance(found := wait(works[-1], progress_of), Frontier):
            report.curve = curve_of(compiled, question, found, {"Today": {}, "The plan": result.plan})
    write(target, write_report(report, format, arguments.chart, warn=lambda words: print_remarks([words])))
    print_written(format, target, as_json=arguments.json)
    return leave(0, *works)
