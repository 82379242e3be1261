"""A read-only table that sorts, filters and copies, and stays quick with 100,000 rows."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPaintEvent
from PySide6.QtWidgets import QTableView, QWidget

from aceei_desktop.gui.widgets.text import tooltip
from aceei_desktop.market.editing.blocks import block_text
from aceei_desktop.market.editing.ordering import natural_key

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()

# Qt asks for several roles for each cell that it paints, and looking up an enum member is slow.
DISPLAY = Qt.ItemDataRole.DisplayRole.value
TOOLTIP = Qt.ItemDataRole.ToolTipRole.value
ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
HORIZONTAL = Qt.Orientation.Horizontal

_ROWS_MEASURED = 40
_CELLS_MEASURED = 1000


class Column(NamedTuple):
    """`show` turns a value into text, such as `"{:,.2f}".format`. Rows sort by value; None is blank."""

    title: str
    show: Callable[[Any], str] = str
    tip: str = ""


class BaseTable(QTableView):
    """The look and the copying that all tables share."""

    widest_column = 340

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setMinimumWidth(30)

    def setModel(self, model: QAbstractItemModel | None) -> None:
        super().setModel(model)
        # To paint itself, a header would ask the model about every selected cell.
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSelectionModel(QItemSelectionModel(self.model(), header))

    def fit_columns(self) -> None:
        model, width_of = self.model(), self.fontMetrics().horizontalAdvance
        measured = min(_ROWS_MEASURED, _CELLS_MEASURED // max(1, model.columnCount()) + 1)
        rows = range(0, model.rowCount(), max(1, model.rowCount() // measured))
        for column in range(model.columnCount()):
            cells = [width_of(model.index(row, column).data() or "") + 16 for row in rows]
            lines = (model.headerData(column, HORIZONTAL, DISPLAY) or "").split("\n")
            title = max(map(width_of, lines)) + 22
            self.setColumnWidth(column, min(max([title, *cells]), self.widest_column))

    def selected_areas(self) -> list[tuple[range, range]]:
        """Rows by columns."""
        selection = self.selectionModel().selection()
        spans = [selection.at(number) for number in range(selection.count())]
        return [(range(s.top(), s.bottom() + 1), range(s.left(), s.right() + 1)) for s in spans]

    def copy(self) -> None:
        model, areas = self.model(), self.selected_areas()
        rows, columns = (sorted({place for area in areas for place in area[side]}) for side in (0, 1))
        if rows:
            block = [[str(model.data(model.index(r, c), DISPLAY) or "") for c in columns] for r in rows]
            QGuiApplication.clipboard().setText(block_text(block))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Painting from within Python takes the GIL once, not once for each question to the model."""
        super().paintEvent(event)


class DataTable(BaseTable):
    """Every row number in its signals and methods is a position in the `rows` given, however it is sorted."""

    row_chosen = Signal(int)
    row_activated = Signal(int)

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(name, parent)
        self._model = _RowsModel(self)
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.selectionModel().currentRowChanged.connect(self._announce_choice)
        self.activated.connect(self._announce_activation)

    def set_rows(self, columns: Sequence[Column], rows: Sequence[Sequence[Any]]) -> None:
        refit = not self._model.rows or [c.title for c in columns] != [c.title for c in self._model.columns]
        self._model.beginResetModel()
        self._model.columns, self._model.rows = columns, rows
        self._model.arrange()
        self._model.endResetModel()
        if refit:
            self.fit_columns()

    def set_filter(self, text: str) -> None:
        """Shows only the rows that hold `text` in some cell."""
        self._model.beginResetModel()
        self._model.wanted = text.strip().casefold()
        self._model.arrange()
        self._model.endResetModel()

    def shown_rows(self) -> list[int]:
        return list(self._model.order)

    def current_row(self) -> int | None:
        index = self.currentIndex()
        return self._model.order[index.row()] if index.isValid() else None

    def choose_row(self, row: int) -> None:
        if row in self._model.order:
            self.setCurrentIndex(self._model.index(self._model.order.index(row), 0))

    def _announce_choice(self, index: QModelIndex) -> None:
        if index.isValid():
            self.row_chosen.emit(self._model.order[index.row()])

    def _announce_activation(self, index: QModelIndex) -> None:
        self.row_activated.emit(self._model.order[index.row()])


class _RowsModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self.rows: Sequence[Sequence[Any]] = ()
        self.order: list[int] = []
        self.wanted = ""
        self._sorted_by = (-1, False)

    def arrange(self) -> None:
        self.order = [row for row in range(len(self.rows)) if not self.wanted or self._matches(row)]
        column, descending = self._sorted_by
        if 0 <= column < len(self.columns):
            blank = [row for row in self.order if self.rows[row][column] is None]
            filled = [row for row in self.order if self.rows[row][column] is not None]
            keys = {value: _sort_key(value) for value in {self.rows[row][column] for row in filled}}
            self.order = sorted(filled, key=lambda row: keys[self.rows[row][column]], reverse=descending)
            self.order += blank

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.layoutAboutToBeChanged.emit()
        held = self.persistentIndexList()
        rows = [self.order[index.row()] for index in held]
        self._sorted_by = (column, order == Qt.SortOrder.DescendingOrder)
        self.arrange()
        place = {row: position for position, row in enumerate(self.order)}
        moved = [self.index(place[row], index.column()) for row, index in zip(rows, held, strict=True)]
        self.changePersistentIndexList(held, moved)
        self.layoutChanged.emit()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return self._text(self.order[index.row()], index.column())
        if role == ALIGNMENT:
            return self._alignment(self.order[index.row()], index.column())
        if role == TOOLTIP:
            return tooltip(self._text(self.order[index.row()], index.column()))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation != HORIZONTAL or section >= len(self.columns):
            return None
        if role == ALIGNMENT:
            return self._alignment(0, section) if self.rows else LEFT
        if role == TOOLTIP:
            return tooltip(self.columns[section].tip)
        return self.columns[section].title if role == DISPLAY else None

    def _text(self, row: int, column: int) -> str:
        value = self.rows[row][column]
        return "" if value is None else self.columns[column].show(value)

    def _alignment(self, row: int, column: int) -> Qt.AlignmentFlag:
        return LEFT if isinstance(self.rows[row][column], str | bool) else RIGHT

    def _matches(self, row: int) -> bool:
        return any(self.wanted in self._text(row, column).casefold() for column in range(len(self.columns)))


def _sort_key(value: Any) -> tuple[bool, Any]:
    return (True, natural_key(value)) if isinstance(value, str) else (False, value)
