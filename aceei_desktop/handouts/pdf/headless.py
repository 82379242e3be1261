"""Qt for the command line, where there may be no display."""

import os
from functools import cache

from aceei_desktop.support.qt_libraries import require_qt_libraries


@cache
def start_qt() -> object:
    """Call it before importing anything that draws. The cache keeps the application alive."""
    require_qt_libraries(window=False)
    from PySide6.QtGui import QGuiApplication

    # Windows always has a display, and its off-screen platform has no fonts.
    return QGuiApplication.instance() or QGuiApplication(
        ["aceei", "-platform", "windows" if os.name == "nt" else "offscreen"]
    )
