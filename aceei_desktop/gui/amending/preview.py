"""An amendment as it would be, before it is made."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QLineEdit, QTabWidget, QWidget

from aceei_desktop.analysis.listing import Listing
from aceei_desktop.gui.amending.signing import remember_name, remembered_name
from aceei_desktop.gui.results.parts import ListingTable, column, labelled, row
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen, leaving_buttons
from aceei_desktop.gui.widgets.text import PlainLabel, heading, hint
from aceei_desktop.handouts.notices import listings
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.run import amend, now
from aceei_desktop.timetable.amending.since import Difference
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing

_SENTENCES_SHOWN = 2


class Proposal(NamedTuple):
    """`notes` are about the file of requests."""

    title: str
    timetable: Timetable
    market: Market
    requests: tuple[Request, ...] = ()
    notes: tuple[str, ...] = ()
    waitlist: bool = False


class _Preview(NamedTuple):
    timetable: Timetable
    summary: str
    warnings: list[str]
    listings: tuple[Listing, Listing, Listing]


class PreviewDialog(QDialog):
    made = Signal(object)  # Timetable
    afresh_wanted = Signal(object)  # Settings

    def __init__(self, parent: QWidget, session: Session, proposal: Proposal) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(proposal.title)
        self._proposal, self._project = proposal, session.document.project
        self._amended: Timetable | None = None
        self._is_round = bool(proposal.requests or proposal.waitlist)
        self.summary, self.what, self.warnings, self.afresh = (
            heading(""),
            PlainLabel(),
            heading("", 1),
            hint(""),
        )
        self.seats = ListingTable("Seats", wrap=True, if_none="No seat changes hands.")
        self.answers = ListingTable("Requests", wrap=True, if_none="No request can be granted.")
        self.details = ListingTable("Details", wrap=True, sortable=False)
        self.tabs = QTabWidget(documentMode=True)
        for table in (self.seats, self.answers, self.details):
            self.tabs.addTab(table, table.accessibleName())
        self.tabs.setTabVisible(1, self._is_round)
        self.tabs.setCurrentIndex(int(self._is_round))
        self.fallback = QCheckBox("Give those left short sections that they did &not choose")
        self.rearrange = QCheckBox("Let those left short &exchange their other sections")
        self.fallback.setChecked(proposal.timetable.finishing.fallback)
        self.place_short = QCheckBox(
            f"Also place those who are &short already ({len(proposal.timetable.short):,})"
        )
        self.who = QLineEdit(remembered_name(), maxLength=100)
        self.who.setMaximumWidth(180)
        self.why = QLineEdit(placeholderText="Optional; kept in the history", maxLength=500)
        buttons = leaving_buttons(self, "Cancel")
        self.confirm = buttons.addButton("&Amend", QDialogButtonBox.ButtonRole.AcceptRole)
        self.solve = buttons.addButton("Solve a&fresh instead", QDialogButtonBox.ButtonRole.ResetRole)
        self.solve.setAutoDefault(False)
        column(
            *(
                self.summary,
                self.what,
                self.warnings,
                self.tabs,
                self.fallback,
                self.rearrange,
                self.place_short,
            ),
            *(row(*labelled("Wh&o:", self.who), *labelled("Wh&y:", self.why)), self.afresh, buttons),
            on=self,
            margin=10,
        )
        self.place_short.setVisible(bool(proposal.timetable.short))
        self.solve.setVisible(not self._is_round)
        self.afresh.setVisible(not self._is_round)
        fit_to_screen(self, 940, 600)
        self.why.setFocus()

        self._task, self._solving = Task(self), Task(self)
        self._task.succeeded.connect(self._show)
        self._task.failed.connect(lambda error: self.summary.setText(str(error)))
        self._solving.succeeded.connect(self.afresh.setText)
        self._solving.failed.connect(lambda error: self.afresh.setText(f"Solving afresh would fail. {error}"))
        for option in (self.fallback, self.rearrange, self.place_short):
            option.toggled.connect(self._work_out)
        self.solve.clicked.connect(self._solve_afresh)
        buttons.accepted.connect(self._make)
        self._work_out()

    def _work_out(self) -> None:
        self.confirm.setEnabled(False)
        self.summary.setText("Working out the amendment…")
        proposal = self._proposal
        amended = partial(
            amend,
            *(proposal.timetable, proposal.market, proposal.requests),
            fallback=self.fallback.isChecked(),
            rearrange=self.rearrange.isChecked(),
            place_short=self.place_short.isChecked(),
            waitlist=proposal.waitlist,
        )
        self._task.start(lambda job: _preview(proposal, amended(job=job)))

    def _show(self, preview: _Preview) -> None:
        is_first, self._amended = self._amended is None, preview.timetable
        amendment = preview.timetable.amendments[-1]
        what = (*amendment.what, *self._proposal.notes)
        more = len(what) - _SENTENCES_SHOWN
        self.summary.setText(preview.summary)
        self.what.setText(
            " ".join(what[:_SENTENCES_SHOWN])[:400] + f" And {more:,} more: see Details." * (more > 0)
        )
        self.warnings.setText("\n".join(f"Warning: {warning}" for warning in preview.warnings))
        self.warnings.setVisible(bool(preview.warnings))
        is_placing = bool(amendment.edit) or self.place_short.isChecked()
        self.fallback.setVisible(is_placing)
        self.rearrange.setVisible(
            is_placing and (bool(preview.timetable.short) or self.rearrange.isChecked())
        )
        for at, table in enumerate((self.seats, self.answers, self.details)):
            table.show_listing(listing := preview.listings[at])
            self.tabs.setTabText(at, f"{listing.title} ({len(listing.rows):,})")
        self.confirm.setEnabled(True)
        self.confirm.setDefault(True)
        if is_first and not self._is_round:
            self.afresh.setText("Finding how many students would move if it were solved afresh…")
            proposal, settings, finishing = self._proposal, self._same_lottery(), self._project.finishing
            self._solving.start(lambda job: _afresh(proposal, settings, finishing, job))

    def _same_lottery(self) -> Settings:
        settings = self._project.settings
        published = self._proposal.timetable.allocation.settings
        return replace(settings, seed=published.seed) if settings.seed is None else settings

    def _solve_afresh(self) -> None:
        self.reject()
        self.afresh_wanted.emit(self._same_lottery())

    def _make(self) -> None:
        if timetable := self._amended:
            who, (*earlier, last) = self.who.text().strip(), timetable.amendments
            remember_name(who)
            self.accept()
            last = replace(last, who=who, why=self.why.text().strip(), when=now())
            self.made.emit(replace(timetable, amendments=(*earlier, last)))


def _preview(proposal: Proposal, after: Timetable) -> _Preview:
    difference = Difference(proposal.timetable, after)
    details = listings.detail_listing(after, proposal.notes)
    tables = (listings.seat_listing(difference), listings.answer_listing(after), details)
    return _Preview(after, listings.summary(difference), list(listings.warnings(difference)), tables)


def _afresh(proposal: Proposal, settings: Settings, finishing: Finishing, job: Job) -> str:
    from aceei_desktop.solver.run import solve
    from aceei_desktop.timetable.finishing import finish

    allocation = solve(proposal.market, settings, stop=job.is_stopped)
    job.check()
    fresh = finish(proposal.market, allocation, finishing, job)
    return f"Solving afresh {listings.would_move(proposal.timetable, fresh)}"
