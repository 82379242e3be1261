"""Shares a list of students out among threads, each with a desk of its own."""

from collections.abc import Callable
from concurrent.futures import Executor
from typing import TypeVar

from aceei_desktop.solver.kernels.arrays import CUT_SHORT, Bids, Ints
from aceei_desktop.solver.kernels.demand import Desk, new_desk

Result = TypeVar("Result")

SHARED_WORK_SECONDS = 0.0015
"""Shorter work is not worth waking other threads for."""


class Crew:
    def __init__(self, bids: Bids, hurry: Ints, helpers: Executor, threads: int) -> None:
        self.threads = threads
        self.desks = [new_desk(bids, hurry)]
        self._bids, self._hurry, self._helpers = bids, hurry, helpers

    def share(self, work: Callable[[Ints, Desk], Result], items: Ints, seconds: float) -> list[Result]:
        """The result of each batch, in order. `seconds` is a guess at the whole work's length."""
        if self.threads == 1 or seconds < SHARED_WORK_SECONDS or not len(items):
            return [work(items, self.desks[0])]
        while len(self.desks) < self.threads:
            self.desks.append(new_desk(self._bids, self._hurry))
        size = len(items) // max(self.threads, min(8 * self.threads, int(seconds * 500))) + 1
        starts, results = iter(range(0, len(items), size)), dict[int, Result]()

        def take_batches(desk: Desk) -> None:
            for start in starts:
                results[start] = work(items[start : start + size], desk)

        others = [self._helpers.submit(take_batches, desk) for desk in self.desks[1:]]
        take_batches(self.desks[0])
        for other in others:
            other.result()
        return [results[start] for start in sorted(results)]

    def was_cut_short(self) -> bool:
        """Whether haste has left any search unproved."""
        return any(desk.tally[CUT_SHORT] for desk in self.desks)
