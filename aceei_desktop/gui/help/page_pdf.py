"""A page of the manual as a PDF, to hand to people who do not have the program."""

from pathlib import Path

from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QPalette, QPdfWriter

from aceei_desktop.gui.help.page_view import PageView
from aceei_desktop.gui.help.pages import Page
from aceei_desktop.handouts.pdf.paper import pdf_of
from aceei_desktop.support.atomic import replacing

_POINTS = 9


def write_page(page: Page, path: Path) -> None:
    view = PageView(page.path.parent, [])  # With no other page to lead to, links become plain text.
    view.setPalette(QPalette(Qt.GlobalColor.white))
    font = view.font()
    font.setPointSize(_POINTS)
    view.setFont(font)
    view.show_page(page)

    def draw(writer: QPdfWriter) -> None:
        document = view.document().clone(view)
        document.setDocumentMargin(0)
        document.documentLayout().setPaintDevice(writer)
        document.setPageSize(QSizeF(writer.width(), writer.height()))
        document.print_(writer)

    with replacing(path) as scratch:
        scratch.write_bytes(pdf_of(page.title, draw))
