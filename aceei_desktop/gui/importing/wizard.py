"""Leads from a school's own files to a market, or to changes in the open one."""

from collections.abc import Sequence
from pathlib import Path
from typing import cast

from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QWidget, QWizard

from aceei_desktop.gui.importing.changes_page import ChangesPage
from aceei_desktop.gui.importing.columns_page import ColumnsPage
from aceei_desktop.gui.importing.files_page import FilesPage
from aceei_desktop.gui.importing.page import Page
from aceei_desktop.gui.importing.report_page import ReportPage
from aceei_desktop.gui.importing.state import ImportState
from aceei_desktop.gui.importing.weights_page import WeightsPage
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.importing.changes import apply_changes
from aceei_desktop.market.tables import Tables, blank_tables


class ImportWizard(QWizard):
    """Once accepted, `tables` holds the market with the import in it, and `paths` what was read."""

    def __init__(
        self, current: Tables | None, paths: Sequence[Path] = (), parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import spreadsheets")
        self.setWizardStyle(QWizard.WizardStyle.ClassicStyle)
        self.setOption(QWizard.WizardOption.NoCancelButton, False)
        self.setButtonText(QWizard.WizardButton.FinishButton, "&Import")
        self.setAcceptDrops(True)
        self.tables: Tables = current or blank_tables()
        self.state = state = ImportState(current, self)
        self.files, self.columns, self.weights = FilesPage(state), ColumnsPage(state), WeightsPage(state)
        self.report, self.changes = ReportPage(state), ChangesPage(state)
        self._asked_for: list[Page] = []
        for page in (self.files, self.columns, self.weights, self.report, self.changes):
            self.addPage(page)
        fit_to_screen(self, 1040, 680)
        state.unreadable.connect(lambda message: show_error(self, message))
        self.currentIdChanged.connect(self._refresh_page)
        self.report.adjust.clicked.connect(self._adjust)
        self.finished.connect(state.cancel)
        state.add(paths)

    @property
    def paths(self) -> list[Path]:
        return [entry.loaded.path for entry in self.state.inputs]

    @property
    def leaves_open_market(self) -> bool:
        """Then `tables` is a market of its own."""
        return self.state.current is not self.state.open_market

    @property
    def choices_asked(self) -> int | None:
        return self.state.draft.choices_asked if self.state.draft else None

    def nextId(self) -> int:
        draft = self.state.draft
        for number in self.pageIds()[self.currentId() + 1 :]:
            page = cast(Page, self.page(number))
            if page is self.changes:
                return number if self.state.current else -1
            if draft is None or page in self._asked_for or page.is_needed(draft):
                return number
        return -1

    def accept(self) -> None:
        draft, current = self.state.ready_draft(), self.state.current
        if draft is None:
            return
        accepted = self.changes.model.accepted()
        if current is None or accepted == [change for change in draft.changes if change.is_advised]:
            self._finish(draft.tables)
        else:
            run_with_progress(
                self,
                "Making the changes…",
                lambda _: apply_changes(current, accepted, draft.changes),
                self._finish,
            )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if self.currentPage() is self.files and any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.state.add([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def _adjust(self) -> None:
        has_bids = any(entry.role == "bids" for entry in self.state.inputs)
        self._asked_for = [self.columns, self.weights] if has_bids else [self.columns]
        self.restart()
        self.next()

    def _refresh_page(self) -> None:
        """A page that the user comes back to may have missed a draft."""
        for page in (self.files, self.columns, self.weights, self.report):
            if page is self.currentPage() and self.state.draft:
                page.show_draft(self.state.draft)

    def _finish(self, tables: Tables) -> None:
        self.tables = tables
        self.state.remember()
        super().accept()
