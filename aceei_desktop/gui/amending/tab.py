"""The Term tab: the published timetable, its waitlist and its history."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

from aceei_desktop.gui.amending.actions import TermActions
from aceei_desktop.gui.amending.history_page import HistoryPage
from aceei_desktop.gui.amending.waitlist_page import WaitlistPage
from aceei_desktop.gui.results.parts import button, column, row, title_line
from aceei_desktop.gui.widgets.room import Room
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.market.wording import counted

_BEFORE = (
    "When the schedules are ready to go out, publish the run. After that, edit the tables as the term goes "
    "on: a student joins or leaves, or a section is added, cancelled, resized or moved. Amend carries the "
    "timetable over to each edit, and moves only those whom it must. Drop/add rounds and the waitlist are "
    "here too."
)


class TermTab(QWidget):
    def __init__(self, do: TermActions) -> None:
        super().__init__()
        self._publishing = do.publishing
        self.title, self.about = title_line(), PlainLabel()
        self.waitlist, self.history = WaitlistPage(do.publishing), HistoryPage(do.publishing)
        self.pages = QTabWidget(documentMode=True)
        self.pages.setAccessibleName("The term")
        self.pages.addTab(self.history, "History")
        self.pages.addTab(self.waitlist, "Waitlist")
        self._before = column(row(_button_for(do.publish), None), None)
        self._after = column(row(*map(_button_for, (do.amend, do.round, do.export)), None), self.pages)
        room = Room()
        room.hold(column(self.title, self.about, self._before, self._after, margin=6))
        column(room, on=self)
        self.setFocusProxy(self.pages)
        self.waitlist.all_wanted.connect(do.serve_waitlist)
        self.history.export_wanted.connect(do.export_changes)
        do.publishing.changed.connect(self._show)
        self._show()

    def show_waitlist(self) -> None:
        self.pages.setCurrentWidget(self.waitlist)

    def _show(self) -> None:
        run, ready = self._publishing.run, self._publishing.next_in_line
        self._before.setVisible(run is None)
        self._after.setVisible(run is not None)
        self.title.setText(
            f"“{run.name}” is the term's timetable" if run else "No timetable is published yet"
        )
        if run is None:
            self.about.setText(_BEFORE)
            return
        if self._publishing.is_edited:
            self.about.setText("The tables have been edited. Amend carries the timetable over to them.")
        elif ready:
            self.about.setText(f"A seat is free for {counted(ready, 'student')} on the waitlist.")
        else:
            self.about.setText(
                "For a late student, a leaver or a changed section, edit the tables, then Amend."
            )
        self.pages.setTabText(0, f"History ({len(run.timetable.amendments):,})")
        self.pages.setTabText(
            1, f"Waitlist ({len(run.timetable.waitlist):,}{f', {ready:,} next' * bool(ready)})"
        )


def _button_for(action: QAction) -> QPushButton:
    made = button(action.iconText() + "…" * action.text().endswith("…"), action.trigger, action.statusTip())
    made.setEnabled(action.isEnabled())
    action.enabledChanged.connect(made.setEnabled)
    return made
