"""The record of changes by hand, from which one can be taken back."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from aceei_desktop.analysis.explain.listings import change_listing
from aceei_desktop.gui.results.parts import ListingTable, button, column, row
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.timetable.model import Timetable


class ChangesPage(QWidget):
    undo_wanted = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.table = ListingTable("Changes by hand", if_none="No changes have been made.")
        self.undo = button("Take back the chosen change", self._ask_to_undo)
        about = PlainLabel(
            "To make a change, choose a student and press “Place, move or drop”. Changes are kept apart "
            "from the solved allocation, are marked in every export, and belong to this run alone."
        )
        column(about, self.table, row(self.undo, None), on=self, margin=6)

    def show_timetable(self, timetable: Timetable) -> None:
        self.table.show_listing(change_listing(timetable))
        self.table.choose_row(len(timetable.changes) - 1)
        self.undo.setEnabled(bool(timetable.changes))

    def _ask_to_undo(self) -> None:
        if (at := self.table.current_row()) is not None:
            self.undo_wanted.emit(at)
