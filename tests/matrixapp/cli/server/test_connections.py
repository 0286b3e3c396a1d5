"""Browsers that hold connections open and say nothing."""

import socket
import sys
from contextlib import ExitStack
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from tests.support.databases import on_sqlite
from tests.support.server import Server

pytestmark = pytest.mark.slow

resource = pytest.importorskip("resource")

IDLE = 1100  # more than select() takes on any system
START = "\nfrom matrixapp.cli.main import main\nmain()"
FILE_LIMIT = "import resource as r\nr.setrlimit(r.RLIMIT_NOFILE, ({}, {}))"
USUAL_LIMIT = FILE_LIMIT.format(1024, "r.getrlimit(r.RLIMIT_NOFILE)[1]")
# Windows has no poll(), and its select() takes 512 sockets, whatever their numbers.
LIKE_WINDOWS = """
import select, selectors
poll = select.poll
def limited(reading, writing, failing, seconds):
    if max(map(len, (reading, writing, failing))) > 512:
        raise ValueError("too many file descriptors in select()")
    poller, reading, writing = poll(), set(reading), set(writing)
    for file in reading | writing:
        poller.register(file, select.POLLIN * (file in reading) | select.POLLOUT * (file in writing))
    ready = poller.poll(seconds * 1000)
    return [[file for file, state in ready if state & flag] for flag in (select.POLLIN, select.POLLOUT, 0)]
select.select = limited
del select.poll
"""


@pytest.fixture(scope="module")
def env(tmp_path_factory):
    return on_sqlite(tmp_path_factory.mktemp("data"))


@pytest.fixture
def crowded(tmp_path, env):
    """Starts a server after some code, and returns connections to it, oldest first."""
    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= most < 2 * IDLE:
        pytest.skip("needs more open files")
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(allowed, 2 * IDLE), most))
    with ExitStack() as stack:

        def start(code):
            program = [sys.executable, "-c", code + START]
            server = stack.enter_context(Server(tmp_path, "--no-worker", env=env, program=program))
            address = urlsplit(server.url).netloc
            connections = [HTTPConnection(address, timeout=30) for _ in range(IDLE)]
            for connection in connections:
                stack.callback(connection.close)
                connection.connect()
            return connections

        yield start


def status_on(connection):
    connection.request("GET", "/sign-in/")
    with connection.getresponse() as response:
        return response.status


@pytest.mark.parametrize("code", [USUAL_LIMIT, LIKE_WINDOWS], ids=["1024 files", "like Windows"])
def test_over_a_thousand_idle_connections_are_held_and_each_is_answered(crowded, code):
    assert [status_on(each) for each in crowded(code)[::-1][::157]] == [200] * 8


def test_with_too_few_files_the_longest_idle_give_way(crowded, tmp_path):
    oldest, *_, newest = crowded(FILE_LIMIT.format(400, 400))
    assert status_on(newest) == 200
    assert oldest.sock.recv(1, socket.MSG_PEEK) == b""
    assert "holds only 200 connections" in (tmp_path / "server.log").read_text()
