"""The help window: the list of pages, the page, and a search of both."""

from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from aceei_desktop.gui.help.page_pdf import write_page
from aceei_desktop.gui.help.page_view import PageView, holds
from aceei_desktop.gui.help.pages import Page, find_pages, follow
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.paths import bundled
from aceei_desktop.support.version import APP_NAME


class HelpDialog(QDialog):
    def __init__(self, parent: QWidget | None = None, folder: Path | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{APP_NAME} help")
        fit_to_screen(self, 1000, 660)
        folder = folder or bundled("docs")
        self._pages = find_pages(folder)
        self._history: list[tuple[Page, int]] = []
        self._page: Page | None = None

        self.view = PageView(folder, self._pages)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(2)
        self.contents.setAccessibleName("Help pages")
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([page.title for page in self._pages])
        self.search = QLineEdit(placeholderText="Search all pages (Enter finds the next)")
        self.search.setAccessibleName("Search the help")
        self.not_found = PlainLabel(wrap=False)
        self.back = QPushButton("&Back", autoDefault=False, enabled=False)  # type: ignore[call-overload]
        self.save = QPushButton("&Save as PDF…", autoDefault=False)
        self._lay_out()

        self.contents.currentRowChanged.connect(lambda row: self._go(self._pages[row]))
        self.view.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find_next)
        self.search.textChanged.connect(self.not_found.clear)
        self.back.clicked.connect(self._go_back)
        self.save.clicked.connect(self._save)
        QShortcut(QKeySequence.StandardKey.Back, self, self.back.click)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        self.contents.setCurrentRow(0)

    def _lay_out(self) -> None:
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.reject)
        bar = QHBoxLayout()
        for widget in (self.back, self.search, self.not_found, self.save, close):
            bar.addWidget(widget)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.contents)
        splitter.addWidget(self.view)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([210, 770])
        layout = QVBoxLayout(self)
        layout.addLayout(bar)
        layout.addWidget(splitter, 1)

    def _go(self, page: Page, anchor: str = "") -> None:
        if self._page:
            self._history.append((self._page, self.view.verticalScrollBar().value()))
        self._show(page, anchor)

    def _save(self) -> None:
        page = self._page
        if page and (
            path := file_choice.to_save(self, "Save this page", f"{page.path.stem}.pdf", "PDF (*.pdf)")
        ):
            try:
                write_page(page, path)
            except InputError as error:
                show_error(self, error)

    def _go_back(self) -> None:
        page, position = self._history.pop()
        self._show(page)
        self.view.verticalScrollBar().setValue(position)

    def _show(self, page: Page, anchor: str = "") -> None:
        self._page = page
        self.view.show_page(page, anchor)
        self.back.setEnabled(bool(self._history))
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(self._pages.index(page))

    def _follow(self, link: QUrl) -> None:
        if self._page and (target := follow(link.toString(), self._page, self._pages)):
            self._go(*target)

    def _find_next(self) -> None:
        words = self.search.text().strip()
        if not words or self.view.find(words):
            return
        here = self.contents.currentRow()
        for page in self._pages[here + 1 :] + self._pages[: here + 1]:
            if holds(page, words):
                self._go(page)
                self.view.find(words)
                return
        self.not_found.setText("Not found")
