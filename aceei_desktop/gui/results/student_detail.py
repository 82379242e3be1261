"""One student: their week, and why they got it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from aceei_desktop.analysis.explain import listings
from aceei_desktop.analysis.explain.free_seats import free_seats
from aceei_desktop.analysis.explain.student import StudentExplanation, explain_student
from aceei_desktop.analysis.listing import Listing
from aceei_desktop.gui.results.parts import ListingTable, button, column, row, student_title, title_line
from aceei_desktop.gui.results.week_view import Week
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.model import Timetable


class StudentDetail(QWidget):
    change_wanted = Signal(object)  # A Change to start from, which may be empty.

    def __init__(self) -> None:
        super().__init__()
        self.student_id: str | None = None
        self.title, self.summary, self.week = title_line(), PlainLabel(), Week()
        self.change_button = button(
            "&Place, move or drop…", self._ask, "Change this student's schedule by hand."
        )
        self.schedule = ListingTable("Schedule", if_none="No courses.")
        self.missed = ListingTable("Why not", wrap=True, if_none="They hold every section that they bid on.")
        self.moves = ListingTable("Moves", wrap=True, sortable=False)
        self.top = ListingTable("Top schedules", wrap=True)
        self.free = ListingTable(
            "Free seats", if_none="No free seat fits this schedule. A move may make room."
        )
        self._tables = (self.schedule, self.missed, self.moves, self.top, self.free)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("About this student")
        self.tabs.addTab(self.week, "Week")
        for table in self._tables:
            self.tabs.addTab(table, table.accessibleName())
        self.tabs.setTabToolTip(
            self.tabs.indexOf(self.missed), "Why each other section that they bid on was missed."
        )
        self.tabs.setTabToolTip(
            self.tabs.indexOf(self.free), "Empty seats that fit. Double-click one to give it."
        )
        column(row(self.title, self.change_button), self.summary, self.tabs, on=self)

        self.schedule.row_activated.connect(lambda at: self._ask(dropped=self.schedule.id_at(at)))
        self.free.row_activated.connect(lambda at: self._ask(added=self.free.id_at(at)))
        self.task = Task(self)
        self.task.succeeded.connect(self._show_explanation)
        self.clear()

    def clear(self, why: str = "") -> None:
        self.task.cancel()
        self.student_id = None
        self.title.clear()
        self.summary.setText(why)
        self.week.show_week((), ())
        self.change_button.setEnabled(False)
        for table in self._tables:
            table.clear()

    def show_student(self, timetable: Timetable, student_id: str) -> None:
        self.clear("Working out the reasons…")
        self.student_id, student = student_id, timetable.market.student(student_id)
        held = timetable.schedules[student_id]
        self.title.setText(student_title(student))
        self.change_button.setEnabled(True)
        by_hand = [section_id for section_id in held if timetable.placed_by_hand(student_id, section_id)]
        self.week.show_week([timetable.market.section(section_id) for section_id in held], by_hand)
        has_times = any(section.meetings for section in timetable.market.sections)
        self.tabs.setTabVisible(self.tabs.indexOf(self.week), has_times)
        self.tabs.setTabVisible(self.tabs.indexOf(self.moves), bool(timetable.moves_of(student_id)))
        self.task.start(lambda job: _explained(timetable, student_id, job))

    def _show_explanation(self, explained: tuple[StudentExplanation, list[Listing]]) -> None:
        explanation, shown = explained
        self.summary.setText(explanation.summary)
        for table, listing in zip(self._tables, shown, strict=True):
            table.show_listing(listing)

    def _ask(self, dropped: str | None = None, added: str | None = None) -> None:
        if self.student_id is not None:
            self.change_wanted.emit(Move(student=self.student_id, dropped=dropped, added=added))


def _explained(timetable: Timetable, student_id: str, job: Job) -> tuple[StudentExplanation, list[Listing]]:
    explanation = explain_student(timetable, student_id, job=job)
    return explanation, [
        listings.schedule_listing(timetable, student_id),
        listings.missed_listing(timetable, explanation),
        listings.move_listing(timetable, student_id),
        listings.top_listing(timetable, explanation),
        listings.free_seat_listing(timetable, free_seats(timetable, student_id), student_id),
    ]
