"""Takes the market from the Solve button to a saved run."""

import re
from dataclasses import replace
from datetime import datetime
from typing import Literal

from PySide6.QtCore import QObject, Signal

from aceei_desktop.files.project import Run
from aceei_desktop.gui.session.checker import Checked, Checker
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.session.warm_up import WarmUp
from aceei_desktop.gui.tasks import Task, TaskJob
from aceei_desktop.market.model import Market
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing

Phase = Literal["idle", "checking", "compiling", "solving", "finishing", "stopping"]


def applicable(finishing: Finishing, market: Market) -> Finishing:
    """A section that was to run whatever its size may since have been deleted."""
    return replace(
        finishing, must_run=tuple(name for name in finishing.must_run if name in market.section_index)
    )


class Solving(QObject):
    phase_changed = Signal()
    refused = Signal()
    failed = Signal(object)  # InputError
    began = Signal(object)  # Market
    progressed = Signal(object)  # Progress
    solved = Signal(object)  # Run

    def __init__(self, document: Document, checker: Checker, warm_up: WarmUp) -> None:
        super().__init__(document)
        self.phase: Phase = "idle"
        self.finished_percent = 0
        self._document, self._checker, self._warm_up = document, checker, warm_up
        self._task = Task(self)
        self._task.reported.connect(self.progressed)
        self._task.succeeded.connect(self.keep)
        self._task.progressed.connect(self._follow_finishing)
        self._task.failed.connect(self.failed)
        self._task.ended.connect(self._settle)
        document.replaced.connect(self.abandon)

    def start(self) -> None:
        if self.phase == "idle":
            self._check()

    def stop(self) -> None:
        """A solve under way returns its best result so far."""
        if self._task.is_running():
            self._task.stop()
            self._enter("stopping")
        else:
            self._enter("idle")

    def abandon(self) -> None:
        self._task.cancel()
        self._enter("idle")

    def _check(self) -> None:
        self._enter("checking")
        self._checker.when_current(self._solve_if_sound)

    def _solve_if_sound(self, checked: Checked) -> None:
        if self.phase != "checking":
            return
        if checked.market is None:
            self._enter("idle")
            self.refused.emit()
        elif self._warm_up.is_done:
            self._solve(checked.market)
        else:
            self._enter("compiling")
            # The user may edit meanwhile, so the tables are checked again.
            self._warm_up.when_done(lambda: self._check() if self.phase == "compiling" else None)

    def _solve(self, market: Market) -> None:
        settings, finishing = self._document.project.settings, self._document.project.finishing

        def work(job: TaskJob) -> Timetable:
            from aceei_desktop.solver.run import solve
            from aceei_desktop.timetable.finishing import finish

            allocation = solve(market, settings, progress=job.report, stop=job.is_stopped)
            return finish(market, allocation, applicable(finishing, market), job)

        self._task.start(work)
        self.began.emit(market)
        self._enter("solving")

    def keep(self, timetable: Timetable) -> None:
        """Adds it as a new run. Runs are told apart by their allocations, so it gets one of its own."""
        timetable = replace(timetable, allocation=replace(timetable.allocation))
        runs = self._document.project.runs
        numbers = [int(found[1]) for run in runs if (found := re.fullmatch(r"Run (\d{1,9})", run.name))]
        name = f"Run {max([len(runs), *numbers]) + 1}"
        run = Run(name, datetime.now().astimezone().replace(microsecond=0), timetable)
        self._enter("idle")
        self._document.set_runs([*runs, run])
        self.solved.emit(run)

    def _follow_finishing(self, done: int, total: int) -> None:
        self.finished_percent = 100 * done // max(total, 1)
        if self.phase in ("solving", "finishing"):
            self._enter("finishing")

    def _settle(self) -> None:
        if self.phase in ("solving", "finishing", "stopping") and not self._task.is_running():
            self._enter("idle")

    def _enter(self, phase: Phase) -> None:
        self.phase = phase
        self.phase_changed.emit()
