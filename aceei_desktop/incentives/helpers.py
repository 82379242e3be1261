"""Helper processes. Half of a small solve is Python, which threads cannot share out.

This module is the first that a helper imports, so it imports nothing heavy.
"""

import gc
import multiprocessing
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import Any

Stop = Callable[[], bool]
Work = Callable[[Any, Any, Stop], Any]
"""Takes what the items share, an item, and a stop. It is a module's own function, so that it pickles."""

IDLE_SECONDS = 300.0
"""A helper that nobody has needed for so long ends, and gives its memory back."""

_POLL_SECONDS = 0.02
_starting = threading.Lock()


class Lost(Exception):
    """The helper has ended, or could not do the work."""


class Helper:
    """For one thread at a time. The process ends with its parent."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")  # Forking is unsafe beside Qt and threads.
        self._pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end,), name="aceei-helper", daemon=True)
        with _main_module_hidden():
            self.process.start()
        far_end.close()
        self._is_ready = False
        self._shared: object = None

    def is_ready(self, seconds: float = 0.0) -> bool:
        """Whether it has loaded the solver. Waits so long for that."""
        try:
            self._is_ready = self._is_ready or (self._pipe.poll(seconds) and self._pipe.recv())
        except (EOFError, OSError) as error:
            raise Lost from error
        return self._is_ready

    def run(self, work: Work, shared: object, items: Sequence[object], stop: Stop) -> list[Any] | None:
        """The results, or None if the work was stopped."""
        was_stopped = False
        try:
            self._pipe.send((work, None if shared is self._shared else shared, items))
            self._shared = shared
            while not self._pipe.poll(_POLL_SECONDS):
                if not was_stopped and stop():
                    was_stopped = True
                    self._pipe.send(None)
            results: list[Any] | None = self._pipe.recv()
        except (EOFError, OSError) as error:
            raise Lost from error
        if results is None and not was_stopped:
            raise Lost
        return None if was_stopped else results

    def end(self) -> None:
        self._pipe.close()
        self.process.terminate()
        self.process.join()


@contextmanager
def _main_module_hidden() -> Iterator[None]:
    """A spawned process would run the caller's script again, and a helper needs nothing from it."""
    with _starting:
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            yield
        finally:
            sys.modules["__main__"] = main


def _serve(pipe: Any) -> None:
    """Any message that comes during the work is a stop."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle.
    gc.set_threshold(100_000)
    from aceei_desktop.solver.run import compile_kernels

    compile_kernels()
    gc.freeze()
    shared = None
    with suppress(EOFError, OSError):
        pipe.send(True)
        while pipe.poll(IDLE_SECONDS):
            if order := pipe.recv():
                work, latest, items = order
                shared = shared if latest is None else latest
                pipe.send(_results(work, shared, items, pipe.poll))


def _results(work: Work, shared: object, items: Sequence[object], stop: Stop) -> list[Any] | None:
    """After a fault the parent does the work itself, and so meets the fault with its traceback."""
    with suppress(Exception):
        results = [work(shared, item, stop) for item in items if not stop()]
        return results if len(results) == len(items) else None
    return None
