"""Putting a question to a study, by default the one in the command's FILE."""

import time
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from matrixapp.cli.printing.output import print_doubts
from matrixapp.cli.waiting import leave, wait
from matrixapp.questions.base import Finding, Question, Setting
from matrixapp.questions.catalogue import asked, progress_of
from matrixapp.sheets.studies import load_file
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.plan.doubts import doubts
from matrixapp.study.schema import Study


def run_question(
    arguments: Namespace,
    question: Question,
    nothing: Finding,
    show: Callable[[Options, Any], int],
    study: Study | None = None,
) -> int:
    """`show` prints the finding, or `nothing` if time ran out before any, and returns the exit code."""
    began = time.monotonic()
    compiled = Compiled(study or load_file(arguments.file))
    question.check(compiled.options)
    if study is None:  # a table's account has been printed already
        print_doubts(each.text for each in doubts(compiled.options, None))
    work = asked(question, Setting(compiled), arguments.time_limit, began)
    return leave(show(compiled.options, wait(work, progress_of) or nothing), work)
