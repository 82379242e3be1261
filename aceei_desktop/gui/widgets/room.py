"""Keeps a widget from pushing its window off a small screen."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget


class Room(QScrollArea):
    """Scrolls only when it is smaller than its widget's minimum size."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def hold(self, widget: QWidget) -> None:
        holder = QWidget()
        layout = _SqueezingLayout(holder)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(widget)
        self.setWidget(holder)
        for backdrop in (holder, self.viewport()):
            backdrop.setAutoFillBackground(False)


class _SqueezingLayout(QVBoxLayout):
    def hasHeightForWidth(self) -> bool:
        """Otherwise one wrapping label makes a scroll area insist on everything's preferred height."""
        return False
