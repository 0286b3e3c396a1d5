"""`stratmatrix worker`."""

import signal
import time
from argparse import Namespace
from importlib import import_module

from django.conf import settings

from matrixapp.cli.manage import data_place, migrate, start_django


def run(arguments: Namespace) -> int:
    start_django()
    migrate()
    searches = max(1, settings.SEARCHES)
    import_module("matrixapp.jobs.queue").start_worker(searches)  # needs Django to be set up
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    print(f"Solving up to {searches} runs at once for {data_place()} (Ctrl-C stops it)", flush=True)
    try:
        while True:
            time.sleep(1)
    except KeyboardInterrupt:
        return 0
