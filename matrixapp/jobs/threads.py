"""Threads that repeat one step for as long as the process lasts."""

import logging
import threading
import time
from collections.abc import Callable

from django.db import close_old_connections

from matrixapp.services.upkeep.outages import leave_stale_connection, outage_of

RETRY_SECONDS = 1.0

log = logging.getLogger(__name__)


def _for_ever(step: Callable[[], None], pause: float) -> None:
    outage = None
    while True:
        try:
            leave_stale_connection()
            step()
            outage, rest = None, pause
        except Exception as error:
            earlier, outage, rest = outage, outage_of(error), max(pause, RETRY_SECONDS)
            if outage is None:
                log.exception("The worker met a fault, and carries on.")
            elif outage != earlier:
                log.warning("Waiting for the database: %s", error)
        close_old_connections()
        time.sleep(rest)


def repeat(step: Callable[[], None], *, pause: float = 0, name: str = "worker") -> None:
    """`pause` is the seconds between one step's end and the next one's start."""
    threading.Thread(target=_for_ever, args=(step, pause), name=name, daemon=True).start()
