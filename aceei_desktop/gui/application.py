"""Starts and ends the program's one window."""

import os
import signal
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEvent, QMessageLogContext, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from aceei_desktop.gui import tasks
from aceei_desktop.gui.faults import FaultHandler
from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.main_window import MainWindow
from aceei_desktop.gui.theme import start_theme
from aceei_desktop.support.version import APP_NAME, VERSION

_PATIENCE_SECONDS = 2


class Application(QApplication):
    file_opened = Signal(object)  # Path

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):  # macOS sends a double-clicked file this way.
            self.file_opened.emit(Path(event.file()))
        return super().event(event)


def start_application(refuse: Callable[[str], None]) -> Application:
    """If Qt cannot reach the screen, `refuse` gets its reasons and must end the process before Qt aborts."""
    reasons: list[str] = []

    def listen(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            refuse((reasons or [message])[0].strip())
        reasons.append(message)

    qInstallMessageHandler(listen)
    application = Application(["aceei"])
    qInstallMessageHandler(None)
    application.setApplicationName(APP_NAME)
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("aceei-desktop")
    application.setWindowIcon(icon("aceei"))
    start_theme()
    return application


def run_window(path: Path | None, self_test: bool, refuse: Callable[[str], None]) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python would see Ctrl-C only at the next event.
    with ExitStack() as scratch:
        if self_test:  # It leaves the user's layout, recent files and autosaves alone.
            folder = scratch.enter_context(TemporaryDirectory(prefix="aceei-", ignore_cleanup_errors=True))
            os.environ["ACEEI_DATA_DIR"] = folder
        application = start_application(refuse)
        window = MainWindow()
        window.show()
        if self_test:
            from aceei_desktop.gui.self_test import SelfTest

            test = SelfTest(window, Path(folder))
        else:
            FaultHandler(window, window.session.autosave).install()
            application.file_opened.connect(window.session.opening.open)
            window.begin_when_shown(path)
        application.exec()
        status = test.status if self_test else 0
        has_ended = tasks.shut_down(_PATIENCE_SECONDS)
    if not has_ended:
        _leave_at_once(status)
    window.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return status


def _leave_at_once(status: int) -> None:
    """The compiler cannot be interrupted, and Qt aborts if it is shut down around a running thread."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError):
            stream.flush()
    os._exit(status)
