"""`stratmatrix export`."""

from argparse import Namespace

from matrixapp.cli.paths import check_target, write
from matrixapp.cli.printing.output import print_remarks, print_written
from matrixapp.sheets.studies import export_study, load_file


def run(arguments: Namespace) -> int:
    study, target = load_file(arguments.file), arguments.output
    check_target(target, arguments.file)
    warnings: list[str] = []
    write(target, export_study(study, arguments.format, warnings.append))
    print_remarks(f"Warning: {warning}" for warning in warnings)
    print_written(arguments.format, target, as_json=arguments.json, warnings=warnings)
    return 0
