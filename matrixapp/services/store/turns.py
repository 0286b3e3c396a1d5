"""Keeping the wait for SQLite's one write lock short, when many threads of a process want it."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

from matrixapp.database import LOCK_SECONDS

_queue = threading.Lock()


@contextmanager
def writing() -> Iterator[None]:
    """A transaction. On SQLite this process's writers queue for it, and each starts as the last one ends.

    SQLite's own waiting polls with ever longer naps, so under load a writer keeps missing its chance.
    """
    queues = connection.vendor == "sqlite" and not connection.in_atomic_block
    has_turn = queues and _queue.acquire(timeout=LOCK_SECONDS / 2)  # after that, SQLite's wait takes over
    try:
        with transaction.atomic():
            yield
    finally:
        if has_turn:
            _queue.release()
