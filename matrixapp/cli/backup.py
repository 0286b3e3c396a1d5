"""`stratmatrix backup`."""

from argparse import Namespace
from importlib import import_module

from matrixapp.cli.manage import start_django


def run(arguments: Namespace) -> int:
    start_django()
    print(f"Wrote {import_module('matrixapp.services.backups').back_up(arguments.output)}")
    return 0
