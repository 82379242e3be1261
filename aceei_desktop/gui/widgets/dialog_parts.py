"""The size of a dialog, and its closing buttons."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton

_ROOM_FOR_FRAME = QSize(24, 60)


def fit_to_screen(dialog: QDialog, width: int, height: int) -> None:
    dialog.resize(QSize(width, height).boundedTo(dialog.screen().availableSize() - _ROOM_FOR_FRAME))


def leaving_buttons(dialog: QDialog, text: str) -> QDialogButtonBox:
    """Starts with the button that rejects the dialog. Qt's standard ones have icons that are lost on dark."""
    buttons = QDialogButtonBox()
    buttons.addButton(QPushButton(text, autoDefault=False), QDialogButtonBox.ButtonRole.RejectRole)
    buttons.rejected.connect(dialog.reject)
    return buttons
