"""Students' schedules as PDF. Any thread may write them, once there is a Qt application for the fonts."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from aceei_desktop.analysis.explain.student import explain_student
from aceei_desktop.analysis.week import weekly_blocks
from aceei_desktop.files.outputs import file_names, new_folder
from aceei_desktop.handouts.pdf import page_text
from aceei_desktop.handouts.pdf.paper import pdf_of
from aceei_desktop.handouts.pdf.week_drawing import WeekDrawing
from aceei_desktop.support.atomic import replacing
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

_FOOTER = 24
_GAP = 8


def write_schedules(timetable: Timetable, path: Path, job: Job | None = None) -> None:
    """One file for all, to print. Each student starts a page."""
    job, ids = job or Job(), list(timetable.market.student_index)
    with replacing(path) as scratch:
        scratch.write_bytes(_pdf(timetable, ids, "Schedules", lambda done: job.advance(done, len(ids))))
        job.check()


def write_schedule_files(timetable: Timetable, folder: Path, job: Job | None = None) -> None:
    """One file a student, named by ID, to send."""
    job, ids = job or Job(), list(timetable.market.student_index)
    with new_folder(folder) as scratch:
        for done, (student_id, name) in enumerate(zip(ids, file_names(ids), strict=True)):
            job.advance(done, len(ids))
            content = _pdf(timetable, [student_id], f"Schedule of {student_id}", lambda _: None)
            (scratch / f"{name}.pdf").write_bytes(content)
        job.check()


def _pdf(timetable: Timetable, ids: Sequence[str], title: str, on_student: Callable[[int], None]) -> bytes:
    def draw(writer: QPdfWriter) -> None:
        with QPainter(writer) as painter:
            painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
            if not ids:
                painter.drawText(0, _FOOTER, "This market has no students.")
            for done, student_id in enumerate(ids):
                on_student(done)
                if done:
                    writer.newPage()
                _draw_student(writer, painter, timetable, student_id)

    return pdf_of(page_text.printable(title), draw)


def _draw_student(writer: QPdfWriter, painter: QPainter, timetable: Timetable, student_id: str) -> None:
    explanation = explain_student(timetable, student_id)
    week = WeekDrawing(
        weekly_blocks(map(timetable.market.section, explanation.sections)),
        [held for held in explanation.sections if timetable.placed_by_hand(student_id, held)],
    )
    page = QSizeF(writer.width(), writer.height() - _FOOTER)
    opening = _document(page_text.opening(timetable, explanation), writer, QSizeF(page.width(), -1))
    week_top = opening.size().height() + _GAP
    details = _document(page_text.details(timetable, explanation), writer, page, week_top + week.height)

    painter.setFont(_font(9))
    _draw_part(painter, opening, 0, page)
    week.draw(painter, week_top, page.width())
    pages = details.pageCount()
    for number in range(pages):
        if number:
            writer.newPage()
        _draw_part(painter, details, number, page)
        label = "" if timetable.allocation.cleared else " (not cleared)"
        footer = f"Page {number + 1} of {pages}{label} for student {page_text.printable(student_id)}"
        place = QRectF(0, page.height(), page.width(), _FOOTER)
        painter.drawText(place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom, footer)


def _document(markup: str, writer: QPdfWriter, page: QSizeF, space_above: float = 0) -> QTextDocument:
    document = QTextDocument()
    document.setUndoRedoEnabled(False)
    document.documentLayout().setPaintDevice(writer)
    document.setUseDesignMetrics(True)
    document.setDefaultFont(_font(11))
    document.setDocumentMargin(0)
    document.setDefaultStyleSheet(page_text.STYLE_SHEET)
    # A margin would be repeated on every page; an empty table takes room on the first alone.
    room = f"border: none; padding: {space_above:.0f}px 0 0 0; font-size: 1px"
    document.setHtml(f'<table><tr><td style="{room}"></td></tr></table>' * bool(space_above) + markup)
    document.setPageSize(page)
    return document


def _draw_part(painter: QPainter, document: QTextDocument, number: int, page: QSizeF) -> None:
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette = QPalette(Qt.GlobalColor.white)  # Paper is white under a dark theme too.
    context.clip = QRectF(0, number * page.height(), page.width(), page.height())
    painter.save()
    painter.translate(0, -context.clip.top())
    painter.setClipRect(context.clip)
    document.documentLayout().draw(painter, context)
    painter.restore()


def _font(pixels: int) -> QFont:
    font = QFont(["Segoe UI", "Helvetica Neue", "Arial", "Liberation Sans", "DejaVu Sans"])
    font.setPixelSize(pixels)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
