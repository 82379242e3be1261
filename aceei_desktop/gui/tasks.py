"""The one way to run work off the window's thread.

task = Task(dialog)
task.succeeded.connect(dialog.show_result)
task.start(lambda job: compute(market, job))
"""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QThread, Signal
from shiboken6 import isValid

from aceei_desktop.gui import interpreter
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job, Stopped

STACK_BYTES = 8 * 1024 * 1024  # The 512 KB that macOS gives a thread is too little for the compiler.
_PROGRESS_SECONDS = 0.04


class TaskJob(Job):
    """A Job whose `report(value)` sends a partial result to the task's `reported` signal."""

    def __init__(self, on_progress: Callable[[int, int], None], report: Callable[[object], None]) -> None:
        super().__init__(on_progress)
        self.report = report


Work = Callable[[TaskJob], object]


class Task(QObject):
    """Runs one piece of work at a time. The work must touch no widget; signals arrive on the window's thread.

    `failed` carries an InputError. Any other exception is a fault of ours, and goes to `sys.excepthook`.
    `ended` follows every outcome. Deleting the task, or its parent, cancels the work.
    """

    progressed = Signal(object, object)  # done, total
    reported = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)
    stopped = Signal()
    ended = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._worker: _Worker | None = None

    def is_running(self) -> bool:
        return self._worker is not None

    def start(self, work: Work) -> None:
        """Cancels any earlier work, so that no stale result arrives."""
        self.cancel()
        self._worker = _Worker(self, work)
        self.destroyed.connect(self._worker.stop)
        if not _workers:
            interpreter.share_with_workers()
        _workers.add(self._worker)
        self._worker.start()

    def stop(self) -> None:
        """Asks the work to stop. It ends in `stopped`, or in `succeeded` if it returns its best so far."""
        if self._worker:
            self._worker.stop()

    def cancel(self) -> None:
        """Asks the work to stop, and sends no further signal from it."""
        self.stop()
        self._worker = None

    def _finish(self, result: object, error: BaseException | None) -> None:
        self._worker = None
        if error is None:
            self.succeeded.emit(result)
        elif isinstance(error, Stopped):
            self.stopped.emit()
        elif isinstance(error, InputError):
            self.failed.emit(error)
        if isValid(self):
            self.ended.emit()
        if error is not None and not isinstance(error, Stopped | InputError):
            raise error


class _Worker(QThread):
    """Has no parent, because Qt aborts when a running thread is deleted along with a closed dialog."""

    _progressed = Signal(object, object)
    _reported = Signal(object)

    def __init__(self, task: Task, work: Work) -> None:
        super().__init__()
        self.setStackSize(STACK_BYTES)
        self.task = task
        self._work = work
        self._job = TaskJob(self._send_progress, self._reported.emit)
        self._outcome: tuple[object, BaseException | None] = (None, None)
        self._progress_sent = 0.0
        self._progressed.connect(self._pass_progress, Qt.ConnectionType.QueuedConnection)
        self._reported.connect(self._pass_report, Qt.ConnectionType.QueuedConnection)
        self.finished.connect(self.retire, Qt.ConnectionType.QueuedConnection)

    def run(self) -> None:
        try:
            self._outcome = (self._work(self._job), None)
        except BaseException as error:
            self._outcome = (None, error)

    def stop(self) -> None:
        self._job.stop()

    def retire(self) -> None:
        if self not in _workers:
            return
        self.wait()
        _workers.remove(self)
        if not _workers:
            interpreter.stop_sharing()
        outcome, wanted = self._outcome, self._is_wanted()
        del self._outcome, self._work
        self.deleteLater()
        if wanted:
            self.task._finish(*outcome)

    def _is_wanted(self) -> bool:
        return isValid(self.task) and self.task._worker is self

    def _send_progress(self, done: int, total: int) -> None:
        now = time.monotonic()
        if done >= total or now - self._progress_sent >= _PROGRESS_SECONDS:
            self._progress_sent = now
            self._progressed.emit(done, total)

    def _pass_progress(self, done: int, total: int) -> None:
        if self._is_wanted():
            self.task.progressed.emit(done, total)

    def _pass_report(self, value: object) -> None:
        if self._is_wanted():
            self.task.reported.emit(value)


_workers: set[_Worker] = set()


def running_threads() -> int:
    return len(_workers)


def shut_down(seconds: float) -> bool:
    """Cancels all work and waits for it. False if some has not ended in time."""
    deadline = time.monotonic() + seconds
    for worker in _workers:
        worker.task._worker = None
        worker.stop()
    for worker in list(_workers):
        if worker.wait(max(0, round((deadline - time.monotonic()) * 1000))):
            worker.retire()
    return not _workers
