"""`aceei --self-test`: the main job, through the real window."""

import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication

from aceei_desktop.files.project import Project
from aceei_desktop.files.samples import SAMPLES
from aceei_desktop.files.sheets import read_sheets
from aceei_desktop.files.workbook import read_tables
from aceei_desktop.gui.main_window import MainWindow
from aceei_desktop.gui.session.document import Identity
from aceei_desktop.gui.session.reviewing import Review
from aceei_desktop.gui.tasks import Task
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.policy import Finishing

_SAMPLE = SAMPLES[1]
_FINISHING = Finishing(place="most", fallback=True)


class SelfTest(QObject):
    """`status` is 0 only once every step has passed."""

    def __init__(self, window: MainWindow, folder: Path) -> None:
        super().__init__(window)
        self.status = 1
        self._window, self._session, self._folder = window, window.session, folder
        self._reading, self._writing = Task(self), Task(self)
        sys.excepthook = self._fail_on_fault
        for refusal in (self._reading.failed, self._writing.failed, self._session.solving.failed):
            refusal.connect(self._fail)
        self._session.solving.refused.connect(lambda: self._fail("the sample has errors."))
        self._session.reviewing.changed.connect(self._export)
        self._reading.succeeded.connect(self._solve)
        self._writing.succeeded.connect(self._pass)
        self._reading.start(
            lambda job: Project(read_tables(_SAMPLE.path, job), Settings(seed=1), finishing=_FINISHING)
        )

    def _solve(self, project: Project) -> None:
        self._session.document.replace(project, Identity(_SAMPLE.title))
        self._window.commands.solve.trigger()

    def _export(self) -> None:
        review = self._session.reviewing.review
        if review and review.report.passed and not review.run.timetable.short:
            self._writing.start(lambda job: _write_and_read_back(review, self._folder / "results.xlsx", job))
        elif review:
            self._fail(self._window.workspace.banner.message)

    def _pass(self, sheets: int) -> None:
        print(f"Self-test passed. {self._window.workspace.banner.message} Exported {sheets} sheets.")
        self.status = 0
        QApplication.exit()

    def _fail(self, cause: object) -> None:
        print(f"Self-test failed: {cause}", file=sys.stderr)
        QApplication.exit()

    def _fail_on_fault(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        sys.excepthook = sys.__excepthook__
        for task in (self._reading, self._writing):
            task.succeeded.disconnect()
        self._fail("".join(traceback.format_exception(kind, error, trace)))


def _write_and_read_back(review: Review, path: Path, job: Job) -> int:
    from aceei_desktop.handouts.results_workbook import write_results

    write_results(review.run.timetable, review.report, path, job=job)
    return len(read_sheets(path, job))
