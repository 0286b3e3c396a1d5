"""Drawing only a few pages at once, so that a save is never one of a dozen threads that share a processor.

Python runs one thread at a time. More pages at once would all come later, and so would every save.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.http import HttpRequest, HttpResponse

AT_ONCE = 2
USUAL_SECONDS = 0.3  # a page that takes longer no longer holds up the next


class Gate:
    """Lets callers in by order of arrival."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: deque[object] = deque()
        self._inside: dict[object, float] = {}  # until when each counts

    def _wait_for_room(self, caller: object) -> None:
        while True:
            left = [until - time.monotonic() for until in self._inside.values()]
            counting = [seconds for seconds in left if seconds > 0]
            if self._waiting[0] is caller and len(counting) < AT_ONCE:
                return
            self._changed.wait(min(counting, default=None))

    @contextmanager
    def entered(self) -> Iterator[None]:
        caller = object()
        with self._changed:
            self._waiting.append(caller)
            self._wait_for_room(caller)
            self._inside[self._waiting.popleft()] = time.monotonic() + USUAL_SECONDS
            self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                del self._inside[caller]
                self._changed.notify_all()


class CrowdingMiddleware:
    def __init__(self, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self.respond, self.gate = respond, Gate()

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.method != "GET" or not request.path.startswith("/scenarios/"):
            return self.respond(request)
        with self.gate.entered():
            return self.respond(request)
