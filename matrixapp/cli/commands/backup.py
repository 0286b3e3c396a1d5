"""`stratmatrix backup`."""

import sys
from argparse import Namespace

from django.contrib.auth import get_user_model

from matrixapp.cli.manage import data_place, service, start_django


def run(arguments: Namespace) -> int:
    start_django()
    print(f"Wrote {service('upkeep.backups').back_up(arguments.output)}")
    if not get_user_model().objects.exists():
        print(f"The database in {data_place()} has no accounts, and so no studies.", file=sys.stderr)
    return 0
