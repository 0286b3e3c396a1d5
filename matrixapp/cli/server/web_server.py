"""Waitress, run so that neither idle connections nor waiting requests silence it."""

import logging
import select
import socket
import sys
from contextlib import suppress
from itertools import islice
from typing import Any

import waitress
from waitress import wasyncore
from waitress.task import ThreadedTaskDispatcher

from matrixapp.cli.server.oversized import RefusingChannel

THREADS = 16
HEALTH_THREADS = 2
MOST_CONNECTIONS = 2000
OTHER_FILES = 200  # kept for databases, searches and large uploads
SELECT_BATCH = 500  # Windows has no poll(), and its select() takes 512 sockets

log = logging.getLogger(__name__)


def connection_limit() -> int:
    """As many as the open-file limit allows, once that is raised as far as need be."""
    if sys.platform == "win32":
        return MOST_CONNECTIONS
    import resource  # Windows has none

    wanted = 2 * MOST_CONNECTIONS + OTHER_FILES  # a large answer waits in a file of its own
    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    if allowed == resource.RLIM_INFINITY or allowed >= wanted:
        return MOST_CONNECTIONS
    raised = wanted if most == resource.RLIM_INFINITY else min(wanted, most)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (raised, most))
        allowed = raised
    limit = min(MOST_CONNECTIONS, max(allowed - OTHER_FILES, allowed // 4))
    if limit < MOST_CONNECTIONS:
        log.warning("With a limit of %s open files, the server holds only %s connections.", allowed, limit)
    return limit


class Threads:
    """The health check has threads of its own, since all the others may be waiting for the write lock."""

    def __init__(self, usual: ThreadedTaskDispatcher) -> None:
        self.usual, self.health = usual, ThreadedTaskDispatcher()
        self.health.set_thread_count(HEALTH_THREADS)

    def add_task(self, channel: Any) -> None:
        path = getattr(channel.requests[0], "path", "")  # a malformed request has none
        (self.health if path == "/health/" else self.usual).add_task(channel)

    def shutdown(self) -> None:
        self.usual.shutdown()
        self.health.shutdown()


class WebServer:
    def __init__(self, application: Any, listener: socket.socket, **options: Any) -> None:
        self.limit = connection_limit()
        self.sockets: dict[int, Any] = {}
        self.server = waitress.create_server(
            application,
            map=self.sockets,
            sockets=[listener],
            threads=THREADS,
            connection_limit=self.limit + 10,  # here it stops accepting: only if none is idle
            **options,
        )
        self.server.channel_class = RefusingChannel
        self.server.task_dispatcher = Threads(self.server.task_dispatcher)

    def _make_room(self) -> None:
        """Past the limit, the connection that has been silent for longest gives way."""
        channels = self.server.active_channels.values()
        if len(channels) > self.limit:
            idle = [channel for channel in channels if not channel.requests]
            if len(idle) > 1:  # the newest has had no time to ask
                min(idle, key=lambda channel: channel.last_activity).handle_close()

    def _turn(self) -> None:
        if hasattr(select, "poll"):
            wasyncore.poll2(1, self.sockets)
        elif len(self.sockets) <= SELECT_BATCH:
            wasyncore.poll(1, self.sockets)
        else:
            for start in range(0, len(self.sockets), SELECT_BATCH):
                batch = dict(islice(self.sockets.copy().items(), start, start + SELECT_BATCH))
                # Only the first batch, which has the listener, waits; and briefly, for the others' sake.
                wasyncore.poll(0 if start else 0.01, batch)

    def run(self) -> None:
        """Until Ctrl-C."""
        try:
            while True:
                self._make_room()
                self._turn()
        except KeyboardInterrupt:
            self.server.task_dispatcher.shutdown()
