"""`stratmatrix spread`."""

from argparse import ArgumentTypeError, Namespace

from matrixapp.cli.arguments import exact
from matrixapp.cli.paths import check_target, study_format, write
from matrixapp.cli.printing.output import print_remarks, print_written
from matrixapp.sheets.studies import export_study, load_file
from matrixapp.study.derived.spreading import following, spread
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import MOST_PERIODS
from matrixapp.study.model.obstacles import check_solvable
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number
from matrixapp.study.wording.differences import changes_of_choices


def _from_to(first: str, last: str) -> list[str]:
    names = [first]
    while names[-1] != last:
        if (name := following(names[-1])) is None or len(names) == MOST_PERIODS:
            span = f"{quoted(first)} to {quoted(last)}"
            raise StudyError(f"--years: {span} is no run of up to {MOST_PERIODS} periods. Name each one.")
        names.append(name)
    return names


def _names(words: list[str]) -> list[str]:
    """One word may hold them all, as 2027,2028,2029 or 2027:2029."""
    if len(words) > 1:
        return words
    first, colon, last = words[0].partition(":")
    return _from_to(first.strip(), last.strip()) if colon else [name.strip() for name in first.split(",")]


def _budgets(words: list[str] | None, count: int) -> list[Number] | None:
    """One amount is that of each period."""
    if words is None:
        return None
    if len(words) == 1 < count == len(words[0].split(",")):
        raise StudyError(
            f"--budget: {quoted(words[0])} may be one amount or {count}. "
            "Write amounts without commas, and with spaces between them."
        )
    try:
        return list(map(exact, words * count if len(words) == 1 else words))
    except ArgumentTypeError as error:
        raise StudyError(f"--budget: {error}") from None


def run(arguments: Namespace) -> int:
    study, target, names = load_file(arguments.file), arguments.output, _names(arguments.years)
    check_target(target, arguments.file)
    format = study_format(target)
    made = spread(
        study,
        names,
        _budgets(arguments.budget, len(names)),
        arguments.discount,
        arguments.carry_over,
        once=arguments.once,
        in_order=arguments.in_order,
    )
    check_solvable(Options(made))
    write(target, export_study(made, format))
    print_remarks(changes_of_choices(study, made))
    print_written(format, target, as_json=arguments.json)
    return 0
