"""`stratmatrix restore`."""

from argparse import Namespace
from importlib import import_module

from matrixapp.cli.manage import migrate, start_django


def run(arguments: Namespace) -> int:
    start_django()
    before = import_module("matrixapp.services.backups").restore(arguments.backup)
    migrate()
    print(f"Restored {arguments.backup}. What it replaced is in {before}")
    return 0
