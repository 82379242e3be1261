"""Progress on standard error: one line that changes on a terminal, a line now and then in a log."""

import shutil
import sys
import time

from aceei_desktop.support.jobs import Job

_TERMINAL_SECONDS = 0.1
_LOG_SECONDS = 2.0


class ProgressLine:
    """A context manager. Work that ends quickly shows nothing."""

    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        self._shown_at = time.monotonic()
        self._width = 0

    def __enter__(self) -> "ProgressLine":
        self._shown_at = time.monotonic()
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            print(" " * self._width, end="\r", file=sys.stderr, flush=True)

    def show(self, text: str) -> None:
        now = time.monotonic()
        if now - self._shown_at < (_TERMINAL_SECONDS if self._is_terminal else _LOG_SECONDS):
            return
        self._shown_at = now
        if self._is_terminal:
            text = text[: shutil.get_terminal_size().columns - 1].ljust(self._width)
            self._width = len(text)
        print(text, end="\r" if self._is_terminal else "\n", file=sys.stderr, flush=True)

    def job(self, doing: str) -> Job:
        return Job(lambda done, total: self.show(f"{doing}: {done / max(total, 1):.0%}"))
