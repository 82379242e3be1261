"""The Results tab: one run, by student, by section and for the school."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from aceei_desktop.analysis.audit import AuditReport
from aceei_desktop.analysis.explain.overview import section_overview, student_overview
from aceei_desktop.analysis.listing import Listing
from aceei_desktop.files.project import Run
from aceei_desktop.gui.results.audit_page import AuditPage
from aceei_desktop.gui.results.change_dialog import ChangeDialog
from aceei_desktop.gui.results.changes_page import ChangesPage
from aceei_desktop.gui.results.parts import column
from aceei_desktop.gui.results.school_page import SchoolPage
from aceei_desktop.gui.results.sections_page import SectionsPage
from aceei_desktop.gui.results.students_page import BELOW_MINIMUM, EVERYONE, WITH_NOTHING, StudentsPage
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.widgets.text import hint
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import Change, Move, check_changes
from aceei_desktop.timetable.model import Timetable


class ResultsView(QWidget):
    run_changed = Signal(object)  # The Run, after a change by hand.

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._run: Run | None = None
        self._report: AuditReport | None = None
        self._timetable: Timetable | None = None
        self.students, self.sections, self.school = StudentsPage(), SectionsPage(), SchoolPage()
        self.changes, self.audit = ChangesPage(), AuditPage()
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName("Results")
        self.tabs.addTab(self.students, "By student")
        self.tabs.addTab(self.sections, "By section")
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
        before, self._run, self._report = self._run, run, report
        self._empty.setVisible(run is None)
        self.tabs.setVisible(run is not None)
        self.audit.show_report(report, has_changes=bool(run and run.changes))
        is_same_solve = bool(before and run and before.allocation is run.allocation)
        if not is_same_solve:
            self.task.cancel()
            self._timetable = None
            for page in (self.students, self.sections, self.school):
                page.clear()
        if run and not (self._timetable and self._timetable.changes == run.changes):
            timetable = self._timetable = run.timetable
            count = f" ({len(run.changes):,})" if run.changes else ""
            self.tabs.setTabText(self.tabs.indexOf(self.changes), f"Changes by hand{count}")
            self.changes.show_timetable(timetable)
            self.school.show_timetable(timetable)
            self.task.start(lambda job: (timetable, student_overview(timetable), section_overview(timetable)))

    def start_afresh(self) -> None:
        """A filter left from another market would hide this one's students."""
        self._show_student(None)
        self.students.detail.tabs.setTabVisible(0, True)
        self.students.detail.tabs.setCurrentIndex(0)
        self.sections.search.clear()

    def begin_find(self) -> None:
        page = self.sections if self.tabs.currentWidget() is self.sections else self.students
        self.tabs.setCurrentWidget(page)
        page.search.setFocus()
        page.search.selectAll()

    def show_short_students(self) -> None:
        self._offer_free_seats(BELOW_MINIMUM)

    def show_students_with_nothing(self) -> None:
        self._offer_free_seats(WITH_NOTHING)

    def _offer_free_seats(self, to_whom: str) -> None:
        self.tabs.setCurrentWidget(self.students)
        self.students.show_only(to_whom)
        self.students.detail.tabs.setCurrentWidget(self.students.detail.free)
        self.students.table.setFocus()

    def _show_student(self, student_id: str | None) -> None:
        self.tabs.setCurrentWidget(self.students)
        self.students.show_only(EVERYONE, student_id)

    def _show_overviews(self, overviews: tuple[Timetable, Listing, Listing]) -> None:
        timetable, students, sections = overviews
        self.students.show_timetable(timetable, students)
        self.sections.show_timetable(timetable, sections)

    def _open_change(self, start: Move) -> None:
        if timetable := self._timetable:
            dialog = ChangeDialog(timetable, start, self)
            dialog.change_made.connect(lambda move: self._add(timetable, Change((move,))))
            dialog.open()

    def _add(self, checked_against: Timetable, change: Change) -> None:
        if checked_against is self._timetable:
            self._set_changes((*checked_against.changes, change))
        else:
            show_error(self, f"Another run was shown meanwhile, so this change was not made: {change}.")

    def _take_back(self, at: int) -> None:
        if run := self._run:
            kept = run.changes[:at] + run.changes[at + 1 :]
            try:
                check_changes(run.market, run.allocation, kept)
            except InputError:
                show_error(
                    self, f"A later change depends on this one ({run.changes[at]}). Take that back first."
                )
            else:
                self._set_changes(kept)

    def _set_changes(self, changes: tuple[Change, ...]) -> None:
        if self._run:
            run = replace(self._run, timetable=replace(self._run.timetable, changes=changes))
            self.show_run(run, self._report)
            self.run_changed.emit(run)
