"""Progress and cancellation for long work, with no tie to a window."""

import threading
from collections.abc import Callable


class Stopped(Exception):
    """The user stopped the job."""


class Job:
    """Handed to long work, which calls `advance` often. Any thread may call `stop`."""

    def __init__(self, on_progress: Callable[[int, int], None] | None = None) -> None:
        self._on_progress = on_progress
        self._stop = threading.Event()

    def stop(self) -> None:
        self._stop.set()

    def is_stopped(self) -> bool:
        return self._stop.is_set()

    def check(self) -> None:
        if self.is_stopped():
            raise Stopped

    def advance(self, done: int, total: int) -> None:
        self.check()
        if self._on_progress:
            self._on_progress(done, total)
