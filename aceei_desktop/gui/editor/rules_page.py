"""A table whose rows hold rules, with the dialog that builds them by choosing."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex

from aceei_desktop.gui.editor.column_help import READS_AS
from aceei_desktop.gui.editor.page import SheetPage
from aceei_desktop.gui.editor.rule_dialogs import DIALOGS
from aceei_desktop.gui.session.checker import Checker
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.widgets.actions import action
from aceei_desktop.gui.widgets.messages import show_note
from aceei_desktop.market.editing.cells import write_cells
from aceei_desktop.market.editing.lenses import Lens
from aceei_desktop.market.editing.references import REFERRERS
from aceei_desktop.market.tables import Tables


class RulesPage(SheetPage):
    def __init__(
        self, sheet: str, advice: str, lens_of: Callable[[Tables], Lens], document: Document, checker: Checker
    ) -> None:
        super().__init__(sheet, advice, lens_of, document, checker)
        self._sheet, self._dialog = sheet, DIALOGS[sheet]
        self._makes_rows = sheet not in REFERRERS
        title, tip = (
            "Change…" if self._makes_rows else "Rules…",
            f"Change this {self._dialog.NOUN} by choosing",
        )
        self.change_rule = action(self, title, self._change, picture="edit", tip=tip)
        if self._makes_rows:
            self.new_rule = action(
                self, f"New {self._dialog.NOUN}…", lambda: self._build(None), picture="add"
            )
            self.tools.addAction(self.new_rule)
            self.view.widest_column = 460
        self.tools.addAction(self.change_rule)
        self.view.doubleClicked.connect(self._change_if_sentence)

    def _change_if_sentence(self, index: QModelIndex) -> None:
        if self.view.cells.lens.columns[index.column()] == READS_AS:
            self._change()

    def _change(self) -> None:
        self.view.finish_typing()
        row = self.view.current_cell()[0]
        if row < self.view.cells.lens.height:
            self._build(row)
        elif self._makes_rows:
            self._build(None)
        else:
            show_note(self, "Choose a row first.")

    def _build(self, row: int | None) -> None:
        self.view.finish_typing()
        tables = self._document.tables
        dialog = self._dialog(tables, row, self)
        place = len(tables[self._sheet].rows) if row is None else row

        def write() -> None:
            cells = {(place, column): text for column, text in enumerate(dialog.cells())}
            written = write_cells(tables, self._sheet, cells)
            self._document.edit(dialog.windowTitle(), written, self.bookmark())
            self.view.fit_columns()
            self.reveal((place, self.view.cells.lens.columns.index(READS_AS)))

        dialog.accepted.connect(write)
        dialog.open()
