"""Waiting for a search: progress on a terminal, Ctrl-C for the best so far, and leaving a stuck solver."""

import signal
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any

from matrixapp.study.answer import Answer, answer
from matrixapp.study.errors import StudyError
from matrixapp.study.model.compile import Compiled
from matrixapp.study.wording.results import progress_words
from solver.result import MethodError
from solver.watch import Background, State, Watched

LINE = 79


def _show(line: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{line[:LINE]:{LINE}}\r", end="", file=sys.stderr, flush=True)


def wait(work: Background[State], words: Callable[[State], str]) -> State:
    usual = signal.signal(signal.SIGINT, lambda *_: work.stop.set())
    try:
        return work.wait(lambda now: _show(f"{work.clock.elapsed:4.1f} s  {words(now)} (Ctrl-C stops)"))
    except MethodError as error:
        raise StudyError(str(error)) from None
    finally:
        signal.signal(signal.SIGINT, usual)
        _show("")


def leave(code: int, *works: Background[Any]) -> int:
    """The exit code; but the process ends here if a solver's thread is still running."""
    if any(work.abandoned for work in works):
        import_module("matrixapp.processes").exit_now(code)
    return code


def solved(compiled: Compiled, began: float, **settings: Any) -> tuple[Answer, Watched]:
    search = Watched(compiled.problem, began=began, groups=compiled.row_sets, **settings)
    return answer(compiled, wait(search, lambda now: progress_words(now, compiled.value_places))), search
