"""Runs the search for a manipulation, and shows its conclusion, with what it tried behind Details."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QWidget

from aceei_desktop.gui.explorer.choices import explained_box
from aceei_desktop.gui.explorer.words import METHOD_TIPS
from aceei_desktop.gui.results.parts import ListingTable, button, column, labelled, row
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.widgets.text import PlainLabel, hint
from aceei_desktop.incentives import search_story
from aceei_desktop.incentives.experiment import Experiment
from aceei_desktop.incentives.explorer import Explorer
from aceei_desktop.incentives.search import METHOD_TITLES, Search, find_manipulation

_START = "&Find a manipulation"
_ABOUT = (
    "“Find a manipulation” tries many untrue reports for this student, and checks the best on new lotteries."
)


class SearchPage(QWidget):
    """`start` is for the dialog to place. `concluded` carries a finished search."""

    wanted = Signal()
    concluded = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.start = button(_START, self._start_or_stop, _ABOUT)
        self.methods = explained_box(METHOD_TITLES, METHOD_TIPS)
        self.summary, self.work, self._note = PlainLabel(), hint(""), hint("")
        self.tried = ListingTable("What the search tried", sortable=False)
        self.tried.widest_column = 600
        self.checks = ListingTable("Checks on new lotteries", sortable=False)
        self.checks.setFixedHeight(9 * self.checks.verticalHeader().defaultSectionSize() // 2)
        self.details, tables = QCheckBox("&Details"), column(self.tried, self.checks, self._note)
        options = row(*labelled("&Try:", self.methods), None, self.details)
        column(options, self.summary, self.work, tables, None, on=self, margin=6)
        layout = self.layout()
        assert isinstance(layout, QBoxLayout)
        layout.setStretchFactor(tables, 1000)
        tables.hide()
        self.details.toggled.connect(tables.setVisible)
        self.task = Task(self)
        self.task.reported.connect(self._show)
        self.task.succeeded.connect(self._finish)
        self.task.failed.connect(lambda error: show_error(self, error))
        self.task.stopped.connect(lambda: self.summary.setText("Stopped, with no conclusion."))
        self.task.ended.connect(lambda: self.start.setText(_START))
        self.methods.currentIndexChanged.connect(self.clear)
        self.clear()

    def search(self, explorer: Explorer, experiment: Experiment, student_id: str) -> None:
        self.clear()
        self.summary.setText("Searching…")
        self.start.setText("Stop the search")
        seed, method, sampler = explorer.seed, self.methods.currentData(), explorer.sampler
        self.task.start(
            lambda job: find_manipulation(experiment, student_id, seed, job, job.report, method, sampler)
        )

    def clear(self) -> None:
        self.task.cancel()
        self.start.setText(_START)
        self.summary.setText(_ABOUT)
        self.tried.clear()
        self.checks.hide()
        self.work.clear()
        self._note.clear()

    def _start_or_stop(self) -> None:
        if self.task.is_running():
            self.task.stop()
        else:
            self.wanted.emit()

    def _show(self, search: Search) -> None:
        self.summary.setText("Checking the best report on new lotteries…" if search.stages else "Searching…")
        self.work.setText(search_story.work_done(search))
        tried, checks = search_story.tried_listing(search), search_story.checks_listing(search)
        self.checks.setVisible(bool(search.stages))
        self._note.setText(tried.note)
        for table, listing in ((self.tried, tried), (self.checks, checks)):
            if listing != table.listing:
                table.show_listing(listing)

    def _finish(self, search: Search) -> None:
        self._show(search)
        loaded = " It is loaded on the left, and its gain is at the top." if search.is_significant else ""
        self.summary.setText(search_story.conclusion(search) + loaded)
        self.concluded.emit(search)
