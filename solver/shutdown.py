"""Letting Python exit while a search is still going in another thread.

Once Python is shutting down, a thread that comes back to it from HiGHS aborts the process. So each search is
asked to end first. HiGHS can ignore that for a minute, and is then kept from coming back instead.
"""

import atexit
import contextlib
import math
import threading
import time
from collections.abc import Callable

import highspy

PATIENCE_SECONDS = 1.0
LAST_CALL_SECONDS = 0.2  # for a callback that had just begun
_Callback = highspy.cb.HighsCallbackType

_searches: dict[threading.Thread, threading.Event] = {}
_solving: set[highspy.Highs] = set()


def start_search(work: Callable[[], None], stop: threading.Event) -> None:
    """Do the work in a thread of its own. `stop` is set if Python exits first."""

    def tracked() -> None:
        try:
            work()
        finally:
            del _searches[thread]

    thread = threading.Thread(target=tracked, daemon=True)
    _searches[thread] = stop
    thread.start()


def run_highs(highs: highspy.Highs) -> None:
    """For a run that may be long."""
    _solving.add(highs)
    try:
        highs.run()
    finally:
        _solving.remove(highs)


def _wait(seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while _searches and time.monotonic() < deadline:
        with contextlib.suppress(KeyboardInterrupt):  # the user is leaving already
            time.sleep(0.01)


@atexit.register
def _end_searches() -> None:
    for stop in _searches.copy().values():
        stop.set()
    for highs in _solving.copy():
        highs.setOptionValue("time_limit", 0.0)
    _wait(PATIENCE_SECONDS)
    for highs in _solving.copy():
        highs.setOptionValue("time_limit", math.inf)
        highs.stopCallback(_Callback.kCallbackMipInterrupt)
        highs.stopCallback(_Callback.kCallbackMipImprovingSolution)
    _wait(LAST_CALL_SECONDS)
