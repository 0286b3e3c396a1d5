"""`stratmatrix export`."""

from argparse import Namespace

from matrixapp.cli.output import print_json
from matrixapp.cli.paths import load, write
from matrixapp.sheets.studies import export_study
from matrixapp.study.errors import StudyError


def run(arguments: Namespace) -> int:
    study, target = load(arguments.file), arguments.output
    if target.exists() and target.samefile(arguments.file):
        raise StudyError(f"{target} is the study itself. Choose another name for the export.")
    write(target, export_study(study, arguments.format))
    if arguments.json:
        print_json({"format": arguments.format, "output": str(target)})
    else:
        print(f"Wrote {target}")
    return 0
