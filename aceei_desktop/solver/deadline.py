"""Keeps the time of a solve, reports its progress, and interrupts it."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from aceei_desktop.market.allocation import Ending
from aceei_desktop.solver.kernels.arrays import ABANDON, FINISH, RUN, ints

POLL_SECONDS = 0.02
LONGEST_OVERRUN = 5.0
"""The overrun at which `tabu`'s long searches are cut short. The audit then names the students affected."""

GRACE_SECONDS = 0.6
GRACE_SHARE = 0.05
"""A solve that is out of time may take this share of its limit, as well as GRACE_SECONDS, to finish."""


class Interrupted(Exception):
    """Time is up, or the user has stopped the solve. Whatever was being computed is unfinished."""


class Deadline:
    """While `guarding`, a thread polls for the end, because the solving thread may be inside a kernel."""

    def __init__(self, time_limit: float, stop: Callable[[], bool] | None) -> None:
        self.interrupt = ints(1)
        self.ending: Ending | None = None
        self.on_interrupt: Callable[[], None] | None = None
        self._interrupted_at = math.inf
        self._grace = GRACE_SECONDS
        self._time_limit = time_limit
        self._stop = stop
        self._started = time.perf_counter()
        self._paused_at: float | None = None

    @property
    def seconds(self) -> float:
        return (self._paused_at or time.perf_counter()) - self._started

    @property
    def overrun(self) -> float:
        """How much of the time allowed for finishing has passed."""
        return max(0.0, self.seconds - self._interrupted_at) / self._grace

    def check(self) -> None:
        if self.interrupt[0] == ABANDON:
            raise Interrupted

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For imports, which a solve's time leaves out."""
        self._paused_at = time.perf_counter()
        try:
            yield
        finally:
            self._started += time.perf_counter() - self._paused_at
            self._paused_at = None

    @contextmanager
    def guarding(self, *, may_abandon: bool) -> Iterator[None]:
        finished = threading.Event()

        def keep_polling() -> None:
            while not finished.wait(POLL_SECONDS):
                self._poll(may_abandon)

        self._poll(may_abandon)
        guard = threading.Thread(target=keep_polling, name="aceei-deadline", daemon=True)
        guard.start()
        try:
            yield
        finally:
            finished.set()
            guard.join()

    def _poll(self, may_abandon: bool) -> None:
        if self.ending != "stopped" and self._stop and self._stop():
            self.ending, self._interrupted_at, self._grace = "stopped", self.seconds, GRACE_SECONDS
        elif not self.ending and self.seconds >= self._time_limit:
            self.ending, self._interrupted_at = "time limit", self.seconds
            self._grace += GRACE_SHARE * self._time_limit
        if not self.ending:
            return
        self.interrupt[0] = ABANDON if may_abandon else FINISH if self.overrun > LONGEST_OVERRUN else RUN
        # Called at every poll, since CP-SAT ignores a stop that comes before its search begins.
        if interrupt := self.on_interrupt:
            interrupt()
