"""The window itself. The work is done by the controllers of its Session."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from aceei_desktop.gui.commands import Commands
from aceei_desktop.gui.menus import build_menus
from aceei_desktop.gui.preferences import preferences
from aceei_desktop.gui.session.recovery import offer_recovery
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.start_page import StartPage
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.workspace import Workspace
from aceei_desktop.support.version import APP_NAME

_USUAL_SIZE = QSize(1500, 900)
_TITLE_BAR = QSize(0, 32)
_FIRST_PAINT_MILLISECONDS = 80


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self._may_close = self._has_layout = False
        self.session = session = Session(self)
        self.workspace = Workspace(self, session)
        self.commands = Commands(self, session, self.workspace)
        self.start_page = StartPage(session, self.commands)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        build_menus(self, session, self.workspace, self.commands)

        say = self.statusBar().showMessage
        self.workspace.tabs.said.connect(say)
        session.document.history.stepped.connect(say)
        session.saving.saved.connect(lambda path: say(f"Saved {path}"))
        session.autosave.failed.connect(lambda error: say(str(error)))
        session.solving.failed.connect(lambda error: show_error(self, error))
        session.document.replaced.connect(self._turn_page)
        session.document.changed.connect(self._retitle)
        self._retitle()
        geometry = preferences().value("window/geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() - _TITLE_BAR))
            if self.size() != _USUAL_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def begin_when_shown(self, path: Path | None) -> None:
        """Everything slow waits until the window has been painted."""

        def begin() -> None:
            session = self.session
            self.workspace.plots.begin()
            offer_recovery(
                self,
                session.document,
                session.autosave,
                session.saving,
                lambda: session.opening.open(path) if path else None,
            )
            session.warm_up.start()

        QTimer.singleShot(_FIRST_PAINT_MILLISECONDS, self, begin)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _local_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # A move would have the source delete the file.
            event.accept()
            QTimer.singleShot(0, self, lambda: self.session.opening.take_dropped(paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        session = self.session
        session.document.settle()
        if session.document.is_modified and not self._may_close:
            event.ignore()
            session.saving.before_leaving(self._close_now)
            return
        session.solving.abandon()
        session.autosave.discard()
        preferences().setValue("window/geometry", self.saveGeometry())
        if self._has_layout:
            preferences().setValue("window/layout", self.workspace.saved_layout())

    def _close_now(self) -> None:
        self._may_close = True
        self.close()

    def _turn_page(self) -> None:
        is_open = self.session.document.is_open
        self.statusBar().clearMessage()
        self._pages.setCurrentWidget(self.workspace if is_open else self.start_page)
        if is_open and not self._has_layout:  # Docks can be sized only once they are in view.
            self._has_layout = True
            self.workspace.restore_layout(preferences().value("window/layout"))
        if is_open:
            self.workspace.show_first_tab()

    def _retitle(self) -> None:
        document = self.session.document
        name = document.identity.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] - {APP_NAME}" if document.is_open else f"{APP_NAME}[*]")
        self.setWindowModified(document.is_modified)


def _local_files(dragged: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in dragged.urls() if url.isLocalFile()]
