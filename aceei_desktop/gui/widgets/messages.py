"""Message boxes in plain text. They never block: an answer arrives through a callback."""

from collections.abc import Callable, Mapping
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QInputDialog, QMessageBox, QPushButton, QWidget

from aceei_desktop.gui.widgets.text import no_mnemonic
from aceei_desktop.support.version import APP_NAME

_MOST_LINES = 10
_MOST_CHARACTERS = 1200


def show_error(parent: QWidget | None, message: object) -> QMessageBox:
    """`message` is text or an InputError."""
    box = _box(parent, QMessageBox.Icon.Warning, str(message))
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.open()
    return box


def show_note(parent: QWidget | None, message: str) -> QMessageBox:
    box = _box(parent, QMessageBox.Icon.Information, message)
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.open()
    return box


def ask(
    parent: QWidget | None,
    question: str,
    choices: Mapping[str, Callable[[], object]],
    cancel: str = "Cancel",
    on_cancel: Callable[[], object] = lambda: None,
) -> QMessageBox:
    """Shows a button for each choice, the first as the default, and calls the one that is pressed."""
    box = _box(parent, QMessageBox.Icon.Question, question)
    buttons: list[QAbstractButton] = [
        box.addButton(no_mnemonic(label), QMessageBox.ButtonRole.AcceptRole) for label in choices
    ]
    box.setDefaultButton(cast(QPushButton, buttons[0]))
    box.setEscapeButton(box.addButton(cancel, QMessageBox.ButtonRole.RejectRole))

    def answer() -> None:
        dict(zip(buttons, choices.values(), strict=True)).get(box.clickedButton(), on_cancel)()

    box.finished.connect(answer)
    box.open()
    return box


def ask_text(parent: QWidget, title: str, label: str, text: str, then: Callable[[str], object]) -> None:
    dialog = QInputDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    dialog.setLabelText(label)
    dialog.setTextValue(text)
    dialog.textValueSelected.connect(then)
    dialog.open()


def _box(parent: QWidget | None, icon: QMessageBox.Icon, message: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle(APP_NAME)
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    opening = "\n".join(message.split("\n")[:_MOST_LINES])[:_MOST_CHARACTERS]
    box.setText(message if opening == message else f"{opening}\n…")
    if opening != message:  # A box taller than the screen would hide its buttons.
        box.setDetailedText(message)
    return box
