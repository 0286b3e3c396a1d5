"""`stratmatrix review`."""

from argparse import Namespace
from pathlib import Path

import msgspec
from msgspec.structs import replace

from matrixapp.cli.paths import check_target, write
from matrixapp.cli.printing.output import print_json, print_remarks, print_table, printable
from matrixapp.sheets.review.reading import read_review
from matrixapp.sheets.review.writing import review_workbook
from matrixapp.sheets.studies import export_study, load_file, read_file
from matrixapp.study.answer import read_answer
from matrixapp.study.errors import StudyError
from matrixapp.study.format.validate import validate
from matrixapp.study.numbers.exact import shown
from matrixapp.study.review.actuals import Actuals, StepActual
from matrixapp.study.review.checks import checked_outcome, setting_of
from matrixapp.study.review.comparison import Comparison, point_words
from matrixapp.study.review.naming import step_name
from matrixapp.study.review.outcome import Ending, Outcome, Progress
from matrixapp.study.review.remaining import name_after, study_after
from matrixapp.study.schema import Study
from matrixapp.study.wording.results import place, worth_words


def _planned(study: Study, path: Path) -> Outcome:
    try:
        result = read_answer(read_file(path))
    except (msgspec.DecodeError, UnicodeDecodeError):
        raise StudyError(f"{path} is not a result. Make one with `stratmatrix solve FILE --json`.") from None
    setting = setting_of(study, None if result.plan is None else result.steps or [])
    mismatch = f"{path} is not a result of this study as it is now."
    try:
        validate(replace(study, accepted=result.steps or []))
        checked_outcome(setting, Actuals([StepActual.of(key) for key in setting.planned]))
    except StudyError as error:
        raise StudyError(mismatch, *error.faults) from None
    planned = Outcome(setting, Actuals())
    played = (planned.places, planned.totals.get("value", 0), planned.totals.get("cost", 0))
    if [(each.plan, each.value, each.cost) for each in (result.roadmap or [])[:1]] != [played]:
        raise StudyError(mismatch)
    return planned


def _progress(step: Progress | None) -> list[str]:
    if step is None:
        return ["not planned", ""]
    is_repeated = step.times > 1 and step.status != "not started"
    return [step.status + f", {shown(step.times)} times" * is_repeated, shown(step.spent)]


def _where(ending: Ending) -> str:
    point = point_words(ending)
    return place(ending.area) + f" ({point})" * bool(point)


def _print_readable(comparison: Comparison) -> None:
    study = comparison.study
    print(printable(f"{comparison.headline}."))
    titles = {"cost": "Spent", "value": worth_words(study.kind).noun.capitalize()}
    totals = [
        [titles.get(name, name), shown(planned), shown(actual)] for name, planned, actual in comparison.totals
    ]
    print_table(["In all", "Planned", "Actual"], totals, [1, 2])
    steps = [
        [step_name(study, row.key), *_progress(row.planned), *_progress(row.actual)]
        for row in comparison.steps
        if row.differs
    ]
    print_table(["Step", "Planned", "Cost", "Actual", "Spent"], steps, [2, 4])
    places = [
        [row.name, _where(row.planned), _where(row.actual)]
        for row in comparison.places
        if row.differs and study.kind != "selection"
    ]
    print_table([study.noun.one.capitalize(), "Planned", "Actual"], places)
    limits = [
        [row.name, shown(row.most), shown(row.planned), shown(row.actual), row.balance]
        for row in comparison.limits
    ]
    print_table(["Limit", "At most", "Planned", "Actual", ""], limits, [1, 2, 3])


def _check_targets(arguments: Namespace) -> None:
    sources = {
        "the study": arguments.file,
        "the result": arguments.result,
        "what happened": arguments.actuals,
    }
    for target in filter(None, (arguments.output, arguments.table)):
        for what, source in sources.items():
            if source:
                check_target(target, source, what)
    if arguments.output and arguments.table and arguments.output.resolve() == arguments.table.resolve():
        raise StudyError("The next study and the table need a file each.")


def run(arguments: Namespace) -> int:
    study = load_file(arguments.file)
    actual = planned = _planned(study, arguments.result)
    notes: list[str] = []
    if arguments.actuals:
        reading = read_review(read_file(arguments.actuals), planned.setting, Actuals())
        actual = checked_outcome(planned.setting, reading.applied(planned.setting, Actuals()))
        notes = reading.notes
    comparison = Comparison(planned, actual)
    _check_targets(arguments)
    if target := arguments.output:
        following = study_after(actual, arguments.title or name_after(study))
        write(target, export_study(following, "xlsx" if target.suffix.lower() == ".xlsx" else "json"))
    if arguments.table:
        write(arguments.table, review_workbook(comparison))
    print_remarks(notes)
    if arguments.json:
        print_json(comparison.fields() | {"notes": notes})
    else:
        _print_readable(comparison)
        print_remarks(f"Wrote {each}" for each in (arguments.output, arguments.table) if each)
    return 0
