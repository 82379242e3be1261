"""Placing, moving, swapping or dropping a student by hand, with the checks in view."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QLabel, QLineEdit, QSizePolicy, QWidget

from aceei_desktop.analysis.explain.free_seats import FreeSeat, free_seats
from aceei_desktop.analysis.explain.listings import free_seat_listing
from aceei_desktop.gui.amending.hand_moves import cautions, in_words, partners, swap, with_parts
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
from aceei_desktop.market.wording import section_label, when_text
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.model import Timetable

_NOTHING = "(nothing)"
_NO_ROOM = {"full", "quota"}


class ChangeDialog(QDialog):
    made = Signal(object)  # Change

    def __init__(self, timetable: Timetable, start: Move, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Place, move or drop")
        self._timetable, self._student, self._added = (
            timetable,
            timetable.market.student(start.student),
            start.added,
        )
        self._parts: dict[str | None, tuple[str, ...]] = {}
        self._chair_for: str | None = None
        title = title_line()
        title.setText(student_title(self._student))
        self.dropped = chooser("Take out of", letters=40)
        self.dropped.addItem(_NOTHING)
        for held in timetable.schedules[start.student]:
            section = timetable.market.section(held)
            self.dropped.addItem(" · ".join(filter(None, (section_label(section), when_text(section)))), held)
        self.dropped.setCurrentIndex(max(0, self.dropped.findData(start.dropped)))
        self.table = ListingTable("Put into")
        self.table.setSelectionMode(ListingTable.SelectionMode.SingleSelection)
        self.search = filter_box("Find", "Find a section", self._list_sections)
        self.only_fitting = QCheckBox("Only free seats that &fit")
        self.only_fitting.setChecked(True)
        self.partner = chooser("Swap with", letters=30)
        self.partner.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.chair = QCheckBox("Add one &chair")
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
            row(*labelled("&Swap with:", self.partner), self.chair),
            *(row(*labelled("&Note:", self.note)), self.verdict, buttons),
            on=self,
            margin=10,
        )
        fit_to_screen(self, 660, 460)

        buttons.accepted.connect(self.accept)
        self.accepted.connect(lambda: self.made.emit(self.change()))
        self.dropped.currentIndexChanged.connect(self._list_sections)
        self.only_fitting.toggled.connect(self._list_sections)
        self.table.row_chosen.connect(self._choose)
        self.partner.currentIndexChanged.connect(self._judge)
        self.chair.toggled.connect(self._judge)
        self._list_sections()

    def change(self) -> Change:
        move = replace(self._move(), chair=self.chair.isChecked())
        if partner := self.partner.currentData():
            return swap(self._timetable, move, partner)
        return with_parts(self._timetable, move, self._parts.get(move.added, ()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in Find picks the one match. It must never press the button, which may say Drop."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.focusWidget() is self.search:
            self._list_sections()
            if len(self.table.shown_rows()) == 1:
                self._next_control().setFocus()
        else:
            super().keyPressEvent(event)

    def _next_control(self) -> QWidget:
        if self.confirm.isEnabled():
            return self.note
        if self.chair.isEnabled():  # The section is full.
            return self.partner if self.partner.isEnabled() else self.chair
        return self.dropped

    def _move(self) -> Move:
        dropped, note = self.dropped.currentData(), self.note.text().strip()
        return Move(student=self._student.id, dropped=dropped, added=self._added, note=note)

    def _list_sections(self) -> None:
        timetable, student, wanted = self._timetable, self._student, self._added
        seats = list(free_seats(timetable, student.id, without=self.dropped.currentData()))
        self._parts = {seat.section: seat.parts for seat in seats}
        self._list(seats)
        # A section that is searched for is found even if it is full, to swap into or to add a chair to.
        if not self.only_fitting.isChecked() or not self.table.shown_rows():
            listed = {
                *(seat.section for seat in seats),
                *timetable.schedules[student.id],
                *timetable.cancelled,
            }
            seats += [
                FreeSeat(
                    s.id, max(0, s.capacity - timetable.enrolled[s.id]), student.bids.get(s.id, 0), False
                )
                for s in timetable.market.sections
                if s.id not in listed
            ]
            self._list(seats)
        shown = self.table.shown_rows()
        at = next(
            (at for at in shown if at and seats[at - 1].section == wanted), shown[0] if len(shown) == 1 else 0
        )
        self.table.choose_row(at)
        self._choose(at)

    def _list(self, seats: Sequence[FreeSeat]) -> None:
        listing = free_seat_listing(self._timetable, seats, self._student.id)
        blank = (_NOTHING, "", None, "", "", "")
        self.table.show_listing(listing._replace(rows=[blank, *listing.rows]))
        self.table.set_filter(self.search.text())

    def _choose(self, at: int) -> None:
        self._added = self.table.id_at(at) if at else None
        move, partner = self._move(), self.partner.currentData()
        if move.added != self._chair_for:
            self.chair.setChecked(False)
        self._chair_for = move.added
        with QSignalBlocker(self.partner):
            self.partner.clear()
            self.partner.addItem("(nobody)")
            for student_id, text in partners(self._timetable, move):
                self.partner.addItem(text, student_id)
            self.partner.setCurrentIndex(max(0, self.partner.findData(partner)))
        self.partner.setEnabled(self.partner.count() > 1)
        self._judge()

    def _judge(self) -> None:
        timetable, move = self._timetable, self._move()
        is_full = any(found.code in _NO_ROOM for found in timetable.objections(move))
        self.chair.setEnabled(is_full and not self.partner.currentData())
        if not self.chair.isEnabled():
            self.chair.setChecked(False)
        change = self.change()
        found = timetable.objections(change) + list(cautions(timetable, change))
        is_blocked = any(objection.blocking for objection in found)
        messages = " ".join(objection.message for objection in found if objection.blocking == is_blocked)
        if is_blocked and all(each.code in _NO_ROOM for each in found if each.blocking):
            messages += " Swap with someone in it, or add one chair."
        lead = "Not possible: " if is_blocked else "Warning: " if found else "Checks passed: "
        self.verdict.setText(
            (lead if move.added or move.dropped else "") + (messages or f"{in_words(timetable, change)}.")
        )
        if not (move.added or move.dropped) and len(self.table.listing.rows) == 1:
            self.verdict.setText(
                "No free seat fits beside what they hold. First choose one under Take out of."
            )
        if not move.added and self.table.current_row() is None:  # Find has hidden even "(nothing)".
            self.verdict.setText("Choose a section from the list, or clear Find.")
            is_blocked = True
        verb = "Swap" if self.partner.currentData() else move.kind.capitalize()
        self.confirm.setText(verb + (" anyway" if found and not is_blocked else ""))
        self.confirm.setEnabled(not is_blocked)
        self.confirm.setDefault(True)
