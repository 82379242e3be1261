"""The parts of the strip above a table."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QToolBar, QToolButton

from aceei_desktop.gui.icons import icon

_TYPING_PAUSE_MILLISECONDS = 150


def tool_bar(name: str) -> QToolBar:
    """What does not fit moves into a menu at its end. An action of low priority shows only its icon."""
    bar = QToolBar(name)
    bar.setAccessibleName(name)
    bar.setIconSize(QSize(16, 16))
    bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    more = bar.findChild(QToolButton, "qt_toolbar_ext_button")
    if more:  # Qt's own arrow is black, and is lost on dark.
        more.setIcon(icon("more"))
    return bar


def claims_undo(event: QEvent) -> bool:
    """Whether this is a text box's chance to take Undo or Redo for its own text."""
    return (
        event.type() == QEvent.Type.ShortcutOverride
        and isinstance(event, QKeyEvent)
        and (event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo))
    )


class _FilterBox(QLineEdit):
    def event(self, event: QEvent) -> bool:
        """The focus often lands here unasked, and an empty box must not swallow the window's Undo."""
        return (claims_undo(event) and not self.text()) or super().event(event)


def filter_box(placeholder: str, name: str, apply: Callable[[], object]) -> QLineEdit:
    """Calls `apply` when the typing pauses."""
    box = _FilterBox(placeholderText=placeholder, clearButtonEnabled=True)
    box.setAccessibleName(name)
    box.setMaximumWidth(190)
    box.addAction(icon("filter"), QLineEdit.ActionPosition.LeadingPosition)
    pause = QTimer(box, singleShot=True, interval=_TYPING_PAUSE_MILLISECONDS)
    pause.timeout.connect(apply)
    box.textChanged.connect(lambda: pause.start())
    return box
