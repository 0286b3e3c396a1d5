"""`--compare`: every method on one study."""

from argparse import Namespace

from matrixapp.cli.printing.output import print_json, print_table
from matrixapp.cli.questions import run_question
from matrixapp.questions.methods import Comparison, MethodRow, WhichMethod
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.schema import Study


def _cells(row: MethodRow) -> tuple[str, ...]:
    value = "" if row.attempt.value is None else shown(row.attempt.value)
    return row.title, value, row.loss, f"{row.attempt.seconds:.4f}", row.result


def compare(study: Study, arguments: Namespace) -> int:
    def show(_: Options, found: Comparison) -> int:
        tried = [row for row in found.rows if row.attempt.status]
        if arguments.json:
            print_json({"methods": [row.attempt for row in tried]})
        else:
            rows = [_cells(row) for row in tried]
            print_table(("Method", "Value", "Loss", "Seconds", "Result"), rows, right=(1, 2, 3))
            if found.flip and found.flip.walk:
                print(f"\n{found.flip.walk}")
        return int(all(each.value is None for each in found.attempts))

    return run_question(arguments, WhichMethod(arguments.seed), Comparison([]), show, study)
