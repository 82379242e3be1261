"""Showing users' text as text: never as rich text, never with a mnemonic."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QWidget


class PlainLabel(QLabel):
    """Wraps, can be selected with the mouse, and shows `<b>` as those three characters."""

    def __init__(self, text: str = "", parent: QWidget | None = None, *, wrap: bool = True) -> None:
        super().__init__(parent)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setWordWrap(wrap)
        self.setText(text)


def heading(text: str, scale: float = 1.15) -> PlainLabel:
    label = PlainLabel(text)
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


def hint(text: str) -> PlainLabel:
    """Quieter than the text around it."""
    label = PlainLabel(text)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def tooltip(text: str) -> str:
    """For `setToolTip` and ToolTipRole, which guess at rich text. The tip also wraps."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def no_mnemonic(text: str) -> str:
    """For the text of a menu item, button, check box, group box or tab."""
    return text.replace("&", "&&")
