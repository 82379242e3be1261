"""What the explorer's and the study's windows have in common."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QWidget

_USUAL_SIZE = QSize(1300, 720)
_ROOM_FOR_FRAME = QSize(24, 60)


class LargeDialog(QDialog):
    """As large as suits its content, within the screen."""

    def __init__(self, title: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() - _ROOM_FOR_FRAME))
