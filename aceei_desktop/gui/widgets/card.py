"""A large button with an icon, a title and a description."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QIcon, QKeyEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from aceei_desktop.gui.widgets import colours
from aceei_desktop.gui.widgets.text import no_mnemonic, tooltip

_MARGIN, _ICON = 12, 22
_TEXT_LEFT = 2 * _MARGIN + _ICON


class Card(QAbstractButton):
    """With `one_line`, long text is shortened in the middle instead of wrapped."""

    def __init__(self, title: str, description: str, picture: QIcon, one_line: bool = False) -> None:
        super().__init__()
        self._title, self._description, self._one_line = title, description, one_line
        self.setText(no_mnemonic(title))
        self.setIcon(picture)
        self.setAccessibleName(title)
        self.setAccessibleDescription(description)
        self.setToolTip(tooltip(f"{title}\n{description}" if one_line else ""))
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(self.width(), self._lines(self.width())[-1][2].bottom() + _MARGIN)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.updateGeometry()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self.palette()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(
                QPen(colours.tone("accent"), 2) if self.hasFocus() else QPen(colours.tint("muted", 0.3))
            )
            painter.setBrush(colours.tint("accent", 0.1 * self.underMouse() + 0.1 * self.isDown()))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(1.5, 1.5, -1.5, -1.5), 6, 6)
            self.icon().paint(painter, _MARGIN, _MARGIN, _ICON, _ICON)
            inks = (palette.text().color(), palette.placeholderText().color())
            for (text, font, place), ink in zip(self._lines(self.width()), inks, strict=True):
                painter.setFont(font)
                painter.setPen(ink)
                painter.drawText(place, Qt.TextFlag.TextWordWrap, text)

    def _lines(self, width: int) -> list[tuple[str, QFont, QRect]]:
        bold = QFont(self.font())
        bold.setBold(True)
        room, top, lines = max(20, width - _TEXT_LEFT - _MARGIN), _MARGIN, []
        for text, font in ((self._title, bold), (self._description, self.font())):
            metrics = QFontMetrics(font)
            shown = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, room) if self._one_line else text
            height = metrics.boundingRect(QRect(0, 0, room, 0), Qt.TextFlag.TextWordWrap, shown).height()
            lines.append((shown, font, QRect(_TEXT_LEFT, top, room, height)))
            top += height + 2
        return lines
