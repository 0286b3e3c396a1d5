"""The work of `report`, apart so that a program which only solves does not wait for it to load."""

from collections.abc import Callable
from datetime import date

from matrixapp.questions.base import Setting
from matrixapp.questions.catalogue import asked
from matrixapp.reports.asking import SECONDS, complete
from matrixapp.reports.content import Report
from matrixapp.reports.formats import FORMATS, check_use_of_template, write_report
from matrixapp.study.answer import Answer, result_of
from matrixapp.study.errors import StudyError
from matrixapp.study.model.compile import Compiled
from matrixapp.study.wording.results import verdict


def written(compiled: Compiled, solve: Callable[[], Answer], format: str, template: bytes | None) -> bytes:
    """What can be checked is, before the search."""
    if format not in FORMATS:
        raise StudyError(f"The format is one of {', '.join(FORMATS)}.")
    if template is not None:
        check_use_of_template(format, template)
    if (result := solve()).plan is None:
        raise StudyError(f"{verdict(result)}, so there is nothing to report on.")
    report = Report(compiled.options, result, date.today(), template=template)
    setting = Setting(compiled, result_of(compiled, result))
    complete(report, lambda questions: [asked(each, setting, SECONDS).wait() for each in questions])
    return write_report(report, format)
