"""Every student on the left, and the chosen one on the right."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from aceei_desktop.analysis.listing import Listing
from aceei_desktop.gui.results.parts import ListingTable, chooser, column, make_room_for, row, side_by_side
from aceei_desktop.gui.results.student_detail import StudentDetail
from aceei_desktop.gui.widgets.bars import filter_box
from aceei_desktop.timetable.model import Timetable

EVERYONE, SHORT, WITH_NOTHING, MOVED, BY_HAND = CHOICES = (
    "All students",
    "Short",
    "With nothing",
    "Placed or moved",
    "Changed by hand",
)


class StudentsPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[Timetable, Listing] | None = None
        self._chosen: str | None = None
        self.table, self.detail = ListingTable("Students' results"), StudentDetail()
        self.table.widest_column = 170
        self.search = filter_box("Find", "Find a student", self._refill)
        self.which = chooser("Which students", letters=12)
        self.which.addItems(CHOICES)
        listed = column(row(self.which, self.search), self.table)
        self._sides = side_by_side(listed, self.detail, 46)
        column(self._sides, on=self, margin=6)
        self.which.currentIndexChanged.connect(self._refill)
        self.search.returnPressed.connect(self.table.setFocus)
        self.table.row_chosen.connect(self._show_chosen)

    def clear(self) -> None:
        self._shown = None
        self.table.clear()
        self.detail.clear()

    def show_timetable(self, timetable: Timetable, students: Listing) -> None:
        self._shown = timetable, students
        self._refill()
        if self.isVisible():
            make_room_for(self.table, self._sides)

    def showEvent(self, event: QShowEvent) -> None:
        make_room_for(self.table, self._sides)

    def show_only(self, which: str, student_id: str | None = None) -> None:
        self._chosen = student_id
        self.search.clear()
        self.which.blockSignals(True)
        self.which.setCurrentText(which)
        self.which.blockSignals(False)
        self._refill()

    def _refill(self) -> None:
        if self._shown is None:
            return
        timetable, students = self._shown
        wanted = {
            EVERYONE: timetable.schedules,
            SHORT: set(timetable.short),
            WITH_NOTHING: {student_id for student_id, held in timetable.schedules.items() if not held},
            MOVED: {move.student for move in timetable.moves},
            BY_HAND: {move.student for c in timetable.changes if c.step == "hand" for move in c.moves},
        }[self.which.currentText()]
        self.table.show_listing(students._replace(rows=[one for one in students.rows if one[0] in wanted]))
        self.table.set_filter(self.search.text())
        self.detail.clear("No student matches.")
        self.table.choose_id(self._chosen)

    def _show_chosen(self, at: int) -> None:
        if self._shown:
            self._chosen = self.table.id_at(at)
            self.detail.show_student(self._shown[0], self._chosen)
