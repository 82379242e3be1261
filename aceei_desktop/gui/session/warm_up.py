"""Loads and compiles the solver, the audit and finishing in the background, once."""

from collections.abc import Callable
from importlib import import_module

from PySide6.QtCore import QObject, Signal

from aceei_desktop.gui import interpreter
from aceei_desktop.gui.tasks import Task
from aceei_desktop.support.compiling import PACKAGES, following_compilation
from aceei_desktop.support.jobs import Job


def compile_everything(job: Job) -> None:
    with following_compilation(lambda percent: job.advance(percent, 100)):
        for package in PACKAGES:
            job.check()
            import_module(package).compile_kernels()
    job.check()
    import_module("ortools.sat.python.cp_model")  # Or the first solve that needs it would wait for it.


class WarmUp(QObject):
    progressed = Signal()
    ended = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_done = False
        self._percent: int | None = None
        self._waiting: list[Callable[[], object]] = []
        self._task = Task(self)
        self._task.progressed.connect(self._follow)
        self._task.ended.connect(self._finish)

    @property
    def status(self) -> str:
        if self._percent is None:
            return "This takes a moment."
        return f"Compiling for this computer, which is needed only once: {self._percent}% done."

    def start(self) -> None:
        if not self.is_done and not self._task.is_running():
            self._task.start(compile_everything)

    def when_done(self, then: Callable[[], object]) -> None:
        if self.is_done:
            then()
        else:
            self._waiting.append(then)
            self.start()

    def _follow(self, percent: int, _: int) -> None:
        self._percent = percent
        self.progressed.emit()

    def _finish(self) -> None:
        interpreter.exempt_loaded_code()
        self.is_done = True
        self.ended.emit()
        while self._waiting:
            self._waiting.pop(0)()
