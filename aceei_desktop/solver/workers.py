"""Shares a list of students out among threads, each with a workspace of its own."""

from collections.abc import Callable
from concurrent.futures import Executor
from typing import TypeVar

from aceei_desktop.solver.kernels.arrays import CUT_SHORT, Bids, Ints
from aceei_desktop.solver.kernels.demand import Workspace, new_workspace

Result = TypeVar("Result")

SHARED_WORK_SECONDS = 0.0015
"""Shorter work is not worth waking other threads for."""


class Workers:
    def __init__(self, bids: Bids, interrupt: Ints, executor: Executor, threads: int) -> None:
        self.threads = threads
        self.workspaces = [new_workspace(bids, interrupt)]
        self._bids, self._interrupt, self._executor = bids, interrupt, executor

    def share(self, work: Callable[[Ints, Workspace], Result], items: Ints, seconds: float) -> list[Result]:
        """The result of each batch, in order. `seconds` is a guess at the whole work's length."""
        if self.threads == 1 or seconds < SHARED_WORK_SECONDS or not len(items):
            return [work(items, self.workspaces[0])]
        while len(self.workspaces) < self.threads:
            self.workspaces.append(new_workspace(self._bids, self._interrupt))
        size = len(items) // max(self.threads, min(8 * self.threads, int(seconds * 500))) + 1
        starts, results = iter(range(0, len(items), size)), dict[int, Result]()

        def take_batches(workspace: Workspace) -> None:
            for start in starts:
                results[start] = work(items[start : start + size], workspace)

        others = [self._executor.submit(take_batches, workspace) for workspace in self.workspaces[1:]]
        take_batches(self.workspaces[0])
        for other in others:
            other.result()
        return [results[start] for start in sorted(results)]

    def was_cut_short(self) -> bool:
        """Whether overrun has left any search unproved."""
        return any(workspace.tally[CUT_SHORT] for workspace in self.workspaces)
