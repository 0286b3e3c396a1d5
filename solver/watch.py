"""Keeping a time limit and a stop request even when the solver underneath ignores them."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from solver.problem import Problem
from solver.result import Result, Status
from solver.solve import solve

GRACE_SECONDS = 0.3  # for the search to end by itself


class Watched:
    """A solve in a thread of its own, with the settings of `solve`.

    The time since `began`, by `time.monotonic`, was spent on reading, and uses up to half of the limit.
    A thread cannot be killed. If `abandoned` is true after `wait`, the caller must end the process.
    """

    def __init__(
        self, problem: Problem, *, time_limit: float, began: float | None = None, **settings: Any
    ) -> None:
        if began is not None:
            time_limit -= min(time.monotonic() - began, time_limit / 2)
        self.stop = threading.Event()
        self.latest = Result(Status.UNKNOWN, method=settings.get("method", "auto"))
        self._began, self._limit = time.monotonic(), time_limit
        self._error: Exception | None = None
        self._finished = threading.Event()
        settings |= {"time_limit": time_limit, "stop": self.stop, "progress": self._note}
        threading.Thread(target=self._work, args=(problem, settings), daemon=True).start()

    def _note(self, result: Result) -> None:
        self.latest = result

    def _work(self, problem: Problem, settings: dict[str, Any]) -> None:
        try:
            self._note(solve(problem, **settings))
        except Exception as error:  # raised again in `wait`
            self._error = error
        finally:
            self._finished.set()

    @property
    def abandoned(self) -> bool:
        return not self._finished.is_set()

    def now(self) -> Result:
        """The best plan and bound so far."""
        return replace(self.latest, seconds=time.monotonic() - self._began) if self.abandoned else self.latest

    def wait(self, meanwhile: Callable[[Result], object] = lambda _: None) -> Result:
        """The result. `meanwhile` is given the state of the search about ten times a second."""
        while not self._finished.wait(0.1):
            if self.stop.is_set() or time.monotonic() - self._began >= self._limit:
                self.stop.set()
                self._finished.wait(GRACE_SECONDS)
                break
            meanwhile(self.now())
        if self._error:
            raise self._error
        return self.now()
