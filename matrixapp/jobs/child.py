"""The process that searches. It uses no Django and no database, so killing it can lose nothing stored."""

import multiprocessing
import signal
import threading
import time
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

from matrixapp.processes import exit_now, kill_descendants
from matrixapp.study.answer import answer
from matrixapp.study.changes import choice_of
from matrixapp.study.compile import Compiled
from matrixapp.study.numbers import shifted
from matrixapp.study.packing import packed, unpacked_answer, unpacked_study
from matrixapp.study.wording import progress_words
from solver.result import Result
from solver.watch import Watched

STOP = "stop"


@dataclass(frozen=True)
class Order:
    study: bytes  # packed
    earlier: bytes | None  # a packed answer to the same study, to improve on
    time_limit: float
    thorough: bool


@dataclass(frozen=True)
class Report:
    words: str = ""
    result: bytes | None = None  # a packed answer, when there is a new plan
    final: bool = False
    spent: bool = False  # a solver's thread is still running, so this process must be replaced


def _search(line: Connection, order: Order) -> None:
    began, compiled = time.monotonic(), Compiled(unpacked_study(order.study))
    settings: dict[str, Any] = {"thorough": order.thorough}
    if order.earlier and (earlier := unpacked_answer(order.earlier)).plan is not None:
        settings["start"] = choice_of(compiled.options, earlier.plan)
        settings["bound"] = (
            None if earlier.bound is None else int(shifted(earlier.bound, compiled.value_places))
        )
    search = Watched(compiled.problem, time_limit=order.time_limit, began=began, **settings)
    sent, next_plan = None, 0.0

    def report(now: Result) -> None:
        nonlocal sent, next_plan
        if line.poll() and line.recv() == STOP:
            search.stop.set()
        result, clock = None, time.monotonic()
        if now.choice is not sent and clock >= next_plan:
            sent, result = now.choice, packed(answer(compiled, now))
            next_plan = clock + 0.4 + 10 * (time.monotonic() - clock)  # reporting takes a tenth at most
        line.send(Report(progress_words(now, compiled.value_places), result))

    result = search.wait(report)
    line.send(Report(result=packed(answer(compiled, result)), final=True, spent=search.abandoned))


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        exit_now(1)


def _serve(line: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent
    threading.Thread(target=_die_with_parent, daemon=True).start()
    try:
        while True:
            if isinstance(order := line.recv(), Order):  # a late STOP is for a search that is over
                _search(line, order)
    except (EOFError, ConnectionError):
        exit_now(0)


class Child:
    """The parent's end. The process starts at once, so that it is warm when the first order comes."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.line, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,), daemon=True)
        self.process.start()
        theirs.close()

    def kill(self) -> None:
        if self.process.pid and self.process.is_alive():
            kill_descendants(self.process.pid)
            self.process.kill()
        self.process.join()
        self.line.close()
