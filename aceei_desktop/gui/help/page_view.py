"""One page of the manual, with no link or picture from outside it."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import (
    QImage,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser

from aceei_desktop.gui.help.pages import Page, anchor_of, follow

_MARGIN = 16
_MARKDOWN = QTextDocument.MarkdownFeature.MarkdownDialectGitHub | QTextDocument.MarkdownFeature.MarkdownNoHTML


def _markdown(page: Page) -> str:
    """Qt garbles a table that comes straight after a block of code, so a blank paragraph parts them."""
    return page.path.read_text(encoding="utf-8").replace("```\n\n|", "```\n\n&nbsp;\n\n|")


def holds(page: Page, words: str) -> bool:
    document = QTextDocument()
    document.setMarkdown(_markdown(page), _MARKDOWN)
    return not document.find(words).isNull()


class PageView(QTextBrowser):
    def __init__(self, folder: Path, pages: list[Page]) -> None:
        super().__init__()
        self._folder, self._pages = folder, pages
        self.setAccessibleName("Help page")
        self.setOpenLinks(False)
        self.document().setDocumentMargin(_MARGIN)
        self.document().setUndoRedoEnabled(False)

    def show_page(self, page: Page, anchor: str = "") -> None:
        document = self.document()
        document.setMarkdown(_markdown(page), _MARKDOWN)
        editing = QTextCursor(document)
        editing.beginEditBlock()  # Lays the page out once, not after each change.
        for block in self._blocks():
            self._restyle_block(block)
            self._restyle_fragments(block, page)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setCellPadding(5)
                style.setTopMargin(6)
                style.setBottomMargin(10)
                frame.setFormat(style)
        editing.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)
        if anchor:
            self._scroll_to_heading(anchor)

    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        """Qt calls this for each picture."""
        path = (self._folder / QUrl(name).toString()).resolve()
        return QImage(str(path)) if path.is_relative_to(self._folder.resolve()) else QImage()

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _restyle_block(self, block: QTextBlock) -> None:
        style = block.blockFormat()
        if style.headingLevel():
            style.setTopMargin(16)
            style.setBottomMargin(6)
        elif style.hasProperty(QTextFormat.Property.BlockCodeFence):
            style.setNonBreakableLines(False)
            style.setBackground(self.palette().alternateBase())
        QTextCursor(block).setBlockFormat(style)

    def _restyle_fragments(self, block: QTextBlock, page: Page) -> None:
        for span in block.textFormats():
            style = QTextCharFormat(span.format)
            if style.isAnchor() and not follow(style.anchorHref(), page, self._pages):
                style.setAnchor(False)
                style.clearProperty(QTextFormat.Property.AnchorHref)
                style.clearForeground()
                style.setFontUnderline(False)
            elif style.isImageFormat():
                fit = QTextLength(QTextLength.Type.PercentageLength, 100)
                style.setProperty(QTextFormat.Property.ImageMaxWidth, fit)
            else:
                continue
            cursor = QTextCursor(block)
            cursor.setPosition(block.position() + span.start)
            cursor.setPosition(cursor.position() + span.length, QTextCursor.MoveMode.KeepAnchor)
            cursor.setCharFormat(style)

    def _scroll_to_heading(self, anchor: str) -> None:
        for block in self._blocks():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                self.moveCursor(QTextCursor.MoveOperation.End)  # Scrolling up puts the heading at the top.
                self.setTextCursor(QTextCursor(block))
                return
