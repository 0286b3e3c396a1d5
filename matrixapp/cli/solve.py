"""`stratmatrix solve`."""

import signal
import sys
import time
from argparse import Namespace
from importlib import import_module

from matrixapp.cli.output import print_answer
from matrixapp.cli.paths import load
from matrixapp.study.answer import answer
from matrixapp.study.compile import Compiled
from matrixapp.study.errors import StudyError
from matrixapp.study.wording import progress_words
from solver.result import MethodError, Result
from solver.watch import Watched

LINE = 79


def _show_progress(result: Result, places: int) -> None:
    line = f"{result.seconds:4.1f} s  {progress_words(result, places)} (Ctrl-C stops)"
    print(f"\r{line[:LINE]:{LINE}}", end="", file=sys.stderr, flush=True)


def run(arguments: Namespace) -> int:
    began = time.monotonic()
    compiled, on_terminal = Compiled(load(arguments.file)), sys.stderr.isatty()
    settings = {
        name: getattr(arguments, name) for name in ("time_limit", "gap", "method", "solver", "thorough")
    }
    search = Watched(compiled.problem, began=began, **settings)
    usual = signal.signal(signal.SIGINT, lambda *_: search.stop.set())
    try:
        result = search.wait(lambda now: _show_progress(now, compiled.value_places) if on_terminal else None)
    except MethodError as error:
        raise StudyError(str(error)) from None
    finally:
        signal.signal(signal.SIGINT, usual)
        if on_terminal:
            print(f"\r{'':{LINE}}\r", end="", file=sys.stderr, flush=True)
    code = print_answer(compiled.options, answer(compiled, result), as_json=arguments.json)
    if search.abandoned:
        import_module("matrixapp.processes").exit_now(code)
    return code
