"""The edits that a page offers. Each is one step of undo."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from aceei_desktop.gui.editor.name_chooser import NAME_COLUMNS, labelled_ids
from aceei_desktop.gui.editor.page import SheetPage
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.widgets.messages import ask, ask_text, show_error, show_note
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.market.editing.blocks import block_text, parse_block
from aceei_desktop.market.editing.cells import Cell
from aceei_desktop.market.editing.labels import label_kind, renamed_label
from aceei_desktop.market.editing.selection import Selection
from aceei_desktop.market.editing.vocabulary import labels_in
from aceei_desktop.market.tables import Tables
from aceei_desktop.market.wording import counted
from aceei_desktop.support.errors import InputError

Result = TypeVar("Result")

MOST_CELLS_AT_ONCE = 20_000  # A larger edit runs in the background.
_ROW_NOUNS = {
    "Sections": "section",
    "Students": "student",
    "Bids": "bid",
    "Rules": "rule",
    "Pairs": "pair",
    "Fixed": "fixed seat",
    "Quotas": "quota",
}


class SheetCommands(QObject):
    said = Signal(str)

    def __init__(self, page: SheetPage, document: Document) -> None:
        super().__init__(page)
        self.page, self._view, self._document = page, page.view, document
        page.view.cells.typed.connect(self._type)
        page.view.clear_pressed.connect(self.clear)

    def copy(self, headings: bool = False, then: Callable[[], object] = lambda: None) -> None:
        def hand_over(text: str) -> None:
            QGuiApplication.clipboard().setText(text)
            then()

        if selection := self._selection():
            self._run(selection.size, lambda: block_text(selection.copied(headings)), hand_over)

    def cut(self) -> None:
        if selection := self._selection():
            self.copy(then=lambda: self._write("Cut", selection.size, lambda: selection.filled("")))

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if text and (selection := self._selection()):
            size = max(selection.size, text.count("\t") + text.count("\n"))
            self._write("Paste", size, lambda: selection.pasted(parse_block(text)))

    def clear(self) -> None:
        """Whole rows are deleted, not left blank."""
        if selection := self._selection():
            if all(len(columns) == len(selection.lens.columns) for _, columns in selection.areas):
                self.delete_rows()
            else:
                self._write("Clear", selection.size, lambda: selection.filled(""))

    def fill_down(self) -> None:
        if selection := self._selection():
            self._write("Fill down", selection.size, selection.filled_down)

    def add_row(self) -> None:
        self._view.finish_typing()
        lens = self._view.cells.lens
        if lens.grows:
            self.page.reveal((lens.height, next(filter(lens.is_editable, range(len(lens.columns))))))
            self._view.edit(self._view.currentIndex())

    def insert_row(self) -> None:
        if (selection := self._selection()) and selection.lens.grows:
            row = selection.rows[0]
            self._commit("Insert row", selection.lens.inserted(row))
            self.page.reveal((row, 0))

    def delete_rows(self) -> None:
        if selection := self._selection():
            self._run(selection.size, lambda: selection.lens.deleted(selection.rows), self._confirm_deletion)

    def sort(self, descending: bool) -> None:
        if selection := self._selection():
            lens, column = selection.lens, self._view.current_cell()[1]
            self._run(
                lens.height, lambda: lens.sorted_by(column, descending), lambda t: self._commit("Sort", t)
            )

    def rename_label(self) -> None:
        self._view.finish_typing()
        lens, (row, column) = self._view.cells.lens, self._view.current_cell()
        title = lens.columns[column] if lens.columns else ""
        kind, labels = (
            label_kind(lens.sheet, title),
            labels_in(title, lens.text(row, column) if title else ""),
        )
        if lens.is_grid or not (kind and labels):
            advice = "Choose a course, tag, period, instructor or group. To rename an ID, type over it."
            show_note(self.page, advice)
            return

        def rename(old: str, new: str) -> None:
            self._write("Rename", 1, lambda: renamed_label(lens.tables, lens.sheet, kind, old, new))

        def ask_name(old: str) -> None:
            ask_text(self.page, f"Rename the {kind} everywhere", "New name", old, partial(rename, old))

        if len(labels) == 1:
            ask_name(labels[0])
        else:
            ask(self.page, f"Rename which {kind}?", {label: partial(ask_name, label) for label in labels})

    def _selection(self) -> Selection | None:
        self._view.finish_typing()
        if not self._view.currentIndex().isValid() and not self._view.selected_areas():
            self._view.go_to((0, 0))
        selection = self._view.selection()
        return selection if selection.areas else None

    def _type(self, cell: Cell, text: str) -> None:
        self._write("Typing", 1, lambda: self._view.cells.lens.written({cell: text}))

    def _write(self, label: str, size: int, work: Callable[[], Tables]) -> None:
        self._run(size, work, lambda tables: self._commit(label, tables, keep_rows=True))

    def _run(self, size: int, work: Callable[[], Result], then: Callable[[Result], object]) -> None:
        if size > MOST_CELLS_AT_ONCE:
            run_with_progress(self.page, "Working on the table…", lambda _: work(), then)
            return
        try:
            then(work())
        except InputError as error:
            show_error(self.page, error)

    def _commit(self, label: str, tables: Tables, keep_rows: bool = False) -> None:
        before = self._document.tables
        self.page.keeps_rows = keep_rows
        self._document.edit(label, tables, self.page.bookmark())
        self.page.keeps_rows = False
        lens = self._view.cells.lens
        others = [sheet for sheet in tables if tables[sheet] is not before[sheet] and sheet != lens.sheet]
        if others and not lens.is_grid:
            self.said.emit(f"The change was carried through {', '.join(others)}.")

    def _confirm_deletion(self, tables: Tables) -> None:
        before, own = self._document.tables, self._view.cells.lens.sheet
        lost = {sheet: len(before[sheet].rows) - len(tables[sheet].rows) for sheet in _ROW_NOUNS}
        carried = [counted(n, _ROW_NOUNS[sheet]) for sheet, n in lost.items() if n and sheet != own]

        def delete() -> None:
            self._commit("Delete rows", tables)
            self._view.go_to(self._view.current_cell())

        if lost[own] and carried:
            doomed = counted(lost[own], _ROW_NOUNS[own])
            if lost[own] == 1 and own in NAME_COLUMNS:
                (id_,) = {row[0] for row in before[own].rows} - {row[0] for row in tables[own].rows} or {""}
                doomed = labelled_ids(before, own).get(id_, doomed)
            ask(self.page, f"Delete {doomed}? This also deletes {', '.join(carried)}.", {"Delete": delete})
        else:
            delete()
