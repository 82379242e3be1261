"""Every section on the left; on the right the chosen one's roster, takers and what-if."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QSpinBox, QTabWidget, QWidget

from aceei_desktop.analysis.compare.runs import RunComparison
from aceei_desktop.analysis.compare.what_if import what_if_seats
from aceei_desktop.analysis.explain.listings import roster_listing, taker_listing
from aceei_desktop.analysis.explain.section import explain_section
from aceei_desktop.analysis.listing import Listing
from aceei_desktop.gui.compare.run_view import RunComparisonView
from aceei_desktop.gui.results.parts import (
    ListingTable,
    button,
    column,
    labelled,
    make_room_for,
    row,
    side_by_side,
    title_line,
)
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.bars import filter_box
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen, leaving_buttons
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable


class SectionsPage(QWidget):
    student_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._timetable: Timetable | None = None
        self._chosen: str | None = None
        self.table = ListingTable("Sections' results")
        self.search = filter_box("Find", "Find a section", self._filter)
        self.title, self.summary = title_line(), PlainLabel()
        self.roster, self.takers = ListingTable("Roster"), ListingTable("Who would take a further seat")
        tabs = QTabWidget()
        tabs.setAccessibleName("About this section")
        for table in (self.roster, self.takers):
            tabs.addTab(table, table.accessibleName())
            table.row_activated.connect(lambda at, table=table: self.student_wanted.emit(table.id_at(at)))
        self.seats = QSpinBox(minimum=-9999, maximum=9999, value=5, suffix=" more seats?")
        self.what_if = button("See who moves…", self._solve_what_if, "Solves again, on the same lottery.")
        asking = row(*labelled("What if it had", self.seats), self.what_if, None)
        self.seats.setAccessibleName("Further seats")
        detail = column(self.title, self.summary, tabs, asking)
        self._sides = side_by_side(column(row(self.search, None), self.table), detail, 46)
        column(self._sides, on=self, margin=6)

        self.task = Task(self)
        self.task.succeeded.connect(self._show_takers)
        self.search.returnPressed.connect(self.table.setFocus)
        self.table.row_chosen.connect(self._show_chosen)
        self.clear()

    def clear(self) -> None:
        self._timetable = None
        self.table.clear()
        self._clear_detail("")

    def show_timetable(self, timetable: Timetable, sections: Listing) -> None:
        self._timetable = timetable
        self.table.show_listing(sections)
        self._filter()

    def showEvent(self, event: QShowEvent) -> None:
        make_room_for(self.table, self._sides)
        if self.table.current_row() is None:
            self.table.choose_id(self._chosen)

    def _filter(self) -> None:
        self.table.set_filter(self.search.text())
        self._clear_detail("No section matches.")
        if self.isVisible():
            self.table.choose_id(self._chosen)

    def _clear_detail(self, why: str) -> None:
        self.task.cancel()
        self.title.clear()
        self.summary.setText(why)
        self.roster.clear()
        self.takers.clear()
        self.what_if.setEnabled(False)

    def _show_chosen(self, at: int) -> None:
        if (timetable := self._timetable) is None:
            return
        self._clear_detail("Working out who would take a further seat…")
        section = timetable.market.section(self.table.id_at(at))
        self._chosen = section.id
        self.title.setText(" · ".join(filter(None, (section.id, section.title, section.instructor))))
        self.roster.show_listing(roster_listing(timetable, section.id))
        self.what_if.setEnabled(True)
        self.task.start(lambda job: _explained(timetable, section.id, job))

    def _show_takers(self, explained: tuple[str, Listing]) -> None:
        self.summary.setText(explained[0])
        self.takers.show_listing(explained[1])

    def _solve_what_if(self) -> None:
        timetable, section_id, extra = self._timetable, self._chosen, self.seats.value()
        if timetable and section_id:
            message = "Solving again on the same lottery…"
            run_with_progress(
                self,
                message,
                lambda job: what_if_seats(timetable, section_id, extra, job),
                self._show_what_if,
            )

    def _show_what_if(self, comparison: RunComparison) -> None:
        dialog = QDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("What if the seats changed")
        view = RunComparisonView()
        view.show_comparison(comparison)
        column(view, leaving_buttons(dialog, "Close"), on=dialog, margin=10)
        fit_to_screen(dialog, 820, 500)
        dialog.open()


def _explained(timetable: Timetable, section_id: str, job: Job) -> tuple[str, Listing]:
    explanation = explain_section(timetable, section_id, job)
    return explanation.summary, taker_listing(timetable, explanation)
