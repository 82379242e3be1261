"""The open market: banner and tabs in the middle, with settings, plots and problems docked around them."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QVBoxLayout, QWidget

from aceei_desktop.gui.amending.actions import TermActions
from aceei_desktop.gui.amending.tab import TermTab
from aceei_desktop.gui.editor.tabs import MarketTabs
from aceei_desktop.gui.panels.banner import Banner
from aceei_desktop.gui.panels.problems import ProblemsPanel, tally
from aceei_desktop.gui.panels.results_tab import ResultsTab
from aceei_desktop.gui.panels.settings import SettingsPanel
from aceei_desktop.gui.panels.verdict import message_for
from aceei_desktop.gui.session.session import Session
from aceei_desktop.market.allocation import Progress
from aceei_desktop.market.model import Market

if TYPE_CHECKING:
    from aceei_desktop.gui.panels.live_plots import LivePlots

Area = Qt.DockWidgetArea
_LAYOUT_VERSION = 1
_ROOM_FOR_SIDE_PANELS = 1000
_ROOM_FOR_RESULTS_TOO = 1800


class Workspace(QMainWindow):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(QMainWindow.DockOption.AllowTabbedDocks)
        self._session = session
        self._progress: Progress | None = None
        self._had_errors: bool | None = None
        self._set_aside: set[QDockWidget] = set()
        self.banner, self.problems = Banner(), ProblemsPanel()
        self.tabs = MarketTabs(session.document, session.checker)
        self.results = ResultsTab(session)
        self.settings = SettingsPanel(session.document, session.reviewing)
        self.tabs.addTab(self.results, "Results")
        self.term = TermActions(window, session)
        self.term_tab = TermTab(self.term)
        self.tabs.addTab(self.term_tab, "Term")
        centre = QWidget()
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(4, 4, 4, 0)
        layout.addWidget(self.banner)
        layout.addWidget(self.tabs, 1)
        self.setCentralWidget(centre)
        self.settings_dock = self._dock("Settings", self.settings)
        self.plots_dock = self._dock("Progress", QWidget())
        self.problems_dock = self._dock("Problems", self.problems)
        self._connect()

    @cached_property
    def plots(self) -> "LivePlots":
        """Built on first use, so that the window need not wait for pyqtgraph."""
        from aceei_desktop.gui.panels.live_plots import LivePlots

        plots = LivePlots()
        self.plots_dock.widget().deleteLater()
        self.plots_dock.setWidget(plots)
        self._session.document.replaced.connect(lambda: plots.begin())
        self._session.solving.solved.connect(plots.draw)
        self._follow_sections(plots)
        return plots

    def saved_layout(self) -> QByteArray:
        self._bring_back(*self._set_aside)
        return self.saveState(_LAYOUT_VERSION)

    def restore_layout(self, state: object) -> None:
        self.reset_layout()
        if isinstance(state, QByteArray):
            self.restoreState(state, _LAYOUT_VERSION)
        self._put_aside(self.plots_dock)

    def reset_layout(self) -> None:
        self._set_aside.clear()
        self.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.addDockWidget(Area.LeftDockWidgetArea, self.settings_dock)
        self.addDockWidget(Area.RightDockWidgetArea, self.plots_dock)
        self.addDockWidget(Area.BottomDockWidgetArea, self.problems_dock)
        sides, line = [self.settings_dock, self.plots_dock], self.fontMetrics().height()
        for dock in sides:
            dock.setVisible(self.window().width() >= _ROOM_FOR_SIDE_PANELS)
        self.problems_dock.setVisible(bool(self.problems.problems))
        self.resizeDocks(sides, [14 * line, 18 * line], Qt.Orientation.Horizontal)
        self.resizeDocks([self.problems_dock], [9 * line], Qt.Orientation.Vertical)

    def show_first_problem(self) -> None:
        self.problems_dock.show()
        self.problems.go_to_first()

    def show_results(self, page: str) -> None:
        self.tabs.setCurrentWidget(self.results)
        self.results.show_page(page)

    def show_short_students(self) -> None:
        self.tabs.setCurrentWidget(self.results)
        self.results.show_short_students()

    def show_settings(self) -> None:
        self._set_aside.discard(self.settings_dock)
        self.settings_dock.show()
        self.settings.setFocus()

    def show_waitlist(self) -> None:
        self.tabs.setCurrentWidget(self.term_tab)
        self.term_tab.show_waitlist()

    def begin_find(self) -> None:
        """Outside the tables."""
        if self.term_tab.waitlist.isVisible():
            self.term_tab.waitlist.search.setFocus()
        else:
            self.tabs.setCurrentWidget(self.results)
            self.results.begin_find()

    def show_first_tab(self) -> None:
        """A project opens where its work has got to."""
        project = self._session.document.project
        if project.runs:
            self.tabs.setCurrentWidget(self.term_tab if project.published else self.results)
            self._put_aside(self.settings_dock, self.plots_dock)
        self.tabs.currentWidget().setFocus()

    def current_student(self) -> str | None:
        if self.results.view and self.tabs.currentWidget() is self.results:
            return self.results.view.students.detail.student_id
        return self.tabs.current_student()

    def focus_next_part(self) -> None:
        """Tab moves between cells in a table, so another key must lead out of it."""
        every = (
            self.settings,
            self.banner.label,
            self.tabs.tabBar(),
            self.tabs.currentWidget(),
            self.problems,
        )
        parts, focus = [part for part in every if part.isVisible()], QApplication.focusWidget()
        at = next(
            (n for n, part in enumerate(parts) if focus and (part is focus or part.isAncestorOf(focus))), -1
        )
        if parts:
            parts[(at + 1) % len(parts)].setFocus(Qt.FocusReason.TabFocusReason)

    def _dock(self, title: str, content: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setFeatures(dock.DockWidgetFeature.DockWidgetClosable | dock.DockWidgetFeature.DockWidgetMovable)
        dock.setWidget(content)
        dock.toggleViewAction().triggered.connect(lambda: self._set_aside.discard(dock))
        return dock

    def _connect(self) -> None:
        session, solving = self._session, self._session.solving
        for change in (
            solving.phase_changed,
            session.reviewing.changed,
            session.freshness.changed,
            session.warm_up.progressed,
            session.warm_up.ended,
            self.term.publishing.changed,
        ):
            change.connect(self._tell)
        session.reviewing.wants_showing.connect(lambda: self.tabs.setCurrentWidget(self.results))
        self.term.wants_showing.connect(lambda: self.tabs.setCurrentWidget(self.term_tab))
        self.term.refused.connect(self.show_first_problem)
        session.checker.checked.connect(self._list_problems)
        self.problems.chosen.connect(self.tabs.reveal_problem)
        solving.refused.connect(self.show_first_problem)
        solving.began.connect(self._begin)
        solving.progressed.connect(self._advance)
        solving.solved.connect(self._show_results)
        self.tabs.currentChanged.connect(self._share_room)
        session.document.replaced.connect(self._make_room_for_tables)

    def _tell(self) -> None:
        self.banner.tell(message_for(self._session, self.term.publishing, self._progress))

    def _list_problems(self) -> None:
        """The list opens with an unsolved market that has problems, and whenever the first error appears."""
        checked = self._session.checker.latest
        self.problems.list_problems(checked.problems)
        self.problems_dock.toggleViewAction().setIconText(tally(checked.problems) if checked.tables else "")
        if checked.tables and self._had_errors is None:
            self.problems_dock.setVisible(
                bool(checked.errors if self._session.document.project.runs else checked.problems)
            )
        elif checked.errors and not self._had_errors:
            self.problems_dock.show()
        self._had_errors = bool(checked.errors) if checked.tables else None

    def _begin(self, market: Market) -> None:
        self._progress = None
        self._bring_back(self.plots_dock)
        self.plots.begin(market)

    def _advance(self, progress: Progress) -> None:
        self._progress = progress
        self.plots.add(progress)
        self._tell()

    def _show_results(self) -> None:
        """Unless the user has gone on editing."""
        if self._session.checker.is_current and not self.tabs.is_typing():
            self.tabs.setCurrentWidget(self.results)
            self.problems_dock.setVisible(bool(self._session.checker.latest.errors))
            self._share_room()

    def _share_room(self) -> None:
        """The side panels make way for results. They stay away, or the tabs would move under the pointer."""
        session = self._session
        is_on_results = self.tabs.currentWidget() in (self.results, self.term_tab)
        if is_on_results and session.reviewing.run and session.solving.phase == "idle":
            self._put_aside(self.settings_dock, self.plots_dock)

    def _make_room_for_tables(self) -> None:
        """The plots are empty until a solve begins."""
        self._bring_back(self.settings_dock)
        self._put_aside(self.plots_dock)

    def _put_aside(self, *docks: QDockWidget) -> None:
        """Only on a small screen."""
        for dock in docks:
            if not dock.isHidden() and self.window().width() < _ROOM_FOR_RESULTS_TOO:
                self._set_aside.add(dock)
                dock.hide()

    def _bring_back(self, *docks: QDockWidget) -> None:
        for dock in self._set_aside.intersection(docks):
            self._set_aside.remove(dock)
            dock.show()

    def _follow_sections(self, plots: "LivePlots") -> None:
        view = self.tabs.pages["Sections"].view
        view.selectionModel().selectionChanged.connect(
            lambda: plots.follow([view.cells.lens.text(row, 0) for row in view.whole_rows_selected()])
        )
