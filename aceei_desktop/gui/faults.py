"""An unexpected error keeps the user's work, is logged, and is shown."""

import platform
import sys
import threading
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path, PurePath
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QWidget

from aceei_desktop.gui.session.autosave import Autosave
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.support.paths import data_folder
from aceei_desktop.support.version import VERSION

_LARGEST_LOG_BYTES = 500_000
_MOST_FRAMES = 60


def log_path() -> Path:
    return data_folder() / "errors.log"


def anonymous_report(error: BaseException) -> str:
    """Only kinds of error and places in the code: a message or a folder may name a student."""
    system = f"Python {platform.python_version()}, {sys.platform}"
    lines = [f"{datetime.now():%Y-%m-%d %H:%M:%S} version {VERSION}, {system}"]
    seen: list[BaseException] = []
    link: BaseException | None = error
    while link is not None and link not in seen:
        lines.append(("caused by " if seen else "") + type(link).__qualname__)
        for frame, line in list(traceback.walk_tb(link.__traceback__))[-_MOST_FRAMES:]:
            module = frame.f_globals.get("__name__") or PurePath(frame.f_code.co_filename).name
            lines.append(f"  {module}:{line} in {frame.f_code.co_name}")
        seen.append(link)
        link = link.__cause__ or link.__context__
    return "\n".join(lines) + "\n\n"


def _log(report: str) -> None:
    path = log_path()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8") as log:
            log.write(report)


class FaultHandler(QObject):
    _raised = Signal(str)

    def __init__(self, window: QWidget, autosave: Autosave) -> None:
        super().__init__(window)
        self._window, self._autosave = window, autosave
        self._is_showing = False
        # The error may come from any thread, or from the middle of painting.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.handle
        threading.excepthook = lambda raised: self.handle(raised.exc_type, raised.exc_value, None)

    def handle(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        report = anonymous_report(error or kind())
        _log(report)
        self._raised.emit(report)

    def _show(self, report: str) -> None:
        if self._is_showing:
            return
        self._is_showing = True
        self._autosave.save_now()
        box = show_error(
            QApplication.activeModalWidget() or self._window,
            "Something went wrong in the program, and that step was not finished. Your work is still open: "
            f"save it, then try again.\n\nIf you report this, send {log_path()}. It holds no student data.",
        )
        box.setDetailedText(report)
        box.destroyed.connect(self._allow_another)

    def _allow_another(self) -> None:
        self._is_showing = False
