"""A lens, with its filter and its problems, as a Qt table model."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor

from aceei_desktop.gui.editor.column_help import RIGHT_ALIGNED, column_help
from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.widgets import colours
from aceei_desktop.gui.widgets.table import ALIGNMENT, DISPLAY, HORIZONTAL, LEFT, RIGHT, ROOT, TOOLTIP, Index
from aceei_desktop.gui.widgets.text import tooltip
from aceei_desktop.market.editing.cells import Cell
from aceei_desktop.market.editing.lenses import Lens
from aceei_desktop.market.problems import Problem

_EDIT = Qt.ItemDataRole.EditRole.value
_BACKGROUND = Qt.ItemDataRole.BackgroundRole.value
_FOREGROUND = Qt.ItemDataRole.ForegroundRole.value
_DECORATION = Qt.ItemDataRole.DecorationRole.value
_DESCRIPTION = Qt.ItemDataRole.AccessibleDescriptionRole.value
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_SHADES = 12


class LensModel(QAbstractTableModel):
    """Changes nothing itself: `typed` carries the cell of the lens, and its new text."""

    typed = Signal(object, str)

    def __init__(self, lens: Lens, parent: QObject) -> None:
        super().__init__(parent)
        self.lens = lens
        self.shown: Sequence[int] = range(lens.height)
        self._row_count = lens.height + lens.grows
        self._problems: dict[Cell, Problem] = {}
        self._shades: list[QColor] = []
        self.follow_palette()

    def show(self, lens: Lens, shown: Sequence[int]) -> None:
        """Keeps the view's selection and scroll position, unless the columns change."""
        before, after = self._row_count, len(shown) + lens.grows
        if lens.columns != self.lens.columns:
            self.beginResetModel()
            self.lens, self.shown, self._row_count = lens, shown, after
            self.endResetModel()
            return
        if after < before:
            self.beginRemoveRows(ROOT, after, before - 1)
            self.lens, self.shown, self._row_count = lens, shown, after
            self.endRemoveRows()
        elif after > before:
            self.beginInsertRows(ROOT, before, after - 1)
            self.lens, self.shown, self._row_count = lens, shown, after
            self.endInsertRows()
        self.lens, self.shown = lens, shown
        if after and lens.columns:
            self.dataChanged.emit(self.index(0, 0), self.index(after - 1, len(lens.columns) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, after - 1)

    def mark(self, problems: Iterable[Problem]) -> None:
        """Errors come before warnings, and a cell shows its first."""
        self._problems = dict(reversed(list(self.lens.places_of(problems))))

    def follow_palette(self) -> None:
        self._computed_ink = colours.tone("accent")
        self._shades = [colours.tint("accent", 0.06 + 0.42 * step / _SHADES) for step in range(_SHADES + 1)]

    def cell_at(self, index: Index) -> Cell:
        return self.lens_row(index.row()), index.column()

    def lens_row(self, row: int) -> int:
        return self.shown[row] if row < len(self.shown) else self.lens.height

    def index_of(self, cell: Cell) -> QModelIndex:
        """The nearest cell that is shown."""
        row = min(bisect_left(self.shown, cell[0]), self._row_count - 1)
        return self.index(row, min(cell[1], len(self.lens.columns) - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.lens.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.lens.is_editable(index.column()) else _READ_ONLY

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role in (DISPLAY, _EDIT):
            return self.lens.text(*self.cell_at(index))
        if role == ALIGNMENT:
            return self._alignment(index.column())
        if role == _BACKGROUND:
            return self._background(self.cell_at(index))
        if role == _FOREGROUND:
            return None if self.lens.is_editable(index.column()) else self._computed_ink
        if role == _DECORATION and self._problems:
            problem = self._problems.get(self.cell_at(index))
            return icon(problem.severity) if problem else None
        if role == TOOLTIP:
            return tooltip(self._remark(self.cell_at(index)) or self.lens.text(*self.cell_at(index)))
        return self._remark(self.cell_at(index)) if role == _DESCRIPTION else None

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        if str(value) != self.lens.text(*self.cell_at(index)):
            self.typed.emit(self.cell_at(index), str(value))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == DISPLAY and orientation != HORIZONTAL:
            return self.lens.row_label(self.lens_row(section))
        if role not in (DISPLAY, ALIGNMENT, TOOLTIP) or orientation != HORIZONTAL:
            return None
        title = self.lens.column_label(section)
        if role == TOOLTIP:
            return tooltip(title if self.lens.is_grid else column_help(self.lens.sheet, title))
        return title if role == DISPLAY else self._alignment(section)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return RIGHT if self.lens.is_grid or self.lens.columns[column] in RIGHT_ALIGNED else LEFT

    def _background(self, cell: Cell) -> QColor | None:
        if problem := self._problems.get(cell):
            return colours.tint("bad" if problem.severity == "error" else "warning", 0.22)
        shade = self.lens.shade(*cell)
        return self._shades[round(shade * _SHADES)] if shade else None

    def _remark(self, cell: Cell) -> str:
        problem = self._problems.get(cell)
        return f"{problem.severity.title()}: {problem.message} {problem.remedy}" if problem else ""
