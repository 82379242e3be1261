"""A student's week, drawn on a page. Lengths are in the page's pixels."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from aceei_desktop.analysis.week import Block
from aceei_desktop.handouts.pdf.rich_text import printable
from aceei_desktop.market.meetings import clock
from aceei_desktop.market.sections import DAY_NAMES, Section

_HEADER = 18
_GUTTER = 38
_TALLEST_HOUR = 36
_TALLEST_DAY = 300
_LINE = 10
_GRID, _FILL, _EDGE = QColor("#c8c8c8"), QColor("#e8eff8"), QColor("#44618a")


class WeekDrawing:
    def __init__(
        self, blocks: Sequence[Block], name: Callable[[Section], str], by_hand: Sequence[str] = ()
    ) -> None:
        self._blocks, self._name, self._by_hand = blocks, name, by_hand
        first = min((block.meeting.start // 60 for block in blocks), default=0)
        self._hours = range(first, max((-(-block.meeting.end // 60) for block in blocks), default=0))
        self._days = sorted({*range(5), *(block.meeting.day for block in blocks)})
        self._hour = min(_TALLEST_HOUR, _TALLEST_DAY / max(len(self._hours), 1))

    @property
    def height(self) -> float:
        return _HEADER + self._hour * len(self._hours) if self._blocks else 0

    def draw(self, painter: QPainter, top: float, width: float) -> None:
        if not self._blocks:
            return
        painter.save()
        painter.translate(0, top + _HEADER)
        day_width = (width - _GUTTER - 1) / len(self._days)
        self._draw_grid(painter, day_width)
        for block in self._blocks:
            self._draw_block(painter, block, day_width)
        painter.restore()

    def _draw_grid(self, painter: QPainter, day_width: float) -> None:
        bottom, right = self._hour * len(self._hours), _GUTTER + day_width * len(self._days)
        lefts = [_GUTTER + day_width * index for index in range(len(self._days) + 1)]
        tops = [self._hour * index for index in range(len(self._hours) + 1)]
        painter.setPen(QPen(_GRID, 0.6))
        painter.drawLines(
            [QLineF(x, 0, x, bottom) for x in lefts] + [QLineF(_GUTTER, y, right, y) for y in tops]
        )
        painter.setPen(Qt.GlobalColor.black)
        _set_font(painter, 10)
        for hour, y in zip(self._hours, tops, strict=False):
            painter.drawText(QRectF(0, y - 2, _GUTTER, self._hour + 4), clock(hour * 60))
        for day, x in zip(self._days, lefts, strict=False):
            painter.drawText(
                QRectF(x, -_HEADER, day_width, _HEADER), Qt.AlignmentFlag.AlignCenter, DAY_NAMES[day]
            )

    def _draw_block(self, painter: QPainter, block: Block, day_width: float) -> None:
        section, (day, start, end) = block.section, block.meeting
        width = day_width / block.lanes
        left = _GUTTER + day_width * self._days.index(day) + width * block.lane
        top = (start / 60 - self._hours.start) * self._hour
        box = QRectF(left + 1, top, width - 2, max((end - start) / 60 * self._hour, _LINE + 2))
        painter.setPen(QPen(_EDGE, 0.8))
        painter.setBrush(_FILL)
        painter.drawRect(box)
        painter.setPen(Qt.GlobalColor.black)
        marks = ["by hand"] if section.id in self._by_hand else []
        lines = [
            self._name(section),
            *marks,
            f"{clock(start)}-{clock(end)}",
            ", ".join(section.terms),
            section.room,
        ]
        fitting = list(filter(None, lines))[: int((box.height() - 1) // _LINE)]
        for index, line in enumerate(fitting):
            _set_font(painter, 9, bold=index == 0)
            place = QRectF(box.left() + 2, top + 1 + _LINE * index, box.width() - 3, _LINE + 4)
            text = painter.fontMetrics().elidedText(
                printable(line), Qt.TextElideMode.ElideRight, int(place.width())
            )
            painter.drawText(place, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute, text)


def _set_font(painter: QPainter, pixels: int, bold: bool = False) -> None:
    font = QFont(painter.font())
    font.setPixelSize(pixels)
    font.setBold(bold)
    painter.setFont(font)
