"""Answering a request that is so large that Waitress refuses it before Django sees it."""

import contextlib
import json
import socket
import time
from typing import Any

from django.conf import settings
from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask
from waitress.utilities import RequestEntityTooLarge

DRAIN_SECONDS = 60


class _Refusal(RequestEntityTooLarge):
    def __init__(self, path: str) -> None:
        super().__init__(f"The file is larger than {settings.UPLOAD_LIMIT_BYTES // 2**20} MB.")
        self.is_api = path.startswith("/api/")

    def to_response(self, ident: str | None = None) -> tuple[str, list[tuple[str, str]], bytes]:
        kind = "application/json" if self.is_api else "text/plain"
        body = json.dumps({"detail": self.body}) if self.is_api else self.body
        return f"{self.code} {self.reason}", [("Content-Type", f"{kind}; charset=utf-8")], body.encode()


class _RefusingTask(ErrorTask):
    def execute(self) -> None:
        if isinstance(self.request.error, RequestEntityTooLarge):
            self.request.error, self.channel.has_refused = _Refusal(self.request.path), True
        super().execute()


class _Drain(wasyncore.dispatcher):
    """Throws away the rest of a refused request.

    Most clients send all of it before they read. Closing at once would show them a broken connection.
    """

    def __init__(self, connection: socket.socket, channels: dict[int, Any]) -> None:
        connection.shutdown(socket.SHUT_WR)
        self.deadline = time.monotonic() + DRAIN_SECONDS
        super().__init__(connection, channels)

    def writable(self) -> bool:
        return time.monotonic() > self.deadline  # which is how the server's loop comes to close it

    def handle_read(self) -> None:
        self.recv(2**20)

    def handle_write(self) -> None:
        self.close()

    def handle_close(self) -> None:
        self.close()


class RefusingChannel(HTTPChannel):
    """A connection, for a Waitress server's `channel_class`."""

    error_task_class = _RefusingTask
    has_refused = False

    def send_continue(self) -> None:
        if not self.request.error:  # a client that asks first is told before it sends anything
            super().send_continue()

    def handle_close(self) -> None:
        if self.has_refused and self.connected:
            self.has_refused = False
            with contextlib.suppress(OSError):  # the client has gone
                _Drain(self.socket.dup(), self._map)
        super().handle_close()
