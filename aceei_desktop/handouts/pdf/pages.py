"""Lays handouts out on pages. Any thread may do so, once there is a Qt application for the fonts."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QPainter,
    QPalette,
    QPdfWriter,
    QPen,
    QTextDocument,
)

from aceei_desktop.files.outputs import file_names, new_folder
from aceei_desktop.handouts.pdf.paper import pdf_of
from aceei_desktop.handouts.pdf.rich_text import STYLE_SHEET, printable
from aceei_desktop.handouts.pdf.week_drawing import WeekDrawing
from aceei_desktop.support.atomic import replacing
from aceei_desktop.support.jobs import Job

NO_STUDENTS = "This market has no students."
_FOOTER = 24
_GAP = 8
_CUTTING_MARGIN = 16

T = TypeVar("T")


class Handout(NamedTuple):
    """What one person or one door gets: `opening`, `week` and `details`, from the top. The texts are rich.

    `footer` follows "Page 1 of 2". Handouts in a row with the same `pile` share pages, to be cut apart.
    """

    opening: str
    details: str
    footer: str
    week: WeekDrawing | None = None
    font_pixels: int = 11
    pile: str | None = None


def write_pdf(
    title: str,
    subjects: Sequence[T],
    handout_of: Callable[[T], Handout],
    path: Path,
    job: Job,
    if_none: str = NO_STUDENTS,
) -> None:
    """One file for all, to print."""

    def handouts() -> Iterator[Handout]:
        for done, subject in enumerate(subjects):
            job.advance(done, len(subjects))
            yield handout_of(subject)

    with replacing(path) as scratch:
        scratch.write_bytes(_pdf(title, handouts(), "" if subjects else if_none))
        job.check()


def write_pdf_each(ids: Sequence[str], handout_of: Callable[[str], Handout], folder: Path, job: Job) -> None:
    """One file a student, named by ID, to send."""
    with new_folder(folder) as scratch:
        for done, (student_id, name) in enumerate(zip(ids, file_names(ids), strict=True)):
            job.advance(done, len(ids))
            (scratch / f"{name}.pdf").write_bytes(_pdf(f"Schedule of {student_id}", [handout_of(student_id)]))
        job.check()


def _pdf(title: str, handouts: Iterable[Handout], remark: str = "") -> bytes:
    def draw(writer: QPdfWriter) -> None:
        with QPainter(writer) as painter:
            painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
            painter.setFont(_font(9))
            painter.drawText(0, _FOOTER, remark)
            pages = _Pages(writer, painter)
            for handout in handouts:
                pages.add(handout)

    return pdf_of(printable(title), draw)


class _Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter) -> None:
        self._writer, self._painter = writer, painter
        self._page = QSizeF(writer.width(), writer.height() - _FOOTER)
        self._has_begun = False
        self._pile: str | None = None
        self._top = 0.0

    def add(self, handout: Handout) -> None:
        if handout.pile is None or not self._add_slip(handout):
            self._add_pages(handout)

    def _add_slip(self, handout: Handout) -> bool:
        """False if it is longer than a page."""
        width, painter = self._page.width(), self._painter
        slip = self._document(handout.opening + handout.details, handout, QSizeF(width, -1))
        height = slip.size().height()
        if height > self._page.height():
            return False
        if handout.pile != self._pile or self._top + height > self._page.height():
            self._start_page()
            self._draw_footer(handout.footer)
        self._pile = handout.pile
        painter.save()
        painter.translate(0, self._top)
        self._draw_part(slip, 0)
        painter.setPen(QPen(Qt.GlobalColor.darkGray, 0.8, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(0, height + _CUTTING_MARGIN, width, height + _CUTTING_MARGIN))
        painter.restore()
        self._top += height + 2 * _CUTTING_MARGIN
        return True

    def _add_pages(self, handout: Handout) -> None:
        opening = self._document(handout.opening, handout, QSizeF(self._page.width(), -1))
        week_top = opening.size().height() + _GAP
        week_height = handout.week.height if handout.week else 0
        details = self._document(handout.details, handout, self._page, week_top + week_height)
        count = details.pageCount()
        for number in range(count):
            self._start_page()
            if not number:
                self._draw_part(opening, 0)
                if handout.week:
                    handout.week.draw(self._painter, week_top, self._page.width())
            self._draw_part(details, number)
            self._draw_footer(f"Page {number + 1} of {count} {handout.footer}")

    def _start_page(self) -> None:
        if self._has_begun:
            self._writer.newPage()
        self._has_begun, self._pile, self._top = True, None, 0

    def _document(self, markup: str, handout: Handout, page: QSizeF, space_above: float = 0) -> QTextDocument:
        document = QTextDocument()
        document.setUndoRedoEnabled(False)
        document.documentLayout().setPaintDevice(self._writer)
        document.setUseDesignMetrics(True)
        document.setDefaultFont(_font(handout.font_pixels))
        document.setDocumentMargin(0)
        document.setDefaultStyleSheet(STYLE_SHEET)
        # A margin would be repeated on every page; an empty table takes room on the first alone.
        room = f"border: none; padding: {space_above:.0f}px 0 0 0; font-size: 1px"
        document.setHtml(f'<table><tr><td style="{room}"></td></tr></table>' * bool(space_above) + markup)
        document.setPageSize(page)
        return document

    def _draw_part(self, document: QTextDocument, number: int) -> None:
        page, painter = self._page, self._painter
        context = QAbstractTextDocumentLayout.PaintContext()
        context.palette = QPalette(Qt.GlobalColor.white)  # Paper is white under a dark theme too.
        context.clip = QRectF(0, number * page.height(), page.width(), page.height())
        painter.save()
        painter.translate(0, -context.clip.top())
        painter.setClipRect(context.clip)
        document.documentLayout().draw(painter, context)
        painter.restore()

    def _draw_footer(self, words: str) -> None:
        place = QRectF(0, self._page.height(), self._page.width(), _FOOTER)
        corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
        self._painter.drawText(place, corner, printable(words))


def _font(pixels: int) -> QFont:
    font = QFont(["Segoe UI", "Helvetica Neue", "Arial", "Liberation Sans", "DejaVu Sans"])
    font.setPixelSize(pixels)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
