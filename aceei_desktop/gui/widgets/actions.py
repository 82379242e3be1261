"""Making menu and toolbar actions."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence

from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.widgets.text import tooltip

Shortcut = QKeySequence.StandardKey | str


def action(
    owner: QObject, text: str, do: Callable[[], object], keys: Shortcut = "", picture: str = "", tip: str = ""
) -> QAction:
    made = QAction(text, owner)
    made.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys))
    if picture:
        made.setIcon(icon(picture))
    shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip(tooltip((tip or made.iconText()) + (f" ({shortcut})" if shortcut else "")))
    made.setStatusTip(tip)
    made.triggered.connect(lambda: do())
    return made
