"""Ending a process together with any solver program that it started."""

import contextlib
import os
import sys
from typing import NoReturn

import psutil


def kill_descendants(pid: int) -> None:
    with contextlib.suppress(psutil.Error):
        for child in psutil.Process(pid).children(recursive=True):
            with contextlib.suppress(psutil.Error):
                child.kill()


def exit_now(code: int) -> NoReturn:
    """Exit without waiting for a solver's thread, which may not return for minutes."""
    kill_descendants(os.getpid())
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError):
            stream.flush()
    os._exit(code)
