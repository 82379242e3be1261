"""The study: how many of the market's students can gain by misreporting?"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QProgressBar, QTabWidget, QWidget

from aceei_desktop.files.outputs import check_outputs
from aceei_desktop.files.study.workbook import write_study
from aceei_desktop.gui.explorer.dialog import ExplorerDialog
from aceei_desktop.gui.explorer.frame import LargeDialog
from aceei_desktop.gui.explorer.plan_form import PlanForm
from aceei_desktop.gui.explorer.study_runner import StudyRunner
from aceei_desktop.gui.results.parts import ListingTable, button, column, row
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.messages import ask, show_error
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.gui.widgets.text import PlainLabel, heading, hint
from aceei_desktop.handouts.study_report import write_study_report
from aceei_desktop.incentives.study import tables
from aceei_desktop.incentives.study.model import Study
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.policy import Finishing

_ABOUT = (
    "For each student, this searches for a misreport and checks it on new lotteries. It takes minutes for a "
    "small school, and can take hours for a large one. Stop or close at any time, and resume later."
)
_QUESTION = "How many students could do better by bidding something other than the truth?"


class StudyDialog(LargeDialog):
    """The market must have a student. `protected` are files that the export may not replace.

    `finishing` is the school's own, and `name` the market's.
    """

    def __init__(
        self,
        market: Market,
        settings: Settings,
        parent: QWidget | None = None,
        protected: Sequence[Path] = (),
        *,
        finishing: Finishing | None = None,
        name: str = "",
    ) -> None:
        super().__init__("Study misreporting", parent)
        self._market, self._settings, self._protected = market, settings, protected
        self._name, finishing = name, finishing or Finishing()
        self.runner, self.form = (
            StudyRunner(market, settings, finishing, self),
            PlanForm(market, finishing.place),
        )
        self.conclusion, self._about = heading(""), PlainLabel(_ABOUT)
        self.start, self.again = (
            button("&Start", self._start_or_stop),
            button("&New study…", self._begin_again),
        )
        self.explore = button("Open in the e&xplorer", self._explore)
        self.export = button("&Export to Excel…", self._export)
        self.report = button(
            "&Report for a committee…", self._report, "Two pages, as a PDF. It names no student."
        )
        self.status, self.progress = hint(""), QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress of the study")
        self.progress.setFixedWidth(200)
        self.table = ListingTable("Who can gain", sortable=False)
        self.table.horizontalHeader().setStretchLastSection(False)
        self.findings = ListingTable("Manipulations found", if_none="None found.")
        self.findings.widest_column = 400
        self.details = ListingTable("Details", sortable=False)
        self._notes = {self.table: hint(""), self.findings: hint(""), self.details: hint("")}
        self.tabs = QTabWidget()
        self._lay_out()
        self.runner.changed.connect(self._show_state)
        self.findings.row_chosen.connect(lambda: self.explore.setEnabled(True))
        self.findings.row_activated.connect(self._explore)
        self.finished.connect(self.runner.task.cancel)
        self.runner.load()

    def _lay_out(self) -> None:
        controls = row(self.start, self.again, self.progress, self.status)
        controls.setStretch(3, 1)
        self.tabs.setAccessibleName("Results of the study")
        for view, note in self._notes.items():
            below = row(note, *([self.explore] if view is self.findings else []))
            below.setStretch(0, 1)
            self.tabs.addTab(column(view, below, margin=6), view.accessibleName())
        bottom = row(self.report, self.export, None, button("Close", self.reject))
        self.hold(column(self.conclusion, self._about, self.form, controls, self.tabs), bottom)

    def _show_state(self) -> None:
        runner, study, is_running = self.runner, self.runner.study, self.runner.task.is_running()
        self.form.setEnabled(not is_running)
        for part in (self._about, self.form):
            part.setVisible(not study)
        self.conclusion.setText(tables.conclusion(study) if study and study.parts else _QUESTION)
        self.start.setText(
            "&Stop" if is_running else "Re&sume" if study and not study.is_finished else "&Start"
        )
        self.start.setEnabled(is_running or not (study and study.is_finished))
        self.again.setEnabled(bool(study) and not is_running)
        for export in (self.export, self.report):
            export.setEnabled(bool(study and study.parts))
        self.progress.setVisible(is_running)
        self.progress.setValue(int(100 * runner.standing.share_done) if runner.standing else 0)
        summary = tables.scope(self._market, study) if study else ""
        if runner.is_of_other_finishing:
            summary += " The project's finishing has changed since; a new study would use it."
        working = f"{runner.standing}." if runner.standing else "Starting…"
        self.status.setText(working if is_running else runner.problem or summary)
        if study is None:
            for view, note in self._notes.items():
                view.clear()
                note.clear()
            self.explore.setEnabled(False)
            return
        self.form.show_plan(study.plan)
        if (table := tables.table_listing(study)) != self.table.listing:
            listings = (table, tables.findings_listing(self._market, study), tables.work_listing(study))
            for (view, note), listing in zip(self._notes.items(), listings, strict=True):
                view.show_listing(listing)
                note.setText(listing.note)
            self.explore.setEnabled(False)

    def _start_or_stop(self) -> None:
        if self.runner.task.is_running():
            self.runner.task.stop()
        elif self.runner.problem and not self.runner.study:
            ask(self, "A new study will replace the saved one of this market.", {"Replace it": self._run})
        else:
            self._run()

    def _run(self) -> None:
        try:
            self.runner.run(self.form.plan())
        except InputError as error:
            show_error(self, error)

    def _begin_again(self) -> None:
        question = (
            "Starting a new study will replace this one. Export it first if you want to keep its results."
        )
        ask(self, question, {"New study": self.runner.set_aside})

    def _explore(self) -> None:
        study, at = self.runner.study, self.findings.current_row()
        if study and at is not None:
            case, finding = tables.significant_findings(study)[at]
            settings = replace(study.settings, envy=self._settings.envy)
            finishing = replace(study.finishing, place=case.place)
            dialog = ExplorerDialog(
                self._market, settings, finding.student, self, protected=self._protected, finishing=finishing
            )
            dialog.load(finding.student, finding.weights, case.mechanism, case.uncertainty)
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()

    def _export(self) -> None:
        self._write("study.xlsx", "Excel workbook (*.xlsx)", write_study)

    def _report(self) -> None:
        self._write("study.pdf", "PDF (*.pdf)", partial(write_study_report, name=self._name))

    def _write(self, name: str, kind: str, writer: Callable[[Market, Study, Path, Job], None]) -> None:
        path = file_choice.to_save(self, "Export the study", name, kind)
        market, study, protected = self._market, self.runner.study, self._protected
        if not (path and study):
            return

        def write(job: Job) -> None:
            check_outputs([path], protected)
            writer(market, study, path, job)

        run_with_progress(self, f"Writing {path.name}…", write, lambda written: None)
