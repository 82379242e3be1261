"""Every amendment: who, what, when and why. The chosen one is shown seat by seat."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from aceei_desktop.gui.amending.publishing import Publishing
from aceei_desktop.gui.results.parts import ListingTable, button, column, row
from aceei_desktop.gui.widgets.messages import ask, show_error
from aceei_desktop.handouts.notices import listings
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.amending.since import Difference
from aceei_desktop.timetable.model import Timetable


class HistoryPage(QWidget):
    export_wanted = Signal(int)  # The number of amendments before the first to be exported.

    def __init__(self, publishing: Publishing) -> None:
        super().__init__()
        self._publishing = publishing
        self._timetable: Timetable | None = None
        self.table = ListingTable("History", wrap=True, if_none="No amendment has been made.")
        self.table.setSelectionMode(ListingTable.SelectionMode.SingleSelection)
        self.seats = ListingTable("Seats", wrap=True, if_none="No seat changed hands.")
        self.answers, self.details = (
            ListingTable("Requests", wrap=True),
            ListingTable("Details", wrap=True, sortable=False),
        )
        self.parts = QTabWidget(documentMode=True)
        for table in (self.seats, self.answers, self.details):
            self.parts.addTab(table, table.accessibleName())
        self.undo = button("&Undo the last…", self._ask_to_undo)
        self.export = button(
            "Export from this one on…", lambda: self.export_wanted.emit(self.table.current_row() or 0)
        )
        both = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        both.addWidget(self.table)
        both.addWidget(self.parts)
        column(row(self.undo, self.export, None), both, on=self, margin=6)
        self.table.row_chosen.connect(self._show_amendment)
        publishing.changed.connect(self._show)
        self._show()

    def showEvent(self, event: object) -> None:
        self._show()

    def _show(self) -> None:
        run = self._publishing.run
        if run and run.timetable is not self._timetable and self.isVisible():
            timetable = self._timetable = run.timetable
            self.table.show_listing(listings.history_listing(timetable))
            self.table.choose_row(len(timetable.amendments) - 1)
            for part in (self.undo, self.export):
                part.setEnabled(bool(timetable.amendments))
            self.parts.setVisible(bool(timetable.amendments))

    def _show_amendment(self, at: int) -> None:
        if timetable := self._timetable:
            after = timetable.as_of(at + 1)
            self.seats.show_listing(listings.seat_listing(Difference(timetable.as_of(at), after)))
            self.answers.show_listing(listings.answer_listing(after))
            self.details.show_listing(listings.detail_listing(after))
            self.parts.setTabVisible(1, bool(after.amendments[-1].answers))

    def _ask_to_undo(self) -> None:
        if timetable := self._timetable:
            number = len(timetable.amendments)
            before = timetable.as_of(number - 1)
            what = self.table.listing.rows[-1][-1]
            effect = listings.summary(Difference(timetable, before))
            question = f"Undo amendment {number}?\n“{what}”\nIf you do: {effect}"
            if timetable.amendments[-1].edit:
                question += "\nThe tables keep their edits, for you to correct or to amend with again."
            ask(self, question, {"Undo": lambda: self._undo(timetable, before)})

    def _undo(self, timetable: Timetable, before: Timetable) -> None:
        try:
            self._publishing.keep("Take back an amendment", timetable, before)
        except InputError as error:
            show_error(self, error)
