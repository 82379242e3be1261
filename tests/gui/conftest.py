import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QMessageBox
from shiboken6 import isValid

from aceei_desktop.files.project import Project
from aceei_desktop.gui import tasks
from aceei_desktop.gui.main_window import MainWindow
from aceei_desktop.gui.session.document import Identity
from aceei_desktop.gui.session.warm_up import compile_everything
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.support.jobs import Job
from tests.worked import MARKET, SETTINGS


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


@pytest.fixture(scope="session")
def kernels():
    compile_everything(Job())


@pytest.fixture
def new_window(qtbot, no_leftover_thread):
    """Makes main windows, and takes them down with no question about unsaved work."""
    made = []

    def make():
        made.append(MainWindow())
        made[-1].showNormal()
        made[-1].resize(1366, 740)
        made[-1].activateWindow()
        qtbot.waitUntil(made[-1].isActiveWindow)
        return made[-1]

    yield make
    for each in filter(isValid, made):
        each.session.autosave.discard()
        each.hide()
        each.deleteLater()


@pytest.fixture
def window(new_window):
    return new_window()


@pytest.fixture
def checked(window, qtbot):
    """`checked()` waits for the check of the tables as they stand, and returns it."""

    def wait():
        qtbot.waitUntil(lambda: window.session.checker.is_current)
        return window.session.checker.latest

    return wait


@pytest.fixture
def worked(window, checked):
    """The window, with the market of tests/worked.py open."""
    window.session.document.replace(Project(tables_of(MARKET), SETTINGS), Identity("Worked"))
    checked()
    return window


@pytest.fixture
def solve(kernels, window, qtbot):
    """`solve()` presses Solve, waits for the audit, and returns its Review."""

    def press():
        with qtbot.waitSignal(window.session.solving.solved, timeout=30_000):
            window.commands.solve.trigger()
        qtbot.waitUntil(lambda: window.session.reviewing.review is not None, timeout=30_000)
        return window.session.reviewing.review

    return press


@pytest.fixture
def save_to(monkeypatch):
    """`save_to(path, ...)` answers the next file dialogs; None cancels one."""

    def choose(*paths):
        answers = iter(paths)
        monkeypatch.setattr(file_choice, "to_save", lambda *_: next(answers))

    return choose
