"""Runs a market's study in the background, and keeps its checkpoint in the user's data folder."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from aceei_desktop.files.study.checkpoint import write_checkpoint
from aceei_desktop.files.study.resuming import saved_study
from aceei_desktop.gui.tasks import Task, TaskJob
from aceei_desktop.incentives.study.model import Plan, Study, new_study
from aceei_desktop.incentives.study.pace import Standing
from aceei_desktop.incentives.study.running import run_study
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.atomic import WriteError
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.paths import data_folder
from aceei_desktop.timetable.policy import Finishing


class StudyRunner(QObject):
    """`problem` says why the saved study cannot be used, or why the last run failed."""

    changed = Signal()

    def __init__(self, market: Market, settings: Settings, finishing: Finishing, parent: QObject) -> None:
        super().__init__(parent)
        self._market, self._settings, self._finishing = market, settings, finishing
        self.study: Study | None = None
        self.standing: Standing | None = None
        self.problem = ""
        self.task = Task(self)
        self.task.reported.connect(self._take)
        self.task.failed.connect(self._note_problem)
        self.task.ended.connect(self.changed)

    @property
    def is_of_other_finishing(self) -> bool:
        """A saved study keeps the finishing that it began with."""
        return self.study is not None and self.study.finishing != replace(self._finishing, place="none")

    def load(self) -> None:
        def work(job: TaskJob) -> None:
            if (path := self._checkpoint()).exists():
                job.report((saved_study(path, self._market, self._settings), None))

        self.task.start(work)
        self.changed.emit()

    def run(self, plan: Plan) -> None:
        """Resumes `study`, if there is one. A new study replaces the saved one."""
        market, settings, resumed = self._market, self._settings, self.study

        def work(job: TaskJob) -> None:
            path = self._checkpoint()
            with suppress(OSError):  # Writing the checkpoint explains the cause.
                path.parent.mkdir(parents=True, exist_ok=True)

            def save(study: Study) -> None:
                job.report((study, None))
                with suppress(WriteError):  # A lock that outlasts the wait may be gone by the next time.
                    write_checkpoint(study, path)

            write_checkpoint(study := resumed or new_study(market, settings, plan, self._finishing), path)
            job.report((study, None))
            write_checkpoint(run_study(market, study, job, save, lambda *latest: job.report(latest)), path)

        self.standing, self.problem = None, ""
        self.task.start(work)
        self.changed.emit()

    def set_aside(self) -> None:
        self.study, self.standing, self.problem = None, None, ""
        self.changed.emit()

    def _checkpoint(self) -> Path:
        return data_folder() / "studies" / f"{fingerprint(self._market)[:24]}.json"

    def _take(self, latest: tuple[Study, Standing | None]) -> None:
        self.study, self.standing = latest[0], latest[1] or self.standing
        self.changed.emit()

    def _note_problem(self, error: InputError) -> None:
        self.problem = str(error)
