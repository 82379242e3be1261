"""Loads and compiles the solver and the audit in the background, once."""

from collections.abc import Callable
from importlib import import_module

from PySide6.QtCore import QObject, Signal

from aceei_desktop.gui import interpreter
from aceei_desktop.gui.tasks import Task
from aceei_desktop.support.jobs import Job


def compile_everything(job: Job) -> None:
    from aceei_desktop.analysis import audit
    from aceei_desktop.solver import run

    for package in (run, audit):
        job.check()
        package.compile_kernels()
    job.check()
    import_module("ortools.sat.python.cp_model")  # Or the first solve that needs it would wait for it.


class WarmUp(QObject):
    ended = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_done = False
        self._waiting: list[Callable[[], object]] = []
        self._task = Task(self)
        self._task.ended.connect(self._finish)

    def start(self) -> None:
        if not self.is_done and not self._task.is_running():
            self._task.start(compile_everything)

    def when_done(self, then: Callable[[], object]) -> None:
        if self.is_done:
            then()
        else:
            self._waiting.append(then)
            self.start()

    def _finish(self) -> None:
        interpreter.exempt_loaded_code()
        self.is_done = True
        self.ended.emit()
        while self._waiting:
            self._waiting.pop(0)()
