"""`stratmatrix verify`."""

from argparse import Namespace

from matrixapp.cli.paths import load, read
from matrixapp.cli.printing.output import print_answer
from matrixapp.study.model.exchange import check_output
from matrixapp.study.model.options import Options


def run(arguments: Namespace) -> int:
    study = load(arguments.file)
    return print_answer(Options(study), check_output(study, read(arguments.solution)), as_json=arguments.json)
