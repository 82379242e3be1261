"""What the windows of the explorer, the study and Compare have in common."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QDialog, QWidget

from aceei_desktop.gui.results.parts import column
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen
from aceei_desktop.gui.widgets.room import Room


class LargeDialog(QDialog):
    """As large as suits its content, within the screen."""

    def __init__(self, title: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        fit_to_screen(self, 1300, 720)

    def hold(self, body: QWidget, buttons: QBoxLayout) -> None:
        """On a small screen the body scrolls, and the buttons stay in view."""
        room = Room()
        room.hold(body)
        column(room, buttons, on=self, margin=10)
