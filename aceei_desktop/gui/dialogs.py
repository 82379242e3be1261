"""Opens the dialogs that work on the market or a run. Each is imported late, for a quick start."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QWidget
from shiboken6 import isValid

from aceei_desktop.files.examples import Example
from aceei_desktop.gui.session.checker import Checked
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.session.solving import applicable
from aceei_desktop.gui.widgets.messages import ask, show_note
from aceei_desktop.gui.widgets.progress import ProgressDialog
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing


class Dialogs:
    def __init__(self, window: QWidget, session: Session) -> None:
        self._window, self._session = window, session
        self._help: QDialog | None = None

    def export_results(self) -> None:
        from aceei_desktop.gui.export.dialog import ExportDialog

        review, identity = self._session.reviewing.review, self._session.document.identity
        if review is None:
            return

        def show() -> None:
            _open(ExportDialog(review.run, review.report, self._window, identity.inputs))

        if self._session.freshness.standing(review.run) == "current":
            show()
        else:
            question = (
                f"The market has been edited since {review.run.name}. Its exports show the market as it was."
            )
            ask(self._window, question, {"Export anyway": show})

    def finish(self) -> None:
        from aceei_desktop.gui.finishing.dialog import FinishDialog

        session, run = self._session, self._session.reviewing.run
        if run is None:
            return

        def keep(timetable: Timetable) -> None:
            session.document.set_finishing(timetable.finishing)
            session.solving.keep(timetable)

        dialog = FinishDialog(run.timetable, session.document.project.finishing, self._window)
        dialog.finished_timetable.connect(keep)
        _open(dialog)

    def explore(self, student_id: str | None = None) -> None:
        def build(market: Market, settings: Settings) -> QDialog:
            from aceei_desktop.gui.explorer.dialog import ExplorerDialog

            student = student_id if student_id in market.student_index else None
            inputs = self._session.document.identity.inputs
            finishing = self._finishing(market)
            return ExplorerDialog(
                market, settings, student, self._window, protected=inputs, finishing=finishing
            )

        self._with_market(build)

    def open_example(self, example: Example) -> None:
        def build(market: Market, settings: Settings) -> QDialog:
            from aceei_desktop.gui.explorer.dialog import ExplorerDialog

            return ExplorerDialog(market, settings, parent=self._window, example=example)

        self._session.opening.open_bundled(example.path, example.title, lambda: self._with_market(build))

    def study(self) -> None:
        def build(market: Market, settings: Settings) -> QDialog:
            from aceei_desktop.gui.explorer.study_dialog import StudyDialog

            identity, finishing = self._session.document.identity, self._finishing(market)
            return StudyDialog(
                market, settings, self._window, identity.inputs, finishing=finishing, name=identity.name
            )

        self._with_market(build)

    def compare(self) -> None:
        def show(market: Market | None) -> None:
            from aceei_desktop.gui.compare.dialog import CompareDialog

            project = self._session.document.project
            finishing = self._finishing(market) if market else project.finishing
            _open(CompareDialog(project.runs, market, project.settings, self._window, finishing=finishing))

        self._when_ready(show)

    def help(self) -> None:
        from aceei_desktop.gui.help.viewer import HelpDialog

        self._help = self._help or HelpDialog(self._window)
        self._help.show()
        self._help.raise_()
        self._help.activateWindow()

    def _finishing(self, market: Market) -> Finishing:
        return applicable(self._session.document.project.finishing, market)

    def _with_market(self, build: Callable[[Market, Settings], QDialog]) -> None:
        def show(market: Market | None) -> None:
            if market is None:
                self._session.solving.refused.emit()
            elif not market.students:
                show_note(self._window, "This needs students with bids. Add or import them first.")
            else:
                _open(build(market, self._session.document.project.settings))

        self._when_ready(show)

    def _when_ready(self, then: Callable[[Market | None], None]) -> None:
        """Waits, in view and with a way out, for the one-off compilation and the check of the market."""
        session = self._session
        session.document.settle()
        if session.warm_up.is_done and session.checker.is_current:
            then(session.checker.latest.market)
            return
        reason = "Checking the market…" if session.warm_up.is_done else "Preparing the solver."
        wait = ProgressDialog(self._window, reason)

        def tell() -> None:
            wait.label.setText(f"{reason} {session.warm_up.status}")

        if not session.warm_up.is_done:
            tell()
            session.warm_up.progressed.connect(tell)
            wait.finished.connect(lambda: session.warm_up.progressed.disconnect(tell))

        def proceed(checked: Checked) -> None:
            if isValid(wait) and wait.isVisible():
                wait.accept()
                then(checked.market)

        wait.open()
        session.warm_up.when_done(lambda: session.checker.when_current(proceed))


def _open(dialog: QDialog) -> None:
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
