"""A student's week, in the window's colours."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QEvent, QLineF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from aceei_desktop.analysis.week import Block, weekly_blocks
from aceei_desktop.gui.results.parts import chooser, column
from aceei_desktop.gui.widgets.colours import Tone, tint, tone
from aceei_desktop.gui.widgets.text import tooltip
from aceei_desktop.market.meetings import clock, format_meetings
from aceei_desktop.market.sections import DAY_NAMES, Section

_USUAL_HOURS = (9, 16)
_CENTRE = Qt.AlignmentFlag.AlignCenter


class WeekView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Weekly timetable")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.show_week((), ())

    def show_week(self, sections: Sequence[Section], by_hand: Collection[str]) -> None:
        self.blocks, self._by_hand = weekly_blocks(sections), by_hand
        self._untimed = [section.id for section in sections if not section.meetings]
        meetings = [block.meeting for block in self.blocks]
        self._days = sorted({*range(5), *(meeting.day for meeting in meetings)})
        hours = [*_USUAL_HOURS, *(m.start // 60 for m in meetings), *(-(-m.end // 60) for m in meetings)]
        self._hours = range(min(hours), max(hours))
        self.setAccessibleDescription("; ".join(f"{s.id} {format_meetings(s.meetings)}" for s in sections))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            self._draw_grid(painter)
            font = painter.font()
            font.setPointSizeF(font.pointSizeF() * 0.88)
            painter.setFont(font)
            for block in self.blocks:
                self._draw_block(painter, block)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            under = [block for block in self.blocks if self._box(block).contains(event.pos())]
            QToolTip.showText(
                event.globalPos(), tooltip("\n".join(self._lines(under[0])) if under else ""), self
            )
            return True
        return super().event(event)

    def _grid(self) -> QRectF:
        metrics = self.fontMetrics()
        line, gutter = metrics.height() + 4, metrics.horizontalAdvance("00:00") + 10
        return QRectF(self.rect()).adjusted(gutter, line, -4, -line - 2 if self._untimed else -4)

    def _box(self, block: Block) -> QRectF:
        grid, (day, start, end) = self._grid(), block.meeting
        day_width, minute = grid.width() / len(self._days), grid.height() / len(self._hours) / 60
        left = grid.left() + day_width * (self._days.index(day) + block.lane / block.lanes)
        top = grid.top() + (start - 60 * self._hours.start) * minute
        return QRectF(left + 1, top, day_width / block.lanes - 2, max((end - start) * minute, 6))

    def _lines(self, block: Block) -> list[str]:
        section, times = block.section, f"{clock(block.meeting.start)}-{clock(block.meeting.end)}"
        mark = "By hand" if section.id in self._by_hand else ""
        return list(
            filter(None, (section.id, mark, ", ".join(section.terms), times, section.title, section.room))
        )

    def _draw_grid(self, painter: QPainter) -> None:
        grid, line = self._grid(), self.fontMetrics().height()
        day_width, hour_height = grid.width() / len(self._days), grid.height() / len(self._hours)
        lefts = [grid.left() + day_width * number for number in range(len(self._days) + 1)]
        tops = [grid.top() + hour_height * number for number in range(len(self._hours) + 1)]
        painter.setPen(tint("muted", 0.25))
        painter.drawLines([QLineF(x, grid.top(), x, grid.bottom()) for x in lefts])
        painter.drawLines([QLineF(grid.left(), y, grid.right(), y) for y in tops])
        painter.setPen(tone("muted"))
        for day, x in zip(self._days, lefts, strict=False):
            painter.drawText(QRectF(x, 0, day_width, grid.top()), _CENTRE, DAY_NAMES[day])
        for hour, y in list(zip(self._hours, tops, strict=False))[:: 1 + int(line / max(hour_height, 1))]:
            painter.drawText(QRectF(0, y - line / 2, grid.left(), line), _CENTRE, clock(60 * hour))
        if self._untimed:
            painter.setPen(self.palette().text().color())
            place = QRectF(grid.left(), grid.bottom() + 3, grid.width(), line)
            _draw_elided(painter, place, f"With no meeting time: {', '.join(self._untimed)}")

    def _draw_block(self, painter: QPainter, block: Block) -> None:
        box, line = self._box(block), painter.fontMetrics().height() - 1
        colour: Tone = "warning" if block.section.id in self._by_hand else "accent"
        painter.setPen(QPen(tone(colour), 1))
        painter.setBrush(tint(colour, 0.2))
        painter.drawRect(box)
        painter.setPen(self.palette().text().color())
        for number, text in enumerate(self._lines(block)[: max(1, int(box.height() // line))]):
            _draw_elided(
                painter, QRectF(box.left() + 2, box.top() + number * line, box.width() - 2, line + 2), text
            )


def _draw_elided(painter: QPainter, place: QRectF, text: str) -> None:
    shown = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(place.width()))
    painter.drawText(place, Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextSingleLine, shown)


class Week(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.term, self.view = chooser("Term"), WeekView()
        self._wanted_term = ""
        column(self.term, self.view, on=self, margin=2)
        self.term.activated.connect(self._choose_term)
        self.show_week((), ())

    def show_week(self, sections: Sequence[Section], by_hand: Collection[str]) -> None:
        """The chosen term stays chosen from one student to the next."""
        self._sections, self._by_hand = sections, by_hand
        terms = {term.casefold(): term for section in sections for term in section.terms}
        self.term.clear()
        self.term.addItem("All terms", "")
        for key, term in sorted(terms.items()):
            self.term.addItem(term, key)
        self.term.setCurrentIndex(max(0, self.term.findData(self._wanted_term)))
        self.term.setVisible(len(terms) > 1)
        self._draw()

    def _choose_term(self) -> None:
        self._wanted_term = self.term.currentData()
        self._draw()

    def _draw(self) -> None:
        term = self.term.currentData()
        shown = [s for s in self._sections if not term or not s.terms or term in map(str.casefold, s.terms)]
        self.view.show_week(shown, self._by_hand)
