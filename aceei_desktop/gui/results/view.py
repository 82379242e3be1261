"""The Results tab: one run, by student, by section and for the school."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from aceei_desktop.analysis.audit import AuditReport
from aceei_desktop.analysis.explain.overview import quota_listing, section_overview, student_overview
from aceei_desktop.analysis.listing import Listing
from aceei_desktop.analysis.tally import ChoiceTally, tally_timetable
from aceei_desktop.files.project import Run
from aceei_desktop.gui.amending.by_hand import with_change, without_change
from aceei_desktop.gui.results.audit_page import AuditPage
from aceei_desktop.gui.results.change_dialog import ChangeDialog
from aceei_desktop.gui.results.changes_page import ChangesPage
from aceei_desktop.gui.results.parts import ListingTable, column
from aceei_desktop.gui.results.school_page import SchoolPage
from aceei_desktop.gui.results.sections_page import SectionsPage
from aceei_desktop.gui.results.students_page import EVERYONE, SHORT, StudentsPage
from aceei_desktop.gui.results.summary_page import SummaryPage
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.widgets.text import hint
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.model import Timetable

Overviews = tuple[Timetable, ChoiceTally, Listing, Listing]


class ResultsView(QWidget):
    run_changed = Signal(object)  # The Run, after a change by hand.

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._run: Run | None = None
        self._timetable: Timetable | None = None
        self.students, self.sections, self.school = StudentsPage(), SectionsPage(), SchoolPage()
        self.summary, self.changes, self.audit = SummaryPage(), ChangesPage(), AuditPage()
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName("Results")
        self.tabs.addTab(self.summary, "Summary")
        self.tabs.addTab(self.students, "By student")
        self.tabs.addTab(self.sections, "By section")
        self.quotas = ListingTable("Quotas")
        self.tabs.addTab(self.quotas, "Quotas")
        self.tabs.addTab(self.school, "Whole school")
        self.tabs.addTab(self.changes, "Changes by hand")
        self.tabs.addTab(self.audit, "Audit")
        self._empty = hint("No results yet. Press Solve to allocate the seats.")
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        column(self._empty, self.tabs, on=self)

        self.task = Task(self)
        self.task.succeeded.connect(self._show_overviews)
        self.students.detail.change_wanted.connect(self._open_change)
        self.sections.student_wanted.connect(self._show_student)
        self.changes.undo_wanted.connect(self._take_back)
        self.show_run(None, None)

    def show_run(self, run: Run | None, report: AuditReport | None) -> None:
        before, self._run = self._run, run
        self._empty.setVisible(run is None)
        self.tabs.setVisible(run is not None)
        if not (before and run and before.allocation is run.allocation):
            self.task.cancel()
            self._timetable = None
            for page in (self.summary, self.students, self.sections, self.quotas, self.school):
                page.clear()
        self.audit.show_report(report)
        self.summary.show_report(report)
        if run and run.timetable is not self._timetable:
            timetable = self._timetable = run.timetable
            count = sum(change.step == "hand" for change in run.changes)
            self.tabs.setTabText(
                self.tabs.indexOf(self.changes), "Changes by hand" + f" ({count:,})" * bool(count)
            )
            self.changes.show_timetable(timetable)
            self.school.show_timetable(timetable)
            self.task.start(lambda job: _overviews(timetable))

    def start_afresh(self) -> None:
        """A filter left from another market would hide this one's students."""
        self._show_student(None)
        self.tabs.setCurrentWidget(self.summary)
        self.students.detail.tabs.setTabVisible(0, True)
        self.students.detail.tabs.setCurrentIndex(0)
        self.sections.search.clear()

    def begin_find(self) -> None:
        page = self.sections if self.tabs.currentWidget() is self.sections else self.students
        self.tabs.setCurrentWidget(page)
        page.search.setFocus()
        page.search.selectAll()

    def show_short_students(self) -> None:
        self.tabs.setCurrentWidget(self.students)
        self.students.show_only(SHORT)
        self.students.detail.tabs.setCurrentWidget(self.students.detail.free)
        self.students.table.setFocus()

    def _show_student(self, student_id: str | None) -> None:
        self.tabs.setCurrentWidget(self.students)
        self.students.show_only(EVERYONE, student_id)

    def _show_overviews(self, overviews: Overviews) -> None:
        timetable, tally, students, sections = overviews
        self.summary.show_timetable(timetable, tally)
        self.quotas.show_listing(quota_listing(timetable))
        self.tabs.setTabVisible(self.tabs.indexOf(self.quotas), bool(timetable.market.quotas))
        self.students.show_timetable(timetable, students)
        self.sections.show_timetable(timetable, sections)

    def _open_change(self, start: Move) -> None:
        if timetable := self._timetable:
            dialog = ChangeDialog(timetable, start, self)
            dialog.made.connect(lambda change: self._add(timetable, change))
            dialog.open()

    def _add(self, checked_against: Timetable, change: Change) -> None:
        if checked_against is self._timetable:
            self._change(lambda run: with_change(run, change))
        else:
            show_error(self, f"Another run was shown meanwhile, so this change was not made: {change}.")

    def _take_back(self, at: int) -> None:
        self._change(lambda run: without_change(run, at))

    def _change(self, changed: Callable[[Run], Run]) -> None:
        if self._run is None:
            return
        try:
            run = changed(self._run)
        except InputError as error:
            show_error(self, error)
        else:
            self.show_run(run, None)
            self.run_changed.emit(run)


def _overviews(timetable: Timetable) -> Overviews:
    tally = tally_timetable(timetable)
    return timetable, tally, student_overview(timetable), section_overview(timetable)
