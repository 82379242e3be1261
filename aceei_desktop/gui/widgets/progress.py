"""Work that the user waits for, behind a progress bar with a Stop button."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from aceei_desktop.gui.tasks import Task, TaskJob
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.support.version import APP_NAME

Result = TypeVar("Result")
_UNSEEN_MILLISECONDS = 300


class ProgressDialog(QDialog):
    def __init__(self, parent: QWidget, message: str) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(APP_NAME)
        self.setMinimumWidth(380)
        self.setWindowOpacity(0)  # Quick work blocks input without a flash.
        QTimer.singleShot(_UNSEEN_MILLISECONDS, self, lambda: self.setWindowOpacity(1))
        self.task = Task(self)
        self.label, self._bar = PlainLabel(message), QProgressBar(maximum=0)
        self._bar.setAccessibleName(message)
        buttons = QDialogButtonBox()
        buttons.addButton("Stop", QDialogButtonBox.ButtonRole.RejectRole)
        layout = QVBoxLayout(self)
        for widget in (self.label, self._bar, buttons):
            layout.addWidget(widget)
        buttons.rejected.connect(self.reject)
        self.rejected.connect(self.task.cancel)
        self.task.progressed.connect(self._show_progress)
        for outcome in (self.task.succeeded, self.task.failed, self.task.ended):
            outcome.connect(self._dismiss)

    def _show_progress(self, done: int, total: int) -> None:
        self._bar.setMaximum(1000)
        self._bar.setValue(1000 * done // max(total, done, 1))

    def _dismiss(self) -> None:
        if self.isVisible():
            self.accept()


def run_with_progress(
    parent: QWidget, message: str, work: Callable[[TaskJob], Result], then: Callable[[Result], object]
) -> ProgressDialog:
    """Returns at once. `then` gets the result; an InputError is shown instead; Stop drops both."""
    dialog = ProgressDialog(parent, message)
    dialog.task.succeeded.connect(then)
    dialog.task.failed.connect(lambda error: show_error(parent, error))
    dialog.open()
    dialog.task.start(work)
    return dialog
