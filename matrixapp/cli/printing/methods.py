"""`--compare`: every method on one study."""

from argparse import Namespace

from matrixapp.cli.printing.output import print_json, print_table
from matrixapp.cli.questions import run_question
from matrixapp.questions.methods import Comparison, WhichMethod
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.schema import Study


def compare(study: Study, arguments: Namespace) -> int:
    def show(_: Options, found: Comparison) -> int:
        tried = [row for row in found.rows if row[0].status]
        if arguments.json:
            print_json({"methods": [each for each, *_ in tried]})
        else:
            rows = [
                (title, "" if each.value is None else shown(each.value), loss, f"{each.seconds:.4f}", result)
                for each, title, _, loss, result in tried
            ]
            print_table(("Method", "Value", "Loss", "Seconds", "Result"), rows, right=(1, 2, 3))
            if found.flip and found.flip.walk:
                print(f"\n{found.flip.walk}")
        return int(all(each.value is None for each in found.attempts))

    return run_question(arguments, WhichMethod(arguments.seed), Comparison([]), show, study)
