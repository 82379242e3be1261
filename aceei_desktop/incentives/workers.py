"""Runs many allocations at once, one on each core."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from aceei_desktop.support.jobs import Job

Item = TypeVar("Item")
Result = TypeVar("Result")
Stop = Callable[[], bool]

_WAKE_SECONDS = 0.2  # On Windows, Ctrl-C cannot interrupt a wait without an end.


@contextmanager
def in_parallel(
    work: Callable[[Item, Stop], Result], items: Iterable[Item], job: Job
) -> Iterator[Iterator[Result]]:
    """Yields the results in the order of `items`, so that quick samples never stand in for slow ones.

    None comes once the job is stopped. Leaving the block stops whatever is still running.
    """
    from aceei_desktop.solver.run import usable_cores

    left = threading.Event()

    def stop() -> bool:
        return left.is_set() or job.is_stopped()

    def results() -> Iterator[Result]:
        for future in [executor.submit(work, item, stop) for item in items]:
            while not (future.done() or job.is_stopped()):
                wait([future], _WAKE_SECONDS)
            job.check()
            yield future.result()

    executor = ThreadPoolExecutor(usable_cores(), "aceei-sample")
    try:
        yield results()
    finally:
        left.set()
        executor.shutdown(cancel_futures=True)
