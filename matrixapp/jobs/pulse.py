"""Each worker's sign of life, which lists the jobs that it holds.

It is kept in Huey's store, so it goes on while the worker waits for the database's write lock.
"""

import atexit
import json
import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

from matrixapp.jobs.store import open_huey
from matrixapp.jobs.threads import repeat
from matrixapp.models import Inquiry, Run
from matrixapp.services.runs import leases

BEAT_SECONDS = 1.0
GRACE_SECONDS = 2.5
FORGOTTEN_SECONDS = 3600  # after which a dead worker's last sign is deleted

_store = open_huey("workers").storage
_probes = open_huey("health").storage
_this_worker = secrets.token_hex(8)
_held: set[leases.Hold] = set()
_beating = threading.Lock()


@contextmanager
def holding(job: Run | Inquiry) -> Iterator[None]:
    _held.add(hold := leases.hold_of(job))
    try:
        yield
    finally:
        _held.discard(hold)


def _signs() -> dict[str, Any]:
    return {worker: json.loads(sign) for worker, sign in _store.result_items().items()}


def _beat() -> None:
    with _beating:
        _store.put_data(_this_worker, json.dumps({"time": time.time(), "holds": list(_held)}).encode())


def _is_fresh(sign: Any) -> bool:
    return bool(sign["time"] >= time.time() - leases.LEASE.total_seconds())


@lru_cache(maxsize=1000)
def _first_missed(worker: str, last_sign: float) -> float:
    return time.monotonic()


def living_workers() -> int:
    return sum(map(_is_fresh, _signs().values()))


def living_holds() -> set[leases.Hold]:
    """After an outage every sign is old, so a worker that is missed gets a moment to give a new one."""
    holds: set[leases.Hold] = set()
    for worker, sign in _signs().items():
        if _is_fresh(sign) or time.monotonic() < _first_missed(worker, sign["time"]) + GRACE_SECONDS:
            holds.update(leases.Hold(*hold) for hold in sign["holds"])
    return holds


def try_writing() -> None:
    """Raises the driver's error if the store takes no writes."""
    _probes.put_data("probe", str(time.time()).encode())


def _sign_off() -> None:
    """The lock is kept, so that no beat follows. If the store is away, the sign lapses by itself."""
    if _beating.acquire(timeout=BEAT_SECONDS):
        with suppress(Exception):
            _store.delete_data(_this_worker)


def start_pulse() -> None:
    for worker, sign in _signs().items():
        if sign["time"] < time.time() - FORGOTTEN_SECONDS:
            _store.delete_data(worker)
    _beat()
    repeat(_beat, pause=BEAT_SECONDS, name="pulse")
    atexit.register(_sign_off)
