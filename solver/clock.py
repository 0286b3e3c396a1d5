"""When a search must end."""

import math
import threading
import time

from solver.result import Proof, weakest

SHORT_SECONDS = 60  # a search with no more time than this keeps within about 2 GB


class Clock:
    """Runs out at a deadline, when `stop` is set, or after an allowance of work.

    Work is counted in ticks of roughly a millisecond, which do not depend on the machine's speed or load.
    A stage that is limited by ticks therefore ends at the same point, with the same plan, every time.
    """

    def __init__(self, seconds: float = math.inf, stop: threading.Event | None = None) -> None:
        self.started = time.monotonic()
        self.deadline = self.started + seconds
        self.stop = stop or threading.Event()
        self.ticks = 0.0
        self.allowance = math.inf
        self.short_of_memory = False  # a step was left out for the lack of it
        self.proof: Proof | None = None  # the weakest of the solves that an analysis made in this time
        self._outer: Clock | None = None

    def stage(self, ticks: float) -> "Clock":
        """A clock for part of the search, whose work counts towards this one too."""
        inner = Clock(self.remaining, self.stop)
        inner.allowance, inner._outer = min(ticks, self.allowance - self.ticks), self
        return inner

    def spell(self, seconds: float) -> "Clock":
        """A clock for one solve of an analysis, with no more time than this one has left."""
        inner = Clock(min(seconds, self.remaining), self.stop)
        inner._outer, inner.proof = self, self.proof
        return inner

    def rely_on(self, proof: Proof | None) -> None:
        self.proof = weakest(self.proof, proof)
        if self._outer:
            self._outer.rely_on(proof)

    def tick(self, work: float = 1) -> None:
        self.ticks += work
        if self._outer:
            self._outer.tick(work)

    def affords(self, size: int, most: int) -> bool:
        """Whether to take a step of this size, if a short search has the memory for `most`."""
        return size <= most or self.remaining > SHORT_SECONDS

    def lack_memory(self) -> None:
        self.short_of_memory = True
        if self._outer:
            self._outer.lack_memory()

    @property
    def rationed(self) -> bool:
        return self.allowance < math.inf

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    @property
    def late(self) -> bool:
        """Out of time or stopped, whatever is left of the allowance."""
        return self.stop.is_set() or self.remaining == 0

    @property
    def out(self) -> bool:
        return self.ticks >= self.allowance or self.late
