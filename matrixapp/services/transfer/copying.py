"""Filling an unused database with every model's rows from another."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.apps import apps
from django.contrib.auth.models import Permission
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.migrations.loader import MigrationLoader

from matrixapp.models import SetupLink
from matrixapp.services.transfer.rows import Table
from matrixapp.services.transfer.sequences import continue_sequence
from matrixapp.study.errors import StudyError

SOURCE = "source"
TARGET = DEFAULT_DB_ALIAS  # so that migrations and their hooks work on it as on any other start

# What a first start leaves in a database that nobody has used. Each model comes before those it points to.
_REPLACED = [model._meta.db_table for model in (Permission, ContentType, SetupLink)]
_BOOKKEEPING = {*_REPLACED, "django_migrations", "stratmatrix_secret", "huey_kv", "huey_task"}


def check_version(alias: str, name: str) -> bool:
    """Returns whether the database has all of this version's migrations. A later one is refused."""
    loader = MigrationLoader(connections[alias])
    if any(app == "matrixapp" for app, _ in loader.applied_migrations.keys() - loader.disk_migrations.keys()):
        raise StudyError(f"{name} was made by a later version of Stratmatrix. Upgrade first.")
    return loader.disk_migrations.keys() <= loader.applied_migrations.keys()


def check_unused() -> None:
    with connection.cursor() as cursor:
        for table in sorted(set(connection.introspection.table_names(cursor)) - _BOOKKEEPING):
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
            if cursor.fetchone():
                raise StudyError(f"The target holds data already, in its table {table}. Choose an empty one.")
    check_version(TARGET, "The target")


@contextmanager
def _one_moment_of_source() -> Iterator[None]:
    with transaction.atomic(SOURCE):
        if connections[SOURCE].vendor == "postgresql":
            with connections[SOURCE].cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


def _alter_each(tables: list[Table], change: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")  # a table with checks pending cannot be altered
        for table in tables:
            cursor.execute(f"ALTER TABLE {connection.ops.quote_name(table.name)} {change}")
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")


@contextmanager
def _loading(tables: list[Table]) -> Iterator[None]:
    """Triggers take no copied row for a change, and foreign keys are checked once all rows are in."""
    if connection.vendor == "sqlite":
        yield
        connection.check_constraints()
        return
    _alter_each(tables, "DISABLE TRIGGER USER")
    yield
    with connection.cursor() as cursor:  # without statistics, the checks and the first pages would crawl
        cursor.execute(f"ANALYZE {', '.join(connection.ops.quote_name(table.name) for table in tables)}")
    _alter_each(tables, "ENABLE TRIGGER USER")


def fill_target() -> dict[str, int]:
    """Returns the number of rows in each model's table."""
    call_command("migrate", verbosity=0, interactive=False)
    stored = apps.get_models(include_auto_created=True)
    tables = [Table(model) for model in stored if model._meta.managed and not model._meta.proxy]
    with transaction.atomic(), _one_moment_of_source():
        with _loading(tables):
            with connection.cursor() as cursor:
                for name in _REPLACED:
                    cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")
            read = {table: table.copy(SOURCE, TARGET) for table in tables}
        for table, expected in read.items():
            if (found := table.tally(TARGET)) != expected:
                raise StudyError(
                    f"The copy of {table.name} differs from the original: "
                    f"{expected.rows:,} rows were read, and {found.rows:,} that are not the same were stored."
                )
            continue_sequence(table.model, SOURCE, TARGET)
    return {table.model._meta.label: tally.rows for table, tally in read.items()}
