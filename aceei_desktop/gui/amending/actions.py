"""What the registrar can do with the term's timetable, for the menus, the banner and the Term tab."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from aceei_desktop.files.sheets import SUFFIXES
from aceei_desktop.gui.amending.publishing import Publishing
from aceei_desktop.gui.session.checker import Checked
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.actions import action
from aceei_desktop.gui.widgets.messages import ask, show_error
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.handouts.notices.listings import would_move
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

if TYPE_CHECKING:
    from aceei_desktop.gui.amending.preview import Proposal


class TermActions(QObject):
    wants_showing = Signal()
    refused = Signal()  # The tables have errors.

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.publishing = Publishing(session)
        self.publish = action(self, "&Publish this run", self._publish, tip="Make it the term's timetable")
        self.unpublish = action(self, "&Unpublish", lambda: self.publishing.publish(None))
        self.amend = action(self, "&Amend…", self._amend, tip="Carry the timetable over to the edited tables")
        self.round = action(self, "&Drop/add round…", self._round, tip="Grant a spreadsheet of requests")
        self.export = action(
            self, "&Export what has changed…", self.export_changes, tip="Notices, rosters and CSV"
        )
        self.publish.setIconText("Publish")
        self.publishing.changed.connect(self._enable)
        self.publishing.wants_showing.connect(self.wants_showing)
        session.reviewing.changed.connect(self._enable)
        self._enable()

    def groups(self) -> list[list[QAction]]:
        return [[self.publish, self.unpublish], [self.amend, self.round], [self.export]]

    def solve(self) -> None:
        """What Solve does: once a timetable is published, an edit is offered as an amendment first."""

        def choose(checked: Checked) -> None:
            is_amendable = checked.market is not None and self.publishing.is_edited
            (self._amend if is_amendable else self._session.solving.start)()

        if self.publishing.run:
            self._session.checker.when_current(choose)
        else:
            self._session.solving.start()

    def serve_waitlist(self) -> None:
        from aceei_desktop.gui.amending.preview import Proposal

        if run := self.publishing.run:
            self._preview(Proposal("Serve the waitlist", run.timetable, run.market, waitlist=True))

    def export_changes(self, start: int = 0) -> None:
        from aceei_desktop.gui.amending.export_dialog import ChangesExportDialog

        if run := self.publishing.run:
            ChangesExportDialog(self._window, run.timetable, start).open()

    def _enable(self) -> None:
        run, review = self.publishing.run, self._session.reviewing.review
        self.publish.setEnabled(review is not None and review.report.passed and not review.run.published)
        self.unpublish.setEnabled(run is not None)
        self.amend.setEnabled(run is not None and (self.publishing.is_edited or bool(run.timetable.short)))
        self.round.setEnabled(run is not None)
        self.export.setEnabled(run is not None and bool(run.timetable.amendments))

    def _publish(self) -> None:
        old, new = self.publishing.run, self._session.reviewing.run
        if old and new:
            question = (
                f"Publish “{new.name}” in place of “{old.name}”? "
                f"That {would_move(old.timetable, new.timetable)} "
                f"The amendments, waitlist and changes by hand of “{old.name}” do not carry over."
            )
            ask(self._window, question, {"Publish": lambda: self.publishing.publish(new)})
        elif new:
            self.publishing.publish(new)

    def _with_market(self, then: Callable[[Timetable, Market], object]) -> None:
        def go(checked: Checked) -> None:
            if checked.market is None:
                self.refused.emit()
                show_error(self._window, "The tables have errors. Mend those under Problems first.")
            elif run := self.publishing.run:
                then(run.timetable, checked.market)

        self._session.checker.when_current(go)

    def _amend(self) -> None:
        from aceei_desktop.gui.amending.preview import Proposal

        self._with_market(lambda timetable, market: self._preview(Proposal("Amend", timetable, market)))

    def _round(self) -> None:
        self._with_market(self._read_requests)

    def _read_requests(self, timetable: Timetable, market: Market) -> None:
        from aceei_desktop.gui.amending.preview import Proposal
        from aceei_desktop.importing.request_table import read_requests

        kinds = f"Spreadsheets ({' '.join(f'*{suffix}' for suffix in SUFFIXES)})"
        path = file_choice.to_open(
            self._window, "Open a table of Student, Drop, Add, or a form's answers", kinds
        )
        if path is None:
            return

        def read(_: Job) -> Proposal:
            requests, notes = read_requests(path, market, timetable.schedules)
            if not requests:
                raise InputError(
                    f"{path} holds no request. Give a row for each, under Student, Drop and Add."
                )
            return Proposal("Drop/add round", timetable, market, requests, tuple(notes))

        self._session.document.add_sources([path])
        run_with_progress(self._window, "Reading the requests…", read, self._preview)

    def _preview(self, proposal: "Proposal") -> None:
        from aceei_desktop.gui.amending.preview import PreviewDialog

        dialog = PreviewDialog(self._window, self._session, proposal)
        dialog.made.connect(lambda amended: self._keep(proposal, amended))
        dialog.afresh_wanted.connect(self._solve_afresh)
        dialog.open()

    def _keep(self, proposal: "Proposal", amended: Timetable) -> None:
        try:
            self.publishing.keep(proposal.title, proposal.timetable, amended)
        except InputError as error:
            show_error(self._window, error)
        else:
            self.wants_showing.emit()

    def _solve_afresh(self, settings: Settings) -> None:
        self._session.document.set_settings(settings)
        self._session.solving.start()
