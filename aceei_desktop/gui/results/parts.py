"""Small widgets that the pages of results and comparisons share."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from aceei_desktop.analysis.listing import Listing, cell_text
from aceei_desktop.gui.widgets.pinned_column import PinnedColumn
from aceei_desktop.gui.widgets.table import Column, DataTable
from aceei_desktop.gui.widgets.text import PlainLabel, heading, hint, tooltip
from aceei_desktop.market.model import Student

_FEWEST_LETTERS = 16
_MOST_PERCENT = 60

Part = QWidget | QBoxLayout | None
"""None is a stretch of empty space."""


class ListingTable(DataTable):
    """Hides the columns that are empty. With `wrap`, the last column's text runs over several lines."""

    def __init__(self, name: str, *, wrap: bool = False, sortable: bool = True, if_none: str = "") -> None:
        super().__init__(name)
        self.listing = Listing(name, (), ())
        self._fitted: list[int] = []
        self._if_none, self._notice = if_none, hint("")
        self._notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        column(self._notice, on=self.viewport(), margin=12)
        self.setSortingEnabled(sortable)
        self.setSelectionMode(DataTable.SelectionMode.ExtendedSelection)
        self.setVerticalScrollMode(DataTable.ScrollMode.ScrollPerPixel)
        self.setMinimumHeight(50)
        self.setShowGrid(True)
        self.pinned = None if wrap else PinnedColumn(self)
        if wrap:
            self.setWordWrap(True)
            self.verticalHeader().setMinimumSectionSize(self.verticalHeader().defaultSectionSize())

    def show_listing(self, listing: Listing) -> None:
        self.listing = listing
        self._notice.setText(self._if_none)
        self._notice.setVisible(not listing.rows)
        header, rows = self.horizontalHeader(), listing.rows
        header.setStretchLastSection(False)
        for column in range(header.count()):  # Qt leaves a gap for a hidden column that is given a width.
            self.showColumn(column)
        self.set_rows([Column(title, cell_text) for title in listing.header], rows)
        self.fit_columns()
        filled = [n for n in range(len(listing.header)) if any(row[n] not in (None, "") for row in rows)]
        for column in range(len(listing.header)):
            self.setColumnHidden(column, bool(filled) and column not in filled)
        header.setStretchLastSection(not filled or isinstance(rows[0][filled[-1]], str))
        self.viewport().update()  # A column that stops stretching leaves its lines behind.
        if self.wordWrap() and listing.header:
            self.setColumnWidth(len(listing.header) - 1, self.widest_column // 3)  # It stretches from there.
        self._fitted = [self.columnWidth(column) for column in range(len(listing.header))]
        self._squeeze()

    def wanted_width(self) -> int:
        return sum(self._fitted) + self.verticalScrollBar().sizeHint().width() + 2 * self.frameWidth()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._squeeze()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Only the rows in view are given their height, as measuring thousands would hold up the window."""
        if self.wordWrap():
            at, bar = max(0, self.rowAt(0)), self.verticalScrollBar()
            was_at_end = 0 < bar.value() == bar.maximum()
            while at < self.model().rowCount() and self.rowViewportPosition(at) < self.viewport().height():
                self.resizeRowToContents(at)
                at += 1
            if was_at_end:  # The rows may have grown, and pushed the last one out of view.
                QTimer.singleShot(0, self, self.scrollToBottom)
        super().paintEvent(event)

    def _squeeze(self) -> None:
        """Narrows the widest columns, whose text is then in a tooltip, before any is left out of view."""
        if self.wordWrap() or not self._fitted:
            return
        room, most = self.viewport().width(), max(self._fitted)
        least = self.fontMetrics().averageCharWidth() * _FEWEST_LETTERS
        while most > least and sum(min(width, most) for width in self._fitted) > room:
            most -= 2
        for column, width in enumerate(self._fitted):
            if width:
                self.setColumnWidth(column, min(width, most))

    def clear(self) -> None:
        self.show_listing(self.listing._replace(rows=()))
        self._notice.hide()

    def id_at(self, row: int) -> str:
        return str(self.listing.rows[row][0])

    def choose_id(self, wanted: str | None) -> None:
        """Chooses the row whose first cell is `wanted`, or else the first row shown."""
        shown = self.shown_rows()
        if shown:
            self.choose_row(next((row for row in shown if self.id_at(row) == wanted), shown[0]))


def row(*parts: Part) -> QHBoxLayout:
    layout = QHBoxLayout()
    _fill(layout, parts)
    return layout


def column(*parts: Part, on: QWidget | None = None, margin: int = 0) -> QWidget:
    """Lays the parts out on the given widget, or on a new one."""
    widget = QWidget() if on is None else on
    layout = QVBoxLayout(widget)
    layout.setContentsMargins(margin, margin, margin, margin)
    _fill(layout, parts)
    return widget


def side_by_side(left: QWidget, right: QWidget, left_percent: int) -> QSplitter:
    splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
    splitter.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
    for widget, share in ((left, left_percent), (right, 100 - left_percent)):
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        policy.setHorizontalStretch(share)
        widget.setSizePolicy(policy)
        widget.setMinimumWidth(4 * share + 40)
        splitter.addWidget(widget)
    splitter.setSizes([100 * left_percent, 100 * (100 - left_percent)])
    return splitter


def make_room_for(table: ListingTable, splitter: QSplitter) -> None:
    """Widens the splitter's left side to the table in it, up to a share."""
    total = sum(splitter.sizes())
    left = min(max(table.wanted_width(), splitter.sizes()[0]), total * _MOST_PERCENT // 100)
    splitter.setSizes([left, total - left])


def button(text: str, do: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tooltip(tip))
    made.clicked.connect(lambda: do())
    return made


def chooser(name: str, letters: int = 14) -> QComboBox:
    """Stays narrow, however long its items."""
    box = QComboBox(minimumContentsLength=letters)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    return box


def labelled(text: str, control: QWidget) -> tuple[QLabel, QWidget]:
    """`text` is ours, and may hold a mnemonic."""
    label = QLabel(text)
    label.setBuddy(control)
    control.setAccessibleName(text.replace("&", "").rstrip(":"))
    return label, control


def title_line() -> PlainLabel:
    """A heading that a long name cannot widen."""
    label = heading("")
    label.setWordWrap(False)
    label.setAlignment(
        Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter
    )
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return label


def student_title(student: Student) -> str:
    """A bare number would not say what it is. With no IDs in the files, the name is the ID too."""
    who = dict.fromkeys((student.id, student.name)) if student.name else [f"Student {student.id}"]
    return " · ".join(filter(None, (*who, student.group)))


def _fill(layout: QBoxLayout, parts: tuple[Part, ...]) -> None:
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            is_upright = isinstance(layout, QVBoxLayout)
            policy = (
                part.sizePolicy().verticalPolicy() if is_upright else part.sizePolicy().horizontalPolicy()
            )
            layout.addWidget(part, policy in (QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored))
        else:
            layout.addLayout(part)
