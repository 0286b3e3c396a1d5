"""`stratmatrix weights`."""

from argparse import Namespace

from matrixapp.cli.printing.output import print_json, print_remarks
from matrixapp.cli.printing.weights import print_consistency, print_weights
from matrixapp.sheets.comparisons.fields import weights_fields
from matrixapp.sheets.comparisons.members import TableFile, weigh_tables
from matrixapp.sheets.studies import read_file
from matrixapp.study.wording.comparisons import METHODS
from matrixapp.study.wording.results import counted


def run(arguments: Namespace) -> int:
    files = [TableFile(str(path), read_file(path)) for path in arguments.tables]
    weighed = weigh_tables(files, arguments.method, sheet=arguments.sheet, encoding=arguments.encoding)
    print_remarks(weighed.notes)
    if arguments.json:
        print_json(weights_fields(weighed))
        return 0
    members = len(weighed.weighing.members)
    merged = f", from the merged answers of {counted(members, 'member')}" if members > 1 else ""
    print(f"Weights by the {METHODS[weighed.method]} method{merged}")
    print_weights(weighed.weighing)
    print_consistency(weighed.weighing)
    return 0
