"""The record of changes by hand, from which one can be taken back."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from aceei_desktop.analysis.listing import Listing
from aceei_desktop.gui.results.parts import ListingTable, button, column, row
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.timetable.model import Timetable


class ChangesPage(QWidget):
    undo_wanted = Signal(int)  # The change's position among all of the timetable's.

    def __init__(self) -> None:
        super().__init__()
        self._positions: list[int] = []
        self.table = ListingTable("Changes by hand", if_none="No changes have been made.")
        self.undo = button("Take back the chosen change", self._ask_to_undo)
        about = PlainLabel(
            "To make a change, choose a student and press “Place, move or drop”. Changes are kept apart "
            "from the solved allocation, are marked in every export, and belong to this run alone. "
            "The two moves of a swap have one number, and are taken back together."
        )
        column(about, self.table, row(self.undo, None), on=self, margin=6)

    def show_timetable(self, timetable: Timetable) -> None:
        by_hand = [(at, change) for at, change in enumerate(timetable.changes) if change.step == "hand"]
        self._positions = [at for at, change in by_hand for _ in change.moves]
        names = {
            one.id: one.name
            for market in (timetable.solved_market, timetable.market)
            for one in market.students
        }
        rows = [
            (
                number,
                move.student,
                names.get(move.student),
                move.dropped,
                move.added,
                "added" * move.chair,
                move.note,
            )
            for number, (_, change) in enumerate(by_hand, 1)
            for move in change.moves
        ]
        self.table.show_listing(
            Listing("Changes by hand", ("No.", "Student", "Name", "Out of", "Into", "Chair", "Note"), rows)
        )
        self.table.choose_row(len(rows) - 1)
        self.undo.setEnabled(bool(rows))

    def _ask_to_undo(self) -> None:
        if (at := self.table.current_row()) is not None:
            self.undo_wanted.emit(self._positions[at])
