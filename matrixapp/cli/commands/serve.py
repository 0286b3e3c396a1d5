"""`stratmatrix serve`."""

import os
import signal
import socket
import sys
import threading
import webbrowser
from argparse import Namespace
from importlib import import_module

from django.conf import settings
from django.urls import reverse

from matrixapp.cli.manage import data_place, migrate, service, start_django
from matrixapp.cli.server.web_server import WebServer
from matrixapp.study.errors import StudyError

DEFAULT_PORT = 8000
EVERY_ADDRESS = ("0.0.0.0", "::")
UNDECLARED_PROXY = (
    "Set STRATMATRIX_PROXIES to your proxy's address. Until then everyone seems to come from it, "
    "so a stranger's wrong passwords lock a user out from everywhere."
)


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, DEFAULT_PORT if port is None else port), family=family)
    except OSError as error:
        if port is None:
            return _listen(host, 0)
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise StudyError(f"Cannot listen on {host}, port {port}: {cause}.") from None


def run(arguments: Namespace) -> int:
    start_django()
    listener = _listen(arguments.host, arguments.port)
    migrate()
    if arguments.host in EVERY_ADDRESS:
        host = "localhost"
        settings.ALLOWED_HOSTS.append(socket.gethostname())
    else:
        host = f"[{arguments.host}]" if ":" in arguments.host else arguments.host
        settings.ALLOWED_HOSTS.append(host)
    if arguments.no_worker:
        settings.SEARCHES = 0
    settings.SECURE_PROXY_SSL_HEADER = None  # `url_scheme` settles it, whatever a header says
    if settings.HTTPS and not settings.PROXIES:
        print(UNDECLARED_PROXY, file=sys.stderr)
    # These need Django to be set up.
    application = import_module("matrixapp.wsgi").application
    token = service("accounts.setup").issue_setup_token()
    server = WebServer(
        application,
        listener,
        clear_untrusted_proxy_headers=False,  # Waitress can trust only one address: see proxies.py
        ident="Stratmatrix",
        url_scheme="https" if settings.HTTPS else "http",
        max_request_body_size=settings.UPLOAD_LIMIT_BYTES + 2**20,  # refused before it is read
    )

    address = f"http://{host}:{listener.getsockname()[1]}"
    print(f"Stratmatrix is at {address}/ (Ctrl-C stops it)\nData: {data_place()}", flush=True)
    if token:
        address += reverse("setup", args=[token])
        print(f"Create the first administrator at this link, which works once:\n{address}", flush=True)
    if not arguments.no_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    server.run()
    return 0
