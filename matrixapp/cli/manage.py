"""Django's own commands, and the start-up that every command with a database shares."""

import os
import sqlite3
import sys
from importlib import import_module
from typing import Any

import django
from django.conf import settings
from django.core.management import call_command, execute_from_command_line, get_commands
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from matrixapp.database import starting_alone
from matrixapp.sqlite_files import primary_code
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


def service(name: str) -> Any:
    """A module of `services/`, which cannot be imported before Django is set up."""
    return import_module(f"matrixapp.services.{name}")


def data_place() -> str:
    return "the database of DATABASE_URL" if settings.DATABASE_URL else str(settings.DATA_DIR)


def migrate() -> None:
    """Bring the database up to date. A SQLite one that holds data is backed up first."""
    backups = service("upkeep.backups")
    try:
        with starting_alone(settings.DATABASE_URL, settings.DATA_DIR):
            executor = MigrationExecutor(connection)
            if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                installed = any(app == "matrixapp" for app, _ in executor.loader.applied_migrations)
                if installed and not settings.DATABASE_URL:
                    backup = backups.back_up(reason="before-upgrade")
                    print(f"Upgrading the database. A copy of the old one is in {backup}", file=sys.stderr)
                call_command("migrate", verbosity=0, interactive=False)
            import_module("matrixapp.jobs.queue")  # which makes the queue's tables
    except (DatabaseError, sqlite3.Error) as error:
        where = "of DATABASE_URL" if settings.DATABASE_URL else f"in {settings.DATA_DIR}"
        faults = [f"Cannot open the database {where}: {error}."]
        if primary_code(error.__cause__ or error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            faults.append(backups.restoring_advice())
        raise StudyError(*faults) from None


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
