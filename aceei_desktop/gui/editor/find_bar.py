"""Finds text in a table, from the current cell on."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QPushButton, QWidget

from aceei_desktop.gui.editor.view import SheetView
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.market.editing.finding import find


class FindBar(QWidget):
    def __init__(self, view: SheetView) -> None:
        super().__init__()
        self._view = view
        self.box = QLineEdit()
        self.box.setAccessibleName("Find")
        self.outcome = PlainLabel(wrap=False)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(QLabel("Find"))
        layout.addWidget(self.box, 1)
        layout.addWidget(self.outcome)
        for text, do in (("Next", self.find_next), ("Previous", self.find_previous), ("Close", self._leave)):
            button = QPushButton(text)
            button.clicked.connect(do)
            layout.addWidget(button)
        self.box.textChanged.connect(self.outcome.clear)
        self.hide()

    def begin(self) -> None:
        self.show()
        self.box.setFocus()
        self.box.selectAll()

    def find_next(self) -> None:
        self._find(backwards=False)

    def find_previous(self) -> None:
        self._find(backwards=True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._leave()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._find(backwards=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        else:
            super().keyPressEvent(event)

    def _find(self, backwards: bool) -> None:
        if not self.box.text().strip():
            self.begin()
            return
        model = self._view.cells
        cell = find(model.lens, model.shown, self.box.text(), self._view.current_cell(), backwards)
        self.outcome.setText("" if cell else "Not found")
        if cell:
            self._view.go_to(cell)

    def _leave(self) -> None:
        self.hide()
        self._view.setFocus()
