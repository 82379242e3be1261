"""Keeps the window safe and lively while worker threads share its Python interpreter.

The cycle collector runs on whichever thread happens to allocate, and a widget destroyed off the window's
thread crashes Qt. So while workers run, the collector is off and a timer collects on the window's thread.

Each call from Qt into Python waits for the GIL, by default 5 ms behind a busy worker, and one repaint makes
hundreds of them. So while workers run, the wait is short.
"""

import gc
import sys
from functools import cache

from PySide6.QtCore import QCoreApplication, QTimer

_USUAL_SWITCH_SECONDS = sys.getswitchinterval()
_SHORT_SWITCH_SECONDS = 0.0002
_COLLECT_MILLISECONDS = 100
_ROUNDS_PER_FULL_COLLECTION = 600


def share_with_workers() -> None:
    gc.disable()
    sys.setswitchinterval(_SHORT_SWITCH_SECONDS)
    _collector().start()


def stop_sharing() -> None:
    _collector().stop()
    sys.setswitchinterval(_USUAL_SWITCH_SECONDS)
    gc.enable()


def exempt_loaded_code() -> None:
    """The compiler leaves a million lasting objects, and each full collection would pause to visit them."""
    gc.freeze()


@cache
def _collector() -> QTimer:
    timer = QTimer(QCoreApplication.instance(), interval=_COLLECT_MILLISECONDS)
    timer.timeout.connect(_collect)
    return timer


def _collect() -> None:
    young, _, rounds = gc.get_count()
    if young > gc.get_threshold()[0]:
        gc.collect(2 if rounds >= _ROUNDS_PER_FULL_COLLECTION else 1)
