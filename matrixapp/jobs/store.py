"""Where Huey keeps its messages: a SQLite file of its own, or tables in the PostgreSQL database."""

import logging
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from huey import Huey, SqliteHuey
from huey.storage import PostgresStorage

from matrixapp import postgres, sqlite_files
from matrixapp.database import LOCK_SECONDS
from matrixapp.locations import private_file

log = logging.getLogger(__name__)


class CheckedPostgresStorage(PostgresStorage):
    @property
    def conn(self) -> Any:
        """Huey learns that the server has restarted only by failing once, so that failure is had here."""
        if self._conn is not None:
            try:
                [read_only] = self._conn.execute("SHOW transaction_read_only").fetchone()
            except postgres.driver().Error:
                read_only = "on"
            if read_only == "on":  # another host may have taken over
                self._conn.close()
        return super().conn


@cache
def _queue_file() -> Path:
    """It holds nothing that cannot be made again, so a damaged one is thrown away."""
    path = Path(settings.DATA_DIR) / "queue.sqlite3"
    if sqlite_files.has_content(path) and sqlite_files.damage_in(path):
        log.warning("%s is damaged, and is made anew.", path)
        sqlite_files.delete(path)
    return private_file(path)


def open_huey(name: str) -> Huey:
    if settings.DATABASE_URL:
        where = postgres.parameters(settings.DATABASE_URL)
        return Huey(name, storage_class=CheckedPostgresStorage, blocking=False, results=False, **where)
    return SqliteHuey(name, filename=str(_queue_file()), results=False, timeout=LOCK_SECONDS)
