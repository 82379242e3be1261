"""What the wizard's pages share."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem, QVBoxLayout, QWizardPage

from aceei_desktop.gui.importing.state import ImportState
from aceei_desktop.gui.widgets.text import PlainLabel, heading, tooltip
from aceei_desktop.importing.draft import Draft


class Page(QWizardPage):
    """Shows each new draft while it is in view, and says why the user cannot go on yet."""

    def __init__(self, state: ImportState, title: str, explanation: str) -> None:
        super().__init__()
        self.state = state
        self.setAccessibleName(title)
        self.body = QVBoxLayout()
        self.status = PlainLabel()
        layout = QVBoxLayout(self)
        layout.addWidget(heading(title))
        layout.addWidget(PlainLabel(explanation))
        layout.addLayout(self.body, 1)
        layout.addWidget(self.status)
        state.drafted.connect(self._show_if_in_view)
        state.changed.connect(self._show_status)

    def show_draft(self, draft: Draft) -> None:
        raise NotImplementedError

    def is_needed(self, draft: Draft) -> bool:
        """A page with nothing to settle is passed over, unless the user asks to see it."""
        return bool(self.obstacle(draft))

    def obstacle(self, draft: Draft) -> str:
        """What the user must do before going on, if anything."""
        return ""

    def initializePage(self) -> None:
        if self.state.draft:
            self.show_draft(self.state.draft)
        self._show_status()

    def isComplete(self) -> bool:
        draft = self.state.ready_draft()
        return draft is not None and not self.obstacle(draft)

    def _show_if_in_view(self, draft: Draft) -> None:
        if self.wizard().currentPage() is self:
            self.show_draft(draft)

    def _show_status(self) -> None:
        draft = self.state.ready_draft()
        self.status.setText("Reading…" if self.state.is_busy() else self.obstacle(draft) if draft else "")
        self.completeChanged.emit()


class Choice(QComboBox):
    """A drop-down of labelled values. Scrolling past it never changes it."""

    def __init__(
        self, name: str, options: Mapping[str, str], chosen: str | None, on_choice: Callable[[str], None]
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setPlaceholderText("Choose…")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(min(max(map(len, options.values()), default=0), 32))
        self.setMaxVisibleItems(20)
        for value, label in options.items():
            self.addItem(label, value)
        self.show_value(chosen)
        self.activated.connect(lambda index: on_choice(self.itemData(index)))

    def show_value(self, value: str | None) -> None:
        self.setCurrentIndex(-1 if value is None else self.findData(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class FormTable(QTableWidget):
    """Rows of plain text beside controls. One column takes the spare width."""

    def __init__(self, name: str, titles: Mapping[str, int]) -> None:
        """`titles` gives each column's width in characters, or 0 for the one that stretches."""
        super().__init__(0, len(titles))
        self.setAccessibleName(name)
        self.setHorizontalHeaderLabels(list(titles))
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        for column, width in enumerate(titles.values()):
            if width:
                self.setColumnWidth(column, width * self.fontMetrics().horizontalAdvance("n"))
            else:
                header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)

    def set_text(self, row: int, column: int, text: str) -> None:
        item = QTableWidgetItem(text)
        item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
        item.setToolTip(tooltip(text))
        self.setItem(row, column, item)
