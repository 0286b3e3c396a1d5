"""Keeping a time limit and a stop request even when the solver underneath ignores them."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Generic, TypeVar

from solver.analysis.conflict import conflict
from solver.arrays import Index
from solver.clock import Clock
from solver.problem import Problem
from solver.result import Result, Status, weakest
from solver.shutdown import start_search
from solver.solve import solve

GRACE_SECONDS = 0.3  # for the work to end by itself

State = TypeVar("State")


class Background(Generic[State]):
    """Work in a thread of its own. It is given a clock, and a function to call with each new state.

    The time since `began`, by `time.monotonic`, was spent on reading, and uses up to half of the limit.
    A thread cannot be killed. If `abandoned` is true after `wait`, it works on until it notices, or
    until the process ends.
    """

    def __init__(
        self,
        work: Callable[[Clock, Callable[[State], None]], object],
        first: State,
        time_limit: float,
        began: float | None = None,
    ) -> None:
        if began is not None:
            time_limit -= min(time.monotonic() - began, time_limit / 2)
        self.clock, self.latest = Clock(time_limit), first
        self.stop = self.clock.stop
        self._error: Exception | None = None
        self._finished = threading.Event()
        start_search(lambda: self._work(work), self.stop)

    def _note(self, state: State) -> None:
        self.latest = state

    def _work(self, work: Callable[[Clock, Callable[[State], None]], object]) -> None:
        try:
            work(self.clock, self._note)
        except MemoryError:  # like running out of time, it leaves the last state true
            self.clock.lack_memory()
        except Exception as error:  # raised again in `wait`
            self._error = error
        finally:
            self._finished.set()

    @property
    def abandoned(self) -> bool:
        return not self._finished.is_set()

    def now(self) -> State:
        return self.latest

    def wait(self, meanwhile: Callable[[State], object] = lambda _: None) -> State:
        """The last state. `meanwhile` is given the latest one about ten times a second."""
        while not self._finished.wait(0.1):
            if self.clock.out:
                self.stop.set()
                self._finished.wait(GRACE_SECONDS)
                break
            meanwhile(self.now())
        if self._error:
            raise self._error
        return self.now()


class Watched(Background[Result]):
    """A solve, with the settings of `solve`. With no plan, a conflict is sought among `groups` of rows."""

    def __init__(
        self,
        problem: Problem,
        *,
        time_limit: float,
        began: float | None = None,
        groups: list[Index] | None = None,
        **settings: Any,
    ) -> None:
        def work(clock: Clock, note: Callable[[Result], None]) -> None:
            result = solve(problem, time_limit=clock.remaining, stop=clock.stop, progress=note, **settings)
            note(result)
            if result.status is Status.INFEASIBLE and groups is not None:
                for found in conflict(problem, groups, clock):
                    proof = weakest(result.proof, clock.proof)
                    note(replace(result, conflict=found, proof=proof, seconds=clock.elapsed))

        super().__init__(
            work, Result(Status.UNKNOWN, method=settings.get("method", "auto")), time_limit, began
        )

    def now(self) -> Result:
        """The best plan and bound so far."""
        if self.clock.short_of_memory:
            return replace(self.latest, seconds=self.clock.elapsed, short_of_memory=not self.latest.proven)
        return replace(self.latest, seconds=self.clock.elapsed) if self.abandoned else self.latest
