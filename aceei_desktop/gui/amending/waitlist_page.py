"""Who waits for what, with those who are next at the top."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from aceei_desktop.gui.amending.publishing import Publishing
from aceei_desktop.gui.results.parts import ListingTable, button, column, row
from aceei_desktop.gui.widgets.bars import filter_box
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.handouts.notices.listings import waitlist_listing
from aceei_desktop.market.wording import section_label, student_label
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.amending.waitlist import Waiting
from aceei_desktop.timetable.amendments import Request


class WaitlistPage(QWidget):
    all_wanted = Signal()

    def __init__(self, publishing: Publishing) -> None:
        super().__init__()
        self._publishing = publishing
        self._source: list[Waiting] | None = None
        self._lines: list[Waiting] = []
        self.next = PlainLabel()
        self.table = ListingTable(
            "Waitlist", wrap=True, if_none="Nobody waits. A drop/add round lists here what it cannot grant."
        )
        self.table.setSelectionMode(ListingTable.SelectionMode.SingleSelection)
        self.search = filter_box("Find", "Find in the waitlist", self._filter)
        self.grant = button("&Grant", lambda: self._do(publishing.grant), "Give the chosen student the seat")
        self.grant_all = button("Grant all that can be…", self.all_wanted.emit, "Swaps and rings too")
        self.withdraw = button("Take off the list", lambda: self._do(publishing.withdraw))
        tools = row(self.grant, self.grant_all, self.withdraw, None, self.search)
        column(self.next, tools, self.table, on=self, margin=6)
        self.table.row_chosen.connect(self._enable)
        publishing.changed.connect(self._show)
        self._show()

    def _chosen(self) -> Waiting | None:
        at = self.table.current_row()
        return None if at is None or self._publishing.lines is None else self._lines[at]

    def _show(self) -> None:
        run, lines = self._publishing.run, self._publishing.lines
        if run and lines is not None and lines is not self._source:
            self._source = lines
            self._lines = sorted(
                lines, key=lambda line: (bool(line.obstacle), line.obstacle and line.request.add)
            )
            self.table.show_listing(waitlist_listing(run.timetable, self._lines))
            self._filter()
        self._enable()

    def _filter(self) -> None:
        self.table.set_filter(self.search.text())
        self.table.choose_row(min(self.table.shown_rows(), default=0))
        self._enable()

    def _enable(self) -> None:
        run, chosen = self._publishing.run, self._chosen()
        self.grant.setEnabled(chosen is not None and not chosen.obstacle)
        self.withdraw.setEnabled(chosen is not None)
        self.grant_all.setEnabled(bool(self._publishing.lines))
        text = ""
        if run and chosen and chosen.request.add:
            market, request = run.market, chosen.request
            student = student_label(market.student(request.student))
            wish = section_label(market.section(chosen.request.add))
            drop = f", in place of {section_label(market.section(request.drop))}" if request.drop else ""
            text = (
                f"{student} {'waits' if chosen.obstacle else 'is next'} for {wish}{drop}. {chosen.obstacle}"
            )
        self.next.setText(text)

    def _do(self, act: Callable[[Request], None]) -> None:
        if chosen := self._chosen():
            self.table.setFocus()  # The button is about to be disabled.
            try:
                act(chosen.request)
            except InputError as error:
                show_error(self, error)
