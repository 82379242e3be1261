"""Runs many allocations at once, one on each core.

This process works on one core, and a helper process on each of the others. Until a helper is ready, or if
none can start, a thread stands in for it. So short work never waits, and no result depends on who made it.
"""

import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from typing import Any, Generic, TypeVar

from aceei_desktop.incentives.helpers import Helper, Lost, Stop
from aceei_desktop.support.jobs import Job

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_HELPERS = 7
"""Each holds a copy of the solver and of the market."""

HELP_AFTER_SECONDS = 1.0
"""A helper takes about so long to start, so shorter work goes without."""

_WORTH_HELP = 10_000
_MOST_FAILED_STARTS = 3
_CHUNK_SECONDS = 0.05
_WAKE_SECONDS = 0.2  # On Windows, Ctrl-C cannot interrupt a wait without an end.


class _Reserve:
    """The helpers outlive a call, since the next is seldom far off."""

    def __init__(self) -> None:
        self.idle: list[Helper] = []
        self._lock = threading.Lock()
        self._lent = self._failed_starts = 0

    def borrow(self, may_start: bool) -> Helper | None:
        """One that is ready for work, if there is one."""
        with self._lock:
            for helper in list(self.idle):
                try:
                    if helper.is_ready():
                        self.idle.remove(helper)
                        self._lent += 1
                        return helper
                except Lost:
                    self.idle.remove(helper)
                    self._failed_starts += 1
                    helper.end()
        if may_start:
            self.fill()
        return None

    def give_back(self, helper: Helper, is_lost: bool) -> None:
        with self._lock:
            self._lent -= 1
            helper.end() if is_lost else self.idle.append(helper)

    def fill(self) -> None:
        with self._lock:
            wanted = min(lanes() - 1, MOST_HELPERS) - self._lent
            while len(self.idle) < wanted and self._failed_starts < _MOST_FAILED_STARTS:
                try:
                    self.idle.append(Helper())
                except OSError:
                    self._failed_starts += 1


_reserve = _Reserve()


def lanes() -> int:
    """Asked before the solver is loaded, so it cannot be the solver's own count."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def expect_work(placements: int) -> None:
    """Students times allocations. For long work, the helpers load the solver while this process does."""
    if placements >= _WORTH_HELP:
        _reserve.fill()


def helper_answers(seconds: float = 180.0) -> bool:
    """Whether a helper process can start here, and work."""
    with suppress(OSError, Lost):
        helper = Helper()
        try:
            return helper.is_ready(seconds) and helper.run(_echo, 1, [2], lambda: False) == [(1, 2)]
        finally:
            helper.end()
    return False


def _echo(shared: int, item: int, stop: Stop) -> tuple[int, int]:
    return shared, item


@contextmanager
def in_parallel(
    work: Callable[[Shared, Item, Stop], Result], shared: Shared, items: Sequence[Item], job: Job
) -> Iterator[Iterator[Result]]:
    """Yields the results in the order of `items`, so that quick samples never stand in for slow ones.

    None comes once the job is stopped. Leaving the block stops whatever is still running.
    """
    queue = _Queue(work, shared, items, job, min(lanes(), MOST_HELPERS + 1, len(items)))
    threads = [
        threading.Thread(target=queue.drain, args=(lane > 0,), name="aceei-sample")
        for lane in range(queue.lanes)
    ]

    def results() -> Iterator[Result]:
        for future in queue.futures:
            while not (future.done() or job.is_stopped()):
                wait([future], _WAKE_SECONDS)
            job.check()
            yield future.result()

    try:
        for thread in threads:
            thread.start()
        yield results()
    finally:
        queue.is_left = True
        for thread in threads:
            if thread.ident:
                thread.join()


class _Queue(Generic[Result]):
    def __init__(
        self, work: Callable[..., Result], shared: object, items: Sequence[Any], job: Job, lanes: int
    ) -> None:
        self._work, self._shared, self._items, self._job, self.lanes = work, shared, items, job, lanes
        self.futures: list[Future[Result]] = [Future() for _ in items]
        self.is_left = False
        self._next, self._lock, self._began = 0, threading.Lock(), time.monotonic()

    def drain(self, may_delegate: bool) -> None:
        helper, size = None, 1
        while not self._stop() and (places := self._take(size)):
            began = time.monotonic()
            if may_delegate and not helper:
                helper = _reserve.borrow(may_start=began - self._began >= HELP_AFTER_SECONDS)
            if helper and self._delegate(helper, places):
                # Each hand-over waits for this process's GIL, so quick items go several at a time.
                size = int(_CHUNK_SECONDS * len(places) / max(time.monotonic() - began, 1e-4))
                continue
            if helper:
                _reserve.give_back(helper, is_lost=True)
                helper, size = None, 1
            self._do(places)
        if helper:
            _reserve.give_back(helper, is_lost=False)

    def _take(self, size: int) -> range:
        with self._lock:
            first, left = self._next, len(self._items) - self._next
            self._next += min(left, max(1, min(size, left // (2 * self.lanes))))
            return range(first, self._next)

    def _delegate(self, helper: Helper, places: range) -> bool:
        try:
            results = helper.run(self._work, self._shared, [self._items[at] for at in places], self._stop)
        except Lost:
            return False
        for at, result in zip(places, results or (), strict=False):
            self.futures[at].set_result(result)
        return True

    def _do(self, places: range) -> None:
        for at in places:
            try:
                self.futures[at].set_result(self._work(self._shared, self._items[at], self._stop))
            except BaseException as error:
                self.futures[at].set_exception(error)

    def _stop(self) -> bool:
        return self.is_left or self._job.is_stopped()
