"""The window's actions, and when each can be used."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow

from aceei_desktop.gui.about import show_about
from aceei_desktop.gui.dialogs import Dialogs
from aceei_desktop.gui.editor.edit_actions import EditActions
from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.import_export import ImportExport
from aceei_desktop.gui.session.checker import Checked
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.widgets.actions import action
from aceei_desktop.gui.workspace import Workspace

Key = QKeySequence.StandardKey


class Commands(QObject):
    def __init__(self, window: QMainWindow, session: Session, workspace: Workspace) -> None:
        super().__init__(window)
        self._session, self._workspace = session, workspace
        opening, saving = session.opening, session.saving
        self.dialogs = dialogs = Dialogs(window, session)
        self.import_export = import_export = ImportExport(window, session, window.statusBar().showMessage)
        self.edit = EditActions(workspace.tabs, session.document, workspace.begin_find)

        self.new = action(self, "&New market", opening.new, Key.New)
        self.open = action(
            self, "&Open…", opening.choose, Key.Open, "open", "Open a project or a market workbook"
        )
        self.save = action(
            self, "&Save", saving.save, Key.Save, "save", "Save the market, settings and runs as a project"
        )
        self.save_as = action(self, "Save &as…", saving.save_as, "Ctrl+Shift+S")
        self.close = action(self, "&Close", opening.close, "Ctrl+W")
        self.quit = action(self, "&Quit", window.close, "Ctrl+Q")
        self.import_files = action(
            self, "&Import…", import_export.import_files, "Ctrl+I", "import", "Import your own spreadsheets"
        )
        self.export = action(
            self,
            "&Export results…",
            dialogs.export_results,
            "Ctrl+E",
            "export",
            "Export schedules, rosters and prices",
        )
        self.export.setIconText("Export")
        self.export_market = action(
            self, "Export &market…", import_export.export_market, tip="Write the tables as an Excel workbook"
        )
        self.export_template = action(self, "Export blank &template…", import_export.export_template)
        self.export_bid_forms = action(
            self,
            "Export &bid forms…",
            import_export.export_bid_forms,
            tip="Write forms for students to fill in",
        )

        self.solve = action(
            self,
            "&Solve",
            self._solve_or_stop,
            "F5",
            "solve",
            "Allocate the seats, or stop and keep the best so far",
        )
        self.finish = action(
            self,
            "&Finish the timetable…",
            dialogs.finish,
            "F7",
            "good",
            "Place those who are short, and more",
        )
        self.finish.setIconText("Finish")
        workspace.settings.finish_wanted.connect(self.finish.trigger)
        self.finish.enabledChanged.connect(workspace.settings.finish.setEnabled)
        self.explore = action(
            self,
            "&Explore misreports…",
            lambda: dialogs.explore(workspace.current_student()),
            "Ctrl+M",
            "explore",
            "See whether a student can gain by misreporting",
        )
        self.explore.setIconText("Explore")
        self.study = action(
            self, "Study &all students…", dialogs.study, tip="Count the students who can gain by misreporting"
        )
        self.compare = action(
            self, "&Compare…", dialogs.compare, picture="compare", tip="Compare runs, mechanisms or budgets"
        )
        workspace.results.tools.addActions([self.compare, workspace.term.publish])

        self.help = action(self, "&Help", dialogs.help, "F1")
        self.about = action(self, "&About", lambda: show_about(window))
        self.quit.setMenuRole(QAction.MenuRole.QuitRole)
        self.about.setMenuRole(QAction.MenuRole.AboutRole)

        for change in (session.document.replaced, session.solving.phase_changed, session.reviewing.changed):
            change.connect(self._enable)
        opening.wants_import.connect(import_export.import_files)
        workspace.banner.followed.connect(self._follow_link)
        self._enable()

    def _solve_or_stop(self) -> None:
        solving = self._session.solving
        (self._workspace.term.solve if solving.phase == "idle" else solving.stop)()

    def _enable(self) -> None:
        is_open, phase = self._session.document.is_open, self._session.solving.phase
        for each in (
            self.save,
            self.save_as,
            self.close,
            self.export_market,
            self.export_bid_forms,
            self.explore,
            self.study,
            self.compare,
        ):
            each.setEnabled(is_open)
        review = self._session.reviewing.review
        self.export.setEnabled(review is not None)
        is_settled = review is None or review.run.published or bool(review.run.timetable.amendments)
        self.finish.setEnabled(phase == "idle" and not is_settled)
        self.solve.setEnabled(is_open and phase != "stopping")
        self.solve.setText("&Solve" if phase == "idle" else "&Stop")
        self.solve.setIcon(icon("solve" if phase == "idle" else "stop"))

    def _follow_link(self, target: str) -> None:
        links: dict[str, Callable[[], object]] = {
            "problem": self._workspace.show_first_problem,
            "short": self._workspace.show_short_students,
            "summary": lambda: self._workspace.show_results("summary"),
            "audit": lambda: self._workspace.show_results("audit"),
            "solve": self._workspace.term.solve,
            "same lottery": self._solve_on_same_lottery,
            "settings": self._workspace.show_settings,
            "published": lambda: self._session.reviewing.choose(self._session.document.project.published),
            "changes": self._workspace.term.export.trigger,
            "finish": self.finish.trigger,
            "export": self.export.trigger,
            "publish": self._workspace.term.publish.trigger,
            "amend": self._workspace.term.amend.trigger,
            "waitlist": self._workspace.show_waitlist,
            "import": self.import_export.import_files,
            "relabel": lambda: self._session.checker.when_current(self._relabel),
        }
        links[target]()

    def _solve_on_same_lottery(self) -> None:
        document, run = self._session.document, self._session.reviewing.run
        if run:
            document.set_settings(replace(document.project.settings, seed=run.allocation.settings.seed))
            self._workspace.term.solve()

    def _relabel(self, checked: Checked) -> None:
        run = self._session.reviewing.run
        if run and checked.market and self._session.freshness.standing(run) == "relabelled":
            self._session.reviewing.amend(
                "Update names", replace(run, timetable=replace(run.timetable, market=checked.market))
            )
