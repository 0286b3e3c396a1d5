"""Django's own commands, and the start-up that every command with a database shares."""

import os

import django
from django.core.management import call_command, execute_from_command_line, get_commands
from django.db import DatabaseError

from matrixapp.locations import data_folder
from matrixapp.study.errors import StudyError, quoted, suggestion


def start_django() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "matrixapp.settings")
    try:
        django.setup()
    except OSError as error:
        raise StudyError(
            f"Cannot use {error.filename}: {error.strerror}. "
            "Set STRATMATRIX_DATA_DIR to a folder you can write to."
        ) from None


def migrate() -> None:
    try:
        call_command("migrate", verbosity=0, interactive=False)
    except DatabaseError as error:
        raise StudyError(f"Cannot open the database in {data_folder()}: {error}.") from None


def run(words: list[str], own_commands: list[str]) -> int:
    start_django()
    known = [*own_commands, *get_commands(), "help", "version"]
    if words[0] not in known:
        hint = suggestion(words[0], known) or " `stratmatrix --help` lists them."
        raise StudyError(f"There is no command {quoted(words[0])}.{hint}")
    if words[0] == "createsuperuser":
        migrate()
    execute_from_command_line(["stratmatrix", *words])
    return 0
