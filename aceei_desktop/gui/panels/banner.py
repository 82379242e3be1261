"""The strip that tells how things stand."""

import html
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QWidget

from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.widgets import colours
from aceei_desktop.gui.widgets.colours import Tone

_MOST_BUTTONS = 2
_TONES: dict[str, Tone] = {
    "good": "good",
    "warning": "warning",
    "error": "bad",
    "note": "accent",
    "busy": "accent",
}


class Link(NamedTuple):
    text: str
    target: str


class Message(NamedTuple):
    """`kind` names the icon. The headline is bold, and `buttons` offer the next step."""

    kind: str
    headline: str
    sentences: Sequence[str | Link] = ()
    buttons: Sequence[Link] = ()

    def __str__(self) -> str:
        return " ".join([self.headline, *(s.text if isinstance(s, Link) else s for s in self.sentences)])


class Banner(QWidget):
    followed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.message = Message("note", "")
        self._icon = QLabel()
        self.label = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self.label.linkActivated.connect(self.followed)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 7, 10, 7)
        layout.addWidget(self._icon)
        layout.addWidget(self.label, 1)
        self.buttons = [QPushButton() for _ in range(_MOST_BUTTONS)]
        for number, button in enumerate(self.buttons):
            button.clicked.connect(lambda _, at=number: self.followed.emit(self.message.buttons[at].target))
            layout.addWidget(button)
            button.hide()
        self.label.setMinimumHeight(self.buttons[0].sizeHint().height())  # So that the tabs keep still.

    def tell(self, message: Message) -> None:
        self.message = message
        parts = [
            f'<a href="{s.target}">{html.escape(s.text)}</a>' if isinstance(s, Link) else html.escape(s)
            for s in message.sentences
        ]
        self.label.setText(" ".join([f"<b>{html.escape(message.headline)}</b>", *parts]))
        self.label.setAccessibleName(str(message))
        for button, link in zip_longest(self.buttons, message.buttons):
            button.setText(link.text if link else "")
            button.setVisible(link is not None)
        self._icon.setPixmap(icon(message.kind).pixmap(20, 20))
        self.update()

    def changeEvent(self, event: QEvent) -> None:
        if (
            event.type() == QEvent.Type.PaletteChange
        ):  # A label colours its links only when it reads its text.
            self.label.clear()
            self.tell(self.message)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(colours.tint(_TONES[self.message.kind], 0.45))
            painter.setBrush(colours.tint(_TONES[self.message.kind]))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
