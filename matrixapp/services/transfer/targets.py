"""Copying this installation to PostgreSQL or to a data folder, wholly or not at all."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.conf import settings
from django.db import Error, connection, connections, transaction

from matrixapp import postgres, sqlite_files
from matrixapp.database import SQLITE_FILE, database_settings, replace_shared_secret_key, starting_alone
from matrixapp.locations import SECRET_KEY_FILE, private_file
from matrixapp.services.transfer.copying import SOURCE, TARGET, check_unused, check_version, fill_target
from matrixapp.study.errors import StudyError


@contextmanager
def _connected(alias: str, database: dict[str, Any]) -> Iterator[None]:
    """For the while, the alias stands for that database."""
    complete = connections.configure_settings({TARGET: dict(database)})[TARGET]
    earlier = connections.settings.get(alias)

    def forget() -> None:
        connections[alias].close()
        del connections[alias]

    if earlier:
        forget()
    connections.settings[alias] = complete
    try:
        yield
    finally:
        forget()
        del connections.settings[alias]
        if earlier:
            connections.settings[alias] = earlier


def _check_source() -> None:
    if "matrixapp_study" not in connections[SOURCE].introspection.table_names():
        raise StudyError("There is no installation to copy. Check STRATMATRIX_DATA_DIR and DATABASE_URL.")
    if not check_version(SOURCE, "This installation's database"):
        raise StudyError(
            "This installation's database is of an earlier version. Start the server on it once."
        )


def _to_postgres(url: str, key: str | None) -> dict[str, int]:
    """PostgreSQL rolls back new tables too, so one transaction holds everything."""
    postgres.connect(url, "TARGET").close()  # so that a fault is laid at the right address
    with (
        starting_alone(url, settings.DATA_DIR),
        _connected(TARGET, database_settings(url, settings.DATA_DIR)),
        transaction.atomic(),
    ):
        check_unused()
        counts = fill_target()
        if key:
            with connection.cursor() as cursor:
                replace_shared_secret_key(cursor, key)
    return counts


@contextmanager
def _made(folder: Path) -> Iterator[None]:
    """The folder exists. Whatever part of its path is new goes again on failure."""
    new = [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        yield
    except BaseException:
        for each in new:
            with suppress(OSError):
                each.rmdir()
        raise


def _to_folder(folder: Path, key: str | None) -> dict[str, int]:
    """The database is built out of the way, and gets its name once it is checked."""
    live = folder / SQLITE_FILE
    if sqlite_files.has_content(live):
        with _connected(TARGET, database_settings("", folder)):
            check_unused()
    with _made(folder), TemporaryDirectory(prefix="unfinished-", dir=folder) as name:
        draft = Path(name)
        with _connected(TARGET, database_settings("", draft)):
            counts = fill_target()
        private_file(draft / SECRET_KEY_FILE).write_text(f"{key}\n" if key else "", encoding="ascii")
        if sqlite_files.parts_of(live):  # something may have it open
            sqlite_files.copy(draft / SQLITE_FILE, private_file(live))
        else:
            sqlite_files.move(draft / SQLITE_FILE, folder)
        if key:
            (draft / SECRET_KEY_FILE).replace(folder / SECRET_KEY_FILE)
    return counts


def _may_be_folder(target: str) -> bool:
    """Not a file, a variable that was never set, or a database's address in some other form."""
    is_address = re.match(r"[\w+]{2,}:|\w+=", target)  # one letter and a colon is a drive
    return bool(target.strip()) and not is_address and not Path(target).expanduser().is_file()


def transfer(target: str, *, key: str | None) -> dict[str, int]:
    """Returns the number of rows of each model. `key` is the secret key to store with them."""
    if not target.startswith(postgres.SCHEMES) and not _may_be_folder(target):
        raise StudyError("TARGET must be a folder, or a URL that begins with postgresql://.")
    source = database_settings(settings.DATABASE_URL, settings.DATA_DIR)
    source["OPTIONS"].pop("transaction_mode", None)  # reading needs no write lock
    try:
        with _connected(SOURCE, source):
            _check_source()
            if target.startswith(postgres.SCHEMES):
                return _to_postgres(target, key)
            return _to_folder(Path(target).expanduser(), key)
    except StudyError as error:
        raise StudyError(*error.faults, "Nothing was changed.") from None
    except (Error, sqlite3.Error, OSError) as error:
        cause = " ".join(str(error).split()).rstrip(".")
        raise StudyError(f"Cannot copy the installation: {cause}.", "Nothing was changed.") from None
