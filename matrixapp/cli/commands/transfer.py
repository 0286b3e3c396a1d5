"""`stratmatrix transfer`."""

import os
from argparse import Namespace
from pathlib import Path

from django.conf import settings

from matrixapp import postgres
from matrixapp.cli.manage import service, start_django

SHOWN = {
    "auth.User": "accounts",
    "matrixapp.Study": "studies",
    "matrixapp.Scenario": "scenarios",
    "matrixapp.Run": "runs",
}


def run(arguments: Namespace) -> int:
    start_django()
    # A key that the administrator keeps in the environment is not to be stored.
    key = None if os.environ.get("STRATMATRIX_SECRET_KEY") else settings.SECRET_KEY
    counts = service("transfer.targets").transfer(arguments.target, key=key)
    shown = ", ".join(f"{name}: {counts[label]:,}" for label, name in SHOWN.items())
    print(f"Copied and checked {sum(counts.values()):,} rows ({shown}).")
    if arguments.target.startswith(postgres.SCHEMES):
        print("To use the copy, set DATABASE_URL to its address and start the server.")
    else:
        folder = Path(arguments.target).expanduser().resolve()
        print(
            f"To use the copy, unset DATABASE_URL, set STRATMATRIX_DATA_DIR to {folder} and start the server."
        )
    if key is None:
        print("Keep STRATMATRIX_SECRET_KEY as it is.")
    print("The original is untouched, and later changes to it stay behind.")
    return 0
