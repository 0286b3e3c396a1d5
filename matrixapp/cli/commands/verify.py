"""`stratmatrix verify`."""

from argparse import Namespace

from matrixapp.cli.printing.output import print_answer
from matrixapp.sheets.studies import load_file, read_file
from matrixapp.study.model.exchange import check_output
from matrixapp.study.model.options import Options


def run(arguments: Namespace) -> int:
    study = load_file(arguments.file)
    return print_answer(
        Options(study), check_output(study, read_file(arguments.solution)), as_json=arguments.json
    )
