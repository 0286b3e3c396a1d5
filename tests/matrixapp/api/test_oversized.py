import http.client
import json
import socket
import threading
from wsgiref.simple_server import demo_app

import pytest
import waitress

from matrixapp.cli.server.oversized import RefusingChannel

PROMISED = (413, "application/json; charset=utf-8", {"detail": "The file is larger than 1 MB."})


@pytest.fixture
def connection(settings):
    settings.UPLOAD_LIMIT_BYTES, listener = 2**20, socket.create_server(("127.0.0.1", 0))
    server = waitress.create_server(demo_app, sockets=[listener], max_request_body_size=2**20)
    server.channel_class = RefusingChannel
    (serving := threading.Thread(target=server.run, daemon=True)).start()
    yield (client := http.client.HTTPConnection(*listener.getsockname(), timeout=60))
    client.close()
    server.trigger.pull_trigger(lambda: waitress.wasyncore.close_all(server._map))
    serving.join()
    server.task_dispatcher.shutdown()


def answer(connection):
    response = connection.getresponse()
    return response.status, response.getheader("Content-Type"), json.load(response)


@pytest.mark.parametrize("body", [bytes(40 * 2**20), [bytes(2**20)] * 40], ids=["whole", "chunked"])
def test_a_client_that_sends_everything_first_gets_the_error(connection, body):
    connection.request("POST", "/api/v1/studies", body)
    assert answer(connection) == PROMISED


@pytest.mark.parametrize("more", [{}, {"Expect": "100-continue"}])
def test_a_client_that_waits_is_told_at_once(connection, more):
    connection.request("PUT", "/api/v1/studies/1", headers={"Content-Length": str(2**40), **more})
    assert answer(connection) == PROMISED


def test_a_page_is_told_in_words(connection):
    connection.request("POST", "/import/", bytes(2**21))
    assert connection.getresponse().read() == b"The file is larger than 1 MB."
