"""The table that the user types in."""

from PySide6.QtCore import QEvent, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from aceei_desktop.gui.editor.model import LensModel
from aceei_desktop.gui.widgets import colours
from aceei_desktop.gui.widgets.pinned_column import PinnedColumn
from aceei_desktop.gui.widgets.table import BaseTable, Index
from aceei_desktop.market.editing.cells import Cell
from aceei_desktop.market.editing.lenses import Lens
from aceei_desktop.market.editing.references import REFERRERS
from aceei_desktop.market.editing.selection import Selection
from aceei_desktop.market.editing.suggestions import suggestions

_Hint = QAbstractItemDelegate.EndEditHint
_LONGEST_CELL = 1_000_000  # Qt's default would silently cut a long list of names.


class SheetView(BaseTable):
    """Keys work as in a spreadsheet. `drafted` carries a cell and its text at each keystroke."""

    drafted = Signal(object, str)
    draft_ended = Signal()
    clear_pressed = Signal()

    def __init__(self, name: str, lens: Lens) -> None:
        super().__init__(name)
        self.cells = LensModel(lens, self)
        self.setModel(self.cells)
        self.setItemDelegate(_Delegate(self))
        self.setAccessibleDescription("Type to edit a cell. Press F6 to leave the table.")
        self.horizontalHeader().setMinimumSectionSize(40)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.pinned = PinnedColumn(self) if name in REFERRERS else None

    def selection(self) -> Selection:
        """In the lens's own rows. With nothing selected, the current cell."""
        cells, current = self.cells, self.currentIndex()
        areas = self.selected_areas()
        if not areas and current.isValid():
            areas = [(range(current.row(), current.row() + 1), range(current.column(), current.column() + 1))]
        shown = [*cells.shown, cells.lens.height]
        return Selection(cells.lens, cells.shown, [(shown[r.start : r.stop], c) for r, c in areas])

    def whole_rows_selected(self) -> list[int]:
        width = len(self.cells.lens.columns)
        return [row for rows, columns in self.selection().areas if len(columns) == width for row in rows]

    def current_cell(self) -> Cell:
        return self.cells.cell_at(self.currentIndex()) if self.currentIndex().isValid() else (0, 0)

    def go_to(self, cell: Cell) -> None:
        index = self.cells.index_of(cell)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def is_typing(self) -> bool:
        return self.state() == self.State.EditingState

    def finish_typing(self) -> None:
        if self.is_typing() and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        was_enter = hint == _Hint.SubmitModelCache
        super().closeEditor(editor, hint)
        self.draft_ended.emit()
        if was_enter:
            self._step_down()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.is_typing():
            super().keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_pressed.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._step_down()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Frames the current cell, which would otherwise be lost among shaded ones."""
        super().paintEvent(event)
        if self.currentIndex().isValid():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(colours.tone("accent"), 2))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(1, 1, -1, -1))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "cells"):
            self.cells.follow_palette()

    def _step_down(self) -> None:
        row, column = self.current_cell()
        self.go_to((row + 1, column))


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: SheetView) -> None:
        super().__init__(view)
        self._view = view

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        view = self._view
        lens, cell = view.cells.lens, view.cells.cell_at(index)
        editor = QLineEdit(parent, frame=False, maxLength=_LONGEST_CELL)
        editor.setAccessibleName(lens.columns[index.column()])
        editor.textEdited.connect(lambda text: view.drafted.emit(cell, text))
        if names := suggestions(lens, index.column()):
            completer = QCompleter(names, editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            editor.setCompleter(completer)
            editor.returnPressed.connect(lambda: self._enter_past_list(editor, completer))
        return editor

    def _enter_past_list(self, editor: QLineEdit, completer: QCompleter) -> None:
        """An open list of suggestions keeps Enter from the table, which would then need it twice."""
        if (popup := completer.popup()) and popup.isVisible():
            popup.hide()
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, _Hint.SubmitModelCache)
