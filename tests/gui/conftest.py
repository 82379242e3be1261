import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QMessageBox

from aceei_desktop.gui import tasks


@pytest.fixture(autouse=True)
def no_leftover_thread(qapp):
    """Work still running when a test ends must stop when asked, as it must when the window closes."""
    before = set(threading.enumerate())
    yield
    assert tasks.shut_down(seconds=10), "a task ignored the request to stop"
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    started = [thread for thread in set(threading.enumerate()) - before if not thread.daemon]
    for thread in started:
        thread.join(2)
    assert not [thread.name for thread in started if thread.is_alive()], "threads were left running"


@pytest.fixture
def answer(qapp, qtbot):
    """`answer("OK")` waits for a message box, presses that button, and returns the box's text."""

    def boxes():
        return [box for box in qapp.topLevelWidgets() if isinstance(box, QMessageBox) and box.isVisible()]

    def press(label):
        qtbot.waitUntil(lambda: bool(boxes()))
        (box,) = boxes()
        text = box.text()
        {button.text().replace("&", ""): button for button in box.buttons()}[label].click()
        return text

    return press
