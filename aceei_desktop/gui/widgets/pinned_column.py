"""Keeps a table's first column, which holds the IDs, in view as the rest scrolls sideways."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView


class PinnedColumn(QTableView):
    """A second view of the same rows, laid over the table's left edge. Clicks go through to the table."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(table)
        self._table = table
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWordWrap(False)
        self.setAutoScroll(False)
        self.setVerticalScrollMode(table.verticalScrollMode())
        self.setAlternatingRowColors(table.alternatingRowColors())
        self.setModel(table.model())
        self.setSelectionModel(table.selectionModel())
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(table.verticalHeader().defaultSectionSize())
        self.verticalHeader().hide()
        self.hide()
        table.viewport().installEventFilter(self)
        table.horizontalScrollBar().valueChanged.connect(self._follow)
        table.verticalScrollBar().valueChanged.connect(self._follow)
        table.horizontalHeader().sectionResized.connect(self._follow)
        table.selectionModel().currentChanged.connect(
            self._uncover_current, Qt.ConnectionType.QueuedConnection
        )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._follow()
        return False

    def _follow(self) -> None:
        table = self._table
        cells, width, header = table.viewport().geometry(), table.columnWidth(0), table.horizontalHeader()
        self.setVisible(table.horizontalScrollBar().value() > 0 and 2 * width < cells.width())
        if not self.isHidden():
            self.horizontalHeader().setFixedHeight(header.height())
            self.setColumnWidth(0, width)
            self.setGeometry(
                cells.left(), cells.top() - header.height(), width, cells.height() + header.height()
            )
            self.updateGeometries()
            self.verticalScrollBar().setValue(table.verticalScrollBar().value())
            self.raise_()

    def _uncover_current(self) -> None:
        table, column = self._table, self._table.currentIndex().column()
        covered = self.width() - table.columnViewportPosition(column)
        if not self.isHidden() and column > 0 and covered > 0:
            table.horizontalScrollBar().setValue(table.horizontalScrollBar().value() - covered)
