"""`stratmatrix restore`."""

from argparse import Namespace

from django.conf import settings

from matrixapp.cli.manage import migrate, service, start_django
from matrixapp.database import starting_alone


def run(arguments: Namespace) -> int:
    start_django()
    with starting_alone(settings.DATABASE_URL, settings.DATA_DIR):
        replaced = service("upkeep.backups").restore(arguments.backup)
    migrate()
    if replaced.place is None:
        print(f"Restored {arguments.backup}. There was no database to replace.")
    else:
        state = f" could not be used ({replaced.fault}), and" if replaced.fault else ""
        print(f"Restored {arguments.backup}. What it replaced{state} is in {replaced.place}")
    return 0
