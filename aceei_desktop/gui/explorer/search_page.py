"""Runs the search for a manipulation, and shows its path and its checks as they come."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from aceei_desktop.gui.results.parts import ListingTable, button, column
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.widgets.text import PlainLabel, hint
from aceei_desktop.incentives.experiment import Experiment
from aceei_desktop.incentives.search import Search, find_manipulation

_START = "&Find a manipulation"
_ABOUT = (
    "“Find a manipulation” tries raising and lowering each weight, keeps what helps, and then checks the "
    "result on new lotteries."
)


class SearchPage(QWidget):
    """`start` is for the dialog to place. `found` carries the weights of the best report, if there is one."""

    wanted = Signal()
    found = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.start = button(_START, self._start_or_stop, _ABOUT)
        self.summary, self._note = PlainLabel(), hint("")
        self.path = ListingTable("The search's path", sortable=False)
        self.path.horizontalHeader().setStretchLastSection(False)
        self.stages = ListingTable("Checks on new lotteries", sortable=False)
        self.stages.setFixedHeight(9 * self.stages.verticalHeader().defaultSectionSize() // 2)
        column(self.summary, self.path, self.stages, self._note, on=self, margin=6)
        self.task = Task(self)
        self.task.reported.connect(self._show)
        self.task.succeeded.connect(self._finish)
        self.task.failed.connect(lambda error: show_error(self, error))
        self.task.stopped.connect(lambda: self.summary.setText(f"Stopped. {self.summary.text()}"))
        self.task.ended.connect(lambda: self.start.setText(_START))
        self.clear()

    def search(self, experiment: Experiment, student_id: str, seed: int) -> None:
        self.clear()
        self.summary.setText("Searching…")
        self.start.setText("Stop the search")
        self.task.start(lambda job: find_manipulation(experiment, student_id, seed, job, job.report))

    def clear(self) -> None:
        self.task.cancel()
        self.start.setText(_START)
        self.summary.setText(_ABOUT)
        self.path.clear()
        self.stages.hide()
        self._note.clear()

    def _start_or_stop(self) -> None:
        if self.task.is_running():
            self.task.stop()
        else:
            self.wanted.emit()

    def _show(self, search: Search) -> None:
        self.summary.setText(search.summary)
        path, stages = search.path_listing(), search.stage_listing()
        self.stages.setVisible(bool(search.stages))
        self._note.setText(stages.note if search.stages else path.note)
        for table, listing in ((self.path, path), (self.stages, stages)):
            if listing != table.listing:
                table.show_listing(listing)
                table.scrollToBottom()

    def _finish(self, search: Search) -> None:
        self._show(search)
        if search.weights:
            self.summary.setText(f"{search.summary} The report is loaded on the left.")
            self.found.emit(search.weights)
