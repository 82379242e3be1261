"""The Results tab: the list of saved runs, above the view of the chosen one."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from aceei_desktop.files.project import Run
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.widgets.actions import action
from aceei_desktop.gui.widgets.bars import tool_bar
from aceei_desktop.gui.widgets.messages import ask, ask_text
from aceei_desktop.gui.widgets.room import Room
from aceei_desktop.gui.widgets.text import hint

if TYPE_CHECKING:
    from aceei_desktop.gui.results.view import ResultsView


class ResultsTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._reviewing = session, session.reviewing
        self.view: ResultsView | None = None
        self._shown: Run | None = None
        self.runs = QComboBox(
            sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.runs.setAccessibleName("Saved runs")
        self.runs.setMinimumContentsLength(16)
        self.rename = action(self, "Re&name run…", self._rename, picture="edit")
        self.delete = action(self, "&Delete run…", self._delete, picture="delete")
        self.rename.setIconText("Rename")
        self.delete.setIconText("Delete")
        self.tools = tool_bar("Tools for runs")
        self.tools.addActions([self.rename, self.delete])
        self._empty = hint("")
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        top = QHBoxLayout()
        top.addWidget(self.runs, 1)
        top.addWidget(self.tools)
        self._room = Room()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self._empty, 1)
        layout.addWidget(self._room, 1)
        self.setFocusProxy(self.runs)
        self.runs.activated.connect(lambda row: self._reviewing.choose(session.document.project.runs[row]))
        session.document.replaced.connect(self._start_afresh)
        session.freshness.changed.connect(self._list_runs)
        self._reviewing.changed.connect(self._show_run)
        self._show_run()

    def show_page(self, page: str) -> None:
        if self.view:
            self.view.tabs.setCurrentWidget(getattr(self.view, page))

    def show_short_students(self) -> None:
        if self.view:
            self.view.show_short_students()

    def begin_find(self) -> None:
        if self.view:
            self.view.begin_find()

    def _start_afresh(self) -> None:
        if self.view:
            self.view.start_afresh()

    def _list_runs(self) -> None:
        runs = self._session.document.project.runs
        titles = [self._title(run) for run in runs]
        if titles != [self.runs.itemText(row) for row in range(self.runs.count())]:
            self.runs.clear()
            self.runs.addItems(titles)
        self.runs.setCurrentIndex(next((n for n, run in enumerate(runs) if run is self._reviewing.run), -1))
        self.runs.setEnabled(bool(runs))

    def _title(self, run: Run) -> str:
        settings = run.allocation.settings
        marks = ["out of date"] * (self._session.freshness.standing(run) != "current")
        marks += ["published"] if run.published else ["finished"] * run.timetable.finishing.has_steps
        marks += ["not cleared"] * (not run.allocation.cleared)
        name = f"{run.name} ({', '.join(marks)})" if marks else run.name
        method = f" · {settings.algorithm}" * (settings.algorithm != "auto")
        return f"{name} · {run.when:%Y-%m-%d %H:%M} · lottery number {settings.seed}{method}"

    def _show_run(self) -> None:
        run, review = self._reviewing.run, self._reviewing.review
        self._list_runs()
        self.rename.setEnabled(run is not None)
        self.delete.setEnabled(run is not None)
        if self.view and self._shown and not (run and run.allocation is self._shown.allocation):
            self._shown = None
            self.view.show_run(None, None)
        if run and (review or self._shown):
            self._shown = run
            self._results_view().show_run(run, review.report if review else None)
        self._empty.setText("Auditing…" if run else "No results yet. Press Solve.")
        self._empty.setVisible(self._shown is None)
        self._room.setVisible(self._shown is not None)

    def _results_view(self) -> "ResultsView":
        if self.view is None:
            from aceei_desktop.gui.results.view import ResultsView

            self.view = ResultsView()
            self.view.run_changed.connect(self._keep_change)
            self._room.hold(self.view)
        return self.view

    def _keep_change(self, run: Run) -> None:
        self._reviewing.amend("Change by hand", run)

    def _rename(self) -> None:
        if run := self._reviewing.run:
            ask_text(self, "Rename run", "Name", run.name, lambda name: self._reviewing.rename(run, name))

    def _delete(self) -> None:
        if run := self._reviewing.run:
            question = f"Delete “{run.name}”, with any changes by hand?"
            if run.published:
                question = f"“{run.name}” is the term's timetable. Delete it, with its history and waitlist?"
            ask(self, question, {"Delete": lambda: self._reviewing.delete(run)})
