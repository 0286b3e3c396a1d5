"""The process that searches. It uses no Django and no database, so killing it can lose nothing stored."""

import multiprocessing
import signal
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

from matrixapp.processes import exit_now, kill_descendants
from matrixapp.questions.base import Setting
from matrixapp.questions.catalogue import asked, packed_finding, progress_of, read_question
from matrixapp.study.answer import answer, result_of
from matrixapp.study.format.packing import packed, unpacked_answer, unpacked_study
from matrixapp.study.model.compile import Compiled
from matrixapp.study.wording.results import progress_words
from solver.watch import Background, State, Watched

STOP = "stop"


@dataclass(frozen=True)
class Order:
    study: bytes  # packed
    earlier: bytes | None  # a packed answer to the same study, to improve on
    time_limit: float
    thorough: bool
    question: str | None = None  # to answer about the study, instead of solving it


@dataclass(frozen=True)
class News:
    words: str = ""
    result: bytes | None = None  # a packed answer or finding, when there is a new one
    final: bool = False
    spent: bool = False  # a solver's thread is still running, so this process must be replaced


def _follow(
    line: Connection,
    work: Background[State],
    words: Callable[[State], str],
    pack: Callable[[State], bytes | None],
    essence: Callable[[State], object],
    pause: float,
    delay: float = 0,
) -> None:
    """Report on the work until it ends. After `delay`, each new `essence` is sent, `pause` seconds apart."""
    sent = None
    next_result = time.monotonic() + delay

    def report(now: State) -> None:
        nonlocal sent, next_result
        if line.poll() and line.recv() == STOP:
            work.stop.set()
        result = None
        clock = time.monotonic()
        if essence(now) is not sent and clock >= next_result:
            sent = essence(now)
            result = pack(now)
            next_result = clock + pause + 10 * (time.monotonic() - clock)  # reporting takes a tenth at most
        line.send(News(words(now), result))

    last = work.wait(report)
    line.send(News(result=pack(last), final=True, spent=work.abandoned))


def _search(line: Connection, order: Order) -> None:
    began = time.monotonic()
    compiled = Compiled(unpacked_study(order.study))
    earlier = result_of(compiled, unpacked_answer(order.earlier)) if order.earlier else None
    if order.question:
        inquiry = asked(read_question(order.question), Setting(compiled, earlier), order.time_limit, began)
        _follow(
            line,
            inquiry,
            words=progress_of,
            pack=lambda now: packed_finding(now) if now else None,
            essence=lambda now: now,
            pause=3,
            delay=1.5,
        )
        return
    settings: dict[str, Any] = {"thorough": order.thorough, "groups": compiled.row_sets}
    if earlier and earlier.choice is not None:
        settings |= {"start": earlier.choice, "bound": earlier.bound, "proof": earlier.proof}
    _follow(
        line,
        Watched(compiled.problem, time_limit=order.time_limit, began=began, **settings),
        words=lambda now: progress_words(now, compiled.value_places),
        pack=lambda now: packed(answer(compiled, now)),
        essence=lambda now: now.choice,
        pause=0.4,
    )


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
