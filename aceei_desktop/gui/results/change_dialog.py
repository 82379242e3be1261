"""Placing, moving or dropping one student by hand, with the checks in view."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QLabel, QLineEdit, QWidget

from aceei_desktop.analysis.explain.free_seats import FreeSeat, free_seats
from aceei_desktop.analysis.explain.listings import free_seat_listing
from aceei_desktop.gui.results.parts import (
    ListingTable,
    chooser,
    column,
    labelled,
    row,
    student_title,
    title_line,
)
from aceei_desktop.gui.widgets.bars import filter_box
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen, leaving_buttons
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.model import Timetable

_NOTHING = "(nothing)"


class ChangeDialog(QDialog):
    change_made = Signal(object)

    def __init__(self, timetable: Timetable, start: Move, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Place, move or drop")
        self._timetable, self._student, self._added = (
            timetable,
            timetable.market.student(start.student),
            start.added,
        )
        title = title_line()
        title.setText(student_title(self._student))
        self.dropped = chooser("Take out of", letters=22)
        self.dropped.addItem(_NOTHING)
        for held in timetable.schedules[start.student]:
            self.dropped.addItem(f"{held}  {timetable.market.section(held).title}".strip(), held)
        self.dropped.setCurrentIndex(max(0, self.dropped.findData(start.dropped)))
        self.table = ListingTable("Put into")
        self.table.setSelectionMode(ListingTable.SelectionMode.SingleSelection)
        self.search = filter_box("Find", "Find a section", self._list_sections)
        self.only_fitting = QCheckBox("Only free seats that &fit")
        self.only_fitting.setChecked(True)
        self.note, self.verdict = (
            QLineEdit(placeholderText="Optional; kept with the change", maxLength=500),
            PlainLabel(),
        )
        self.verdict.setAccessibleName("Result of the checks")
        buttons = leaving_buttons(self, "Cancel")
        self.confirm = buttons.addButton("Place", QDialogButtonBox.ButtonRole.AcceptRole)
        into = QLabel("Put &into:")
        into.setBuddy(self.table)
        column(
            *(title, row(*labelled("Take &out of:", self.dropped), None)),
            *(row(into, None, self.only_fitting, self.search), self.table),
            *(row(*labelled("&Note:", self.note)), self.verdict, buttons),
            on=self,
            margin=10,
        )
        fit_to_screen(self, 660, 460)

        buttons.accepted.connect(self.accept)
        self.accepted.connect(lambda: self.change_made.emit(self.change()))
        self.dropped.currentIndexChanged.connect(self._list_sections)
        self.only_fitting.toggled.connect(self._list_sections)
        self.table.row_chosen.connect(self._choose)
        self._list_sections()

    def change(self) -> Move:
        dropped, note = self.dropped.currentData(), self.note.text().strip()
        return Move(student=self._student.id, dropped=dropped, added=self._added, note=note)

    def _list_sections(self) -> None:
        timetable, student, wanted = self._timetable, self._student, self._added
        seats = list(free_seats(timetable, student.id, without=self.dropped.currentData()))
        if not self.only_fitting.isChecked():
            listed = {*(seat.section for seat in seats), *timetable.schedules[student.id]}
            seats += [
                FreeSeat(s.id, s.capacity - timetable.enrolled[s.id], student.bids.get(s.id, 0), False)
                for s in timetable.market.sections
                if s.id not in listed
            ]
        listing = free_seat_listing(timetable, seats)
        blank = (_NOTHING, None, None, "", "", "")
        self.table.show_listing(listing._replace(rows=[blank, *listing.rows]))
        self.table.set_filter(self.search.text())
        self._choose(0)
        self.table.choose_row(next((at for at, seat in enumerate(seats, 1) if seat.section == wanted), 0))

    def _choose(self, at: int) -> None:
        self._added = self.table.id_at(at) if at else None
        change = self.change()
        found = self._timetable.objections(change)
        is_blocked = any(objection.blocking for objection in found)
        messages = " ".join(objection.message for objection in found if objection.blocking == is_blocked)
        lead = "Not possible: " if is_blocked else "Warning: " if found else "Checks passed: "
        self.verdict.setText((lead if change.added or change.dropped else "") + (messages or f"{change}."))
        self.confirm.setText(change.kind.capitalize() + (" anyway" if found and not is_blocked else ""))
        self.confirm.setEnabled(not is_blocked)
        self.confirm.setDefault(True)
