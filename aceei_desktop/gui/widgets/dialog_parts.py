"""The size of a dialog, and its closing buttons."""

from PySide6.QtCore import QEvent, QObject, QSize
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QVBoxLayout, QWidget, QWizard

from aceei_desktop.gui.widgets.room import Room

_ROOM_FOR_FRAME = QSize(24, 60)


def fit_to_screen(dialog: QDialog, width: int, height: int) -> None:
    """Whatever the font: a dialog whose content cannot shrink to the screen scrolls instead."""
    most = dialog.screen().availableSize() - _ROOM_FOR_FRAME
    dialog.resize(QSize(width, height).boundedTo(most))
    if not isinstance(dialog, QWizard):  # It keeps its own layout, and its pages scroll.
        dialog.installEventFilter(_ScreenLimit(dialog, most))


class _ScreenLimit(QObject):
    def __init__(self, dialog: QDialog, most: QSize) -> None:
        super().__init__(dialog)
        self._most = most

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.LayoutRequest) and isinstance(watched, QDialog):
            layout = watched.layout()
            if layout and (least := layout.totalMinimumSize()).boundedTo(self._most) != least:
                watched.removeEventFilter(self)
                content, room, focus = QWidget(), Room(), watched.focusWidget()
                content.setLayout(layout)
                room.hold(content)
                outer = QVBoxLayout(watched)
                outer.setContentsMargins(0, 0, 0, 0)
                outer.addWidget(room)
                room.show()
                watched.setMinimumSize(0, 0)
                watched.resize(watched.size().expandedTo(least).boundedTo(self._most))
                if focus:
                    focus.setFocus()
        return False


def leaving_buttons(dialog: QDialog, text: str) -> QDialogButtonBox:
    """Starts with the button that rejects the dialog. Qt's standard ones have icons that are lost on dark."""
    buttons = QDialogButtonBox()
    buttons.addButton(QPushButton(text, autoDefault=False), QDialogButtonBox.ButtonRole.RejectRole)
    buttons.rejected.connect(dialog.reject)
    return buttons
